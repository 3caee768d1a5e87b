import { figure, sum, target, targets } from '../harness/figures.js';

/** The means over one fifth of a run's steps, counted from 0. */
function fifth(history, index) {
  const [first, end] = [index, index + 1].map((i) => Math.round((i * history.length) / 5));
  const mean = (key) => sum(history.slice(first, end).map((step) => step[key])) / (end - first);
  const [seconds, newton] = [mean('seconds'), mean('newtonIterations')];
  return { steps: `${first + 1} to ${end}`, seconds, newton };
}

export default async function layers(bench) {
  const { km, history } = await bench.run('rift', { km: 1.25 });
  const command = await bench.command(bench.findCase('rift').file, [
    '--set',
    `grid.cellSize=${km} km`,
  ]);
  const fifths = [0, 1, 2, 3, 4].map((index) => fifth(history, index));
  const [, early, , , late] = fifths;
  return [
    {
      title: `\`rift\` at ${km} km`,
      columns: ['Steps', 'Time a step (ms)', 'Newton a step', 'Time a Newton iteration (ms)'],
      rows: fifths.map(({ steps, seconds, newton }) => [
        steps,
        ...[seconds * 1e3, newton, (seconds * 1e3) / newton].map(figure),
      ]),
    },
    targets(
      target(
        `Time of steps ${late.steps} over ${early.steps}`,
        late.seconds / early.seconds,
        'at most',
        1,
        '×',
      ),
      target('Peak memory of `clinoform run`', command.peakBytes / 1e6, 'under', 500, ' MB'),
    ),
  ];
}
