import { figure, inTurn, sum, target, targets } from '../harness/figures.js';

export default async function accuracy(bench) {
  const names = ['progradation', 'rift', ...(bench.quick ? [] : ['paris', 'niger'])];
  const present = names.filter((name) => bench.findCase(name)?.standIn === false);
  if (present.length === 0)
    return [{ title: 'Not measured: there are no reference maps', rows: [] }];
  const runs = await inTurn(present, (name) =>
    bench.job('accuracy', { file: bench.findCase(name).file }),
  );
  const largest = Math.max(...runs.flatMap((run) => [run.elevation, run.deposits]));
  return [
    {
      title: 'Largest difference from the reference in any cell',
      columns: ['Case', 'Cells', 'Steps', 'Elevation (mm)', "A lithology's thickness (mm)"],
      rows: runs.map((run, i) => [
        `\`${present[i]}\``,
        ...[run.cells, run.steps, run.elevation * 1e3, run.deposits * 1e3].map(figure),
      ]),
    },
    targets(
      target('Largest difference', largest * 1e3, 'at most', 50, ' mm'),
      target('Rejected steps', sum(runs.map((run) => run.rejectedSteps)), 'at most', 0),
    ),
  ];
}
