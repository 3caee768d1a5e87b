import { inTurn, runTable, sum, target, targets } from '../harness/figures.js';

const series = (bench, name, sizes) =>
  inTurn(bench.findCase(name) ? sizes : [], async (km) => ({
    name,
    ...(await bench.run(name, { km })),
  }));

const label = ({ name, km }) => `\`${name}\` at ${km} km`;

const growth = (runs) =>
  runs.slice(1).map((fine, i) => {
    const measure = `Time of ${label(fine)} over that at ${runs[i].km} km`;
    return target(measure, fine.seconds / runs[i].seconds, 'at most', 5, '×');
  });

const newton = (run, bound) =>
  target(
    `Newton iterations a step, ${label(run)}`,
    run.newtonIterations / run.steps,
    'at most',
    bound,
  );

export default async function scaling(bench) {
  const paris = await series(bench, 'paris', [5, 2.5, 1.25]);
  const niger = await series(bench, 'niger', [7.4, 3.7]);
  const runs = [...paris, ...niger];
  return [
    runTable(
      'Case',
      runs.map((run) => [label(run), run]),
    ),
    targets(
      newton(paris[1], 6),
      newton(paris[2], 8),
      target('Rejected steps', sum(runs.map((run) => run.rejectedSteps)), 'at most', 0),
      ...growth(paris),
      ...growth(niger),
    ),
  ];
}
