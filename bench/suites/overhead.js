import { figure, inTurn, median, sum, target, targets } from '../harness/figures.js';
import { inProject } from '../harness/paths.js';

export default async function overhead(bench) {
  const { km, cells, seconds, kernelSeconds } = await bench.run('paris', { km: 2.5 });
  const outside = seconds - sum(Object.values(kernelSeconds));
  const calls = Object.entries(kernelSeconds).sort((a, b) => b[1] - a[1]);
  const parts = [...calls.map(([name, time]) => [`\`${name}\``, time]), ['Outside C++', outside]];

  const launches = await inTurn([...Array(bench.quick ? 1 : 9)], () =>
    bench.command(inProject('examples/shelf/model.yaml')),
  );
  const startUp = median(launches.map((launch) => launch.wallSeconds - launch.seconds));
  return [
    {
      columns: [`\`paris\` at ${km} km`, 'Time (s)', 'Share (%)'],
      rows: parts.map(([part, time]) => [part, figure(time), ((100 * time) / seconds).toFixed(1)]),
    },
    targets(
      target(
        `Time outside C++, ${figure(cells)} cells`,
        (100 * outside) / seconds,
        'under',
        10,
        '%',
      ),
      target('Start-up of `clinoform run`', startUp, 'under', 0.3, ' s'),
    ),
  ];
}
