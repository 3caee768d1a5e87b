// What tables 2, 4 and 7 of Peton et al. (2020) have in common.
import { figure, inTurn, runTable, sum, target, targets } from './figures.js';

const FILLS = [0, 1, 2, 3, 4];
const TIME_LIMIT = 30;

const MEASURES = {
  'Accepted steps': (run) => run.steps,
  'Rejected steps': (run) => run.rejectedSteps,
  'Newton iterations a step': (run) => run.newtonIterations / run.steps,
  'Linear iterations a Newton iteration': (run) => run.linearIterations / run.newtonIterations,
  'Time (s)': (run) => run.seconds,
};

/**
 * The paper's method with each ILU(k) for `steps` steps, beside the default, whose whole run gives
 * their starting state `after` that many. `published` has a row for each of MEASURES, and a
 * column for each level of fill.
 */
export async function fillTable(bench, name, { km, after, steps, set, duration, published }) {
  const whole = await bench.run(name, { km, keep: after, set });
  const span = { km, steps, set, from: whole.kept };
  const usual = await bench.run(name, span);
  const runs = await inTurn(FILLS, (fill) =>
    bench.attempt(name, { ...span, solver: { preset: 'peton', fill }, timeLimit: TIME_LIMIT }),
  );
  const shown = usual.span.replace(/[\d.]+/g, (time) => Number(Number(time).toPrecision(3)));
  const rows = Object.entries(MEASURES).flatMap(([measure, of], row) => [
    [
      measure,
      `Clinoform, ${shown}`,
      ...[...runs, usual].map((run) => run.failure ?? figure(of(run))),
    ],
    ['', `published, ${duration}`, ...published[row], ''],
  ]);
  const finished = runs.filter((run) => !run.failure).map((run) => run.seconds);
  const speedUp = finished.length > 0 ? Math.min(...finished) / usual.seconds : undefined;
  return [
    {
      title: `\`${name}\` at ${whole.km} km`,
      columns: ['Measure', 'Source', ...FILLS.map((fill) => `ILU(${fill})`), 'Default'],
      rows,
    },
    runTable('Whole run', [['Default', whole]]),
    targets(
      target('Speed of the default over the best ILU(k)', speedUp, 'at least', 5, '×'),
      target(
        'Steps that the default rejects',
        sum([whole.rejectedSteps, usual.rejectedSteps]),
        'at most',
        0,
      ),
    ),
  ];
}
