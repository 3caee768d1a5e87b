import { figure, sum, target, targets } from '../harness/figures.js';
import { timeStartUp } from '../harness/start-up.js';

export default async function overhead(bench) {
  const { km, cells, seconds, kernelSeconds } = await bench.run('paris', { km: 2.5 });
  const outside = seconds - sum(Object.values(kernelSeconds));
  const calls = Object.entries(kernelSeconds).sort((a, b) => b[1] - a[1]);
  const parts = [...calls.map(([name, time]) => [`\`${name}\``, time]), ['Outside C++', outside]];

  const launches = [{ label: '', ...(await timeStartUp(bench)) }];
  // Node 20 reads these certificates at every start, which flatters any ratio over `node -e 0`.
  if (process.env.NODE_EXTRA_CA_CERTS) {
    const times = await timeStartUp(bench, { NODE_EXTRA_CA_CERTS: undefined });
    launches.push({ label: ', without `NODE_EXTRA_CA_CERTS`', ...times });
  }
  const times = (part) => launches.map((launch) => figure(launch[part]));
  return [
    {
      columns: [`\`paris\` at ${km} km`, 'Time (s)', 'Share (%)'],
      rows: parts.map(([part, time]) => [part, figure(time), ((100 * time) / seconds).toFixed(1)]),
    },
    {
      columns: [
        '`clinoform run`, 16 cells, one step',
        ...launches.map(({ label }) => `Time (s)${label}`),
      ],
      rows: [
        ['Until the first step begins', ...times('firstStep')],
        ['The whole process', ...times('whole')],
        ['`node -e 0`', ...times('node')],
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
      ...launches.map(({ label, whole, node }) =>
        target(`A tiny run over \`node -e 0\`${label}`, whole / node, 'at most', 3, '×'),
      ),
    ),
  ];
}
