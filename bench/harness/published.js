// What the six tables of Gervais & Masson (2008), section 5, have in common.
import { inTurn, iterationsAndTime, spanOf, target, targets } from './figures.js';

const TIME_LIMIT = 60;

export const UNITS = 'GMRES iterations a Newton iteration / seconds';

/** Tables II, III and VI, and the middle row of table V. */
export const RIFT_SPAN = { km: 2.5, skip: 20, steps: 20 };

const FIRST_SEMI_IMPLICIT_STEP = { paris: '0.01 My', rift: '0.003 My' };

/** Runs a span with the paper's method, changed by the keys of `solver`. */
export function runPublished(bench, name, span, solver, set = {}) {
  if (solver.scheme === 'semi-implicit' && !span.skip) {
    set = { ...set, 'time.firstStep': FIRST_SEMI_IMPLICIT_STEP[name] };
  }
  solver = { preset: 'gervais-masson', ...solver };
  return bench.attempt(name, { ...span, set, solver, timeLimit: TIME_LIMIT });
}

/** Variants of BGS-LU on `rift`, each `[label, solver keys, published figures]`. */
export async function variantTable(bench, heading, variants) {
  const runs = await inTurn(variants, ([, solver]) =>
    runPublished(bench, 'rift', RIFT_SPAN, { linear: 'bgs-lu', ...solver }),
  );
  const table = {
    title: `${UNITS}, on \`rift\` at ${runs[0].km} km`,
    columns: [heading, `Clinoform, ${spanOf(runs)}`, 'Published, 3 My'],
    rows: variants.map(([label, , published], i) => [label, iterationsAndTime(runs[i]), published]),
  };
  return { table, runs };
}

export const SOLVERS = {
  Direct: { linear: 'direct' },
  ILU: { linear: 'ilu' },
  'BGS-ILU': { linear: 'bgs-ilu' },
  'BGS-LU': { linear: 'bgs-lu' },
  'BGS-AMG': {},
  'BGS-AMG, semi-implicit': { scheme: 'semi-implicit' },
};

/** Every solver on each of `grids`. `runs` holds, for each grid, the runs by solver. */
export async function solverTable(bench, name, duration, grids) {
  const names = Object.keys(SOLVERS);
  const found = await inTurn(grids, ({ span }) =>
    inTurn(names, (solver) => runPublished(bench, name, span, SOLVERS[solver])),
  );
  const table = {
    title: `${UNITS}, on \`${name}\``,
    columns: ['Δx (km)', 'Source', 'Span', ...names],
    rows: grids.flatMap(({ span, published }, i) => [
      [found[i][0].km, 'Clinoform', spanOf(found[i]), ...found[i].map(iterationsAndTime)],
      [span.km, 'published', duration, ...published],
    ]),
  };
  const runs = found.map((row) => Object.fromEntries(row.map((run, i) => [names[i], run])));
  return { table, runs };
}

export const gmresPerNewton = (run) =>
  run.failure ? undefined : run.linearIterations / run.newtonIterations;

/** The GMRES iterations of one run over another's, if both finished. */
export const gmresRatio = (a, b) =>
  a.failure || b.failure ? undefined : gmresPerNewton(a) / gmresPerNewton(b);

/** The paper's findings on three grids. `amg` is the BGS-AMG run on the one it states a count for. */
export function solverTargets([coarse, middle, fine], amg) {
  const growth = (from, to) =>
    target(
      `ILU iterations at ${to.ILU.km} km over ${from.ILU.km} km`,
      gmresRatio(to.ILU, from.ILU),
      'over',
      1,
      '×',
    );
  return targets(
    target(`BGS-AMG iterations at ${amg.km} km`, gmresPerNewton(amg), 'at most', 30),
    growth(coarse, middle),
    growth(middle, fine),
  );
}
