import { inTurn, iterationsAndTime, spanOf } from '../harness/figures.js';

const SPANS = [
  { km: 20, steps: 100 },
  { km: 10, steps: 40 },
  { km: 5, steps: 10 },
  { km: 2.5, steps: 2 },
];
const SOLVERS = [
  ...['auto', 'bgs-amg', 'schwarz', 'direct'].map((linear) => ({ linear, threads: 1 })),
  ...['auto', 'schwarz'].map((linear) => ({ linear, threads: 2 })),
];

const label = ({ linear, threads }) => `\`${linear}\`${threads > 1 ? ', two threads' : ''}`;

export default async function solvers(bench) {
  const rows = await inTurn(SPANS, async (span) => {
    const runs = await inTurn(SOLVERS, ({ linear, threads }) => {
      const solver = { linear };
      return bench.attempt('paris', { ...span, skip: 40, solver, threads, timeLimit: 30 });
    });
    const times = runs.map((run, i) =>
      SOLVERS[i].threads > 1 || run.failure ? Infinity : run.seconds,
    );
    const fastest = SOLVERS[times.indexOf(Math.min(...times))];
    return [runs[0].km, spanOf(runs), ...runs.map(iterationsAndTime), label(fastest)];
  });
  return [
    {
      title: 'Linear iterations a Newton iteration / seconds, on `paris`',
      columns: ['Δx (km)', 'Span', ...SOLVERS.map(label), 'Fastest on one thread'],
      rows,
    },
  ];
}
