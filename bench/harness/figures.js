// Numbers as the tables show them, and the verdict on each target.

/** Three significant digits, or a whole number. */
export function figure(value) {
  if (!Number.isFinite(value)) return String(value);
  if (Math.abs(value) >= 100 || Number.isInteger(value)) {
    return Math.round(value).toLocaleString('en-US');
  }
  return Math.abs(value) < 1e-3 ? value.toExponential(1) : value.toPrecision(3);
}

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Evaluates one item at a time, so that no two measurements overlap. */
export async function inTurn(items, evaluate) {
  const results = [];
  for (const [index, item] of items.entries()) results.push(await evaluate(item, index));
  return results;
}

const COMPARISONS = {
  'at least': (value, bound) => value >= bound,
  'at most': (value, bound) => value <= bound,
  over: (value, bound) => value > bound,
  under: (value, bound) => value < bound,
};

/** A row of `targets`. A value that was not measured is undefined. */
export function target(measure, value, comparison, bound, unit = '') {
  const wanted = `${comparison} ${bound}${unit}`;
  if (value === undefined) return [measure, '', wanted, 'not measured'];
  const met = COMPARISONS[comparison](value, bound);
  return [measure, `${figure(value)}${unit}`, wanted, met ? 'met' : '**missed**'];
}

export const targets = (...rows) => ({ columns: ['Measure', 'Found', 'Target', 'Verdict'], rows });

/** The work of whole runs, each given as [label, run]. */
export function runTable(heading, runs) {
  return {
    columns: [heading, 'Cells', 'Span', 'Steps', 'Rejected', 'Newton', 'Linear', 'Time (s)'],
    rows: runs.map(([label, run]) => [
      label,
      figure(run.cells),
      run.span,
      ...[run.steps, run.rejectedSteps, run.newtonIterations, run.linearIterations].map(figure),
      figure(run.seconds),
    ]),
  };
}

/** The span of runs that share one, though some may have failed. */
export const spanOf = (runs) => runs.find((run) => run.span)?.span ?? '';

/** Linear iterations per Newton iteration, then seconds. */
export function iterationsAndTime(run) {
  if (run.failure) return run.failure;
  return `${(run.linearIterations / run.newtonIterations).toFixed(1)} / ${figure(run.seconds)}`;
}
