import { availableParallelism } from 'node:os';

import { runTable, target, targets } from '../harness/figures.js';

const SPAN = { km: 1.25, skip: 10, steps: 50 };

export default async function threads(bench) {
  if (availableParallelism() < 2) return [{ title: 'Not measured: there is one core', rows: [] }];
  const [one, two] = await bench.fastest('paris', [SPAN, { ...SPAN, threads: 2 }], 3);
  return [
    runTable(`\`paris\` at ${one.km} km`, [
      ['One thread', one],
      ['Two threads', two],
    ]),
    targets(
      target('Speed of two threads over one', one.seconds / two.seconds, 'at least', 1.75, '×'),
    ),
  ];
}
