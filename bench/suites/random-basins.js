// How often the default solver splits a step, or fails, on basins drawn at random.
import { figure, median, target, targets } from '../harness/figures.js';
import { STEPS } from '../harness/random-basins.js';

const ALL_SEEDS = { first: 1, last: 2000 };
const QUICK_SEEDS = { first: 1, last: 10 };

const splitAStep = ({ rejectedSteps }) => rejectedSteps > 0;
const failed = ({ failure }) => failure !== undefined;

function row(label, runs) {
  const iterations = runs.map((run) => run.newtonIterations).toSorted((a, b) => a - b);
  const listed = (found) => {
    const seeds = found.map(({ seed }) => seed).join(', ');
    return found.length > 0 ? `${found.length} (seed ${seeds})` : '0';
  };
  const percentile99 = iterations[Math.floor(0.99 * runs.length)];
  return [
    label,
    figure(runs.length),
    listed(runs.filter(splitAStep)),
    listed(runs.filter(failed)),
    ...[median(iterations), percentile99, iterations.at(-1)].map(figure),
  ];
}

export default async function randomBasins(bench) {
  const seeds = bench.seeds ?? (bench.quick ? QUICK_SEEDS : ALL_SEEDS);
  const runs = await bench.job('random-basins', seeds);
  const groups = [
    ['Without rivers', runs.filter(({ rivers }) => !rivers)],
    ['With rivers', runs.filter(({ rivers }) => rivers)],
  ];
  const splitShare = runs.filter(splitAStep).length / runs.length;
  return [
    {
      columns: [
        `Seeds ${seeds.first} to ${seeds.last}, ${STEPS} steps each`,
        ...['Basins', 'Split a step', 'Failed', 'Newton: median', '99th percentile', 'Most'],
      ],
      rows: groups.filter(([, some]) => some.length > 0).map((group) => row(...group)),
    },
    targets(
      target('Basins that split a step', 100 * splitShare, 'at most', 0.2, '%'),
      target('Basins that fail', runs.filter(failed).length, 'at most', 0),
    ),
  ];
}
