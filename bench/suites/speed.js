import { runTable, target, targets } from '../harness/figures.js';

export default async function speed(bench) {
  const ours = await bench.run('paris', { km: 2.5 });
  const preset = await bench.run('paris', { km: 2.5, solver: { preset: 'gervais-masson' } });
  return [
    runTable(`\`paris\` at ${ours.km} km`, [
      ['`default`', ours],
      ['`gervais-masson`', preset],
    ]),
    targets(
      target(
        "The preset's time over the default's",
        preset.seconds / ours.seconds,
        'at least',
        30,
        '×',
      ),
    ),
  ];
}
