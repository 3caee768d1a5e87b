import { figure, runTable, target, targets } from '../harness/figures.js';

/** `rift` on 1000² cells, with a tenth of its step. */
export const millionCells = (quick) => ({
  km: quick ? 0.45 : 0.18,
  steps: 100,
  set: { 'time.step': '3 ky' },
});

export default async function million(bench) {
  const run = await bench.run('rift', millionCells(bench.quick));
  const { cells, peakBytes, strataBytes } = run;
  return [
    runTable('Case', [[`\`rift\` at ${run.km} km`, run]]),
    {
      columns: ['Peak memory (MB)', 'Of which strata (MB)'],
      rows: [[peakBytes, strataBytes].map((bytes) => figure(bytes / 1e6))],
    },
    targets(
      target('Steps completed', run.steps, 'at least', 100),
      target(
        'Memory a cell besides the strata',
        (peakBytes - strataBytes) / cells / 1e3,
        'under',
        1.5,
        ' kB',
      ),
    ),
  ];
}
