import { figure, sum, target, targets } from '../harness/figures.js';
import { timeStartUp } from '../harness/start-up.js';

export default async function overhead(bench) {
  const { km, cells, seconds, kernelSeconds } = await bench.run('paris', { km: 2.5 });
  const outside = seconds - sum(Object.values(kernelSeconds));
  const calls = Object.entries(kernelSeconds).sort((a, b) => b[1] - a[1]);
  const parts = [...calls.map(([name, time]) => [`\`${name}\``, time]), ['Outside C++', outside]];

  const { firstStep, whole } = await timeStartUp(bench);
  return [
    {
      columns: [`\`paris\` at ${km} km`, 'Time (s)', 'Share (%)'],
      rows: parts.map(([part, time]) => [part, figure(time), ((100 * time) / seconds).toFixed(1)]),
    },
    {
      columns: ['`clinoform run`, 16 cells, one step', 'Time (s)'],
      rows: [
        ['Until the first step begins', figure(firstStep)],
        ['The whole process', figure(whole)],
      ],
    },
    targets(
      target(
        `Time outside C++, ${figure(cells)} cells`,
        (100 * outside) / seconds,
        'under',
        10,
        '%',
      ),
      target('Start-up of `clinoform run`, whole process', whole, 'under', 0.3, ' s'),
    ),
  ];
}
