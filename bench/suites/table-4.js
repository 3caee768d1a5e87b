import { solverTable, solverTargets } from '../harness/published.js';

const GRIDS = [
  {
    span: { km: 10, skip: 40, steps: 100 },
    published: ['1 / 132', '31 / 124', '42 / 139', '11.6 / 83', '15.4 / 62', '12 / 52'],
  },
  {
    span: { km: 5, skip: 40, steps: 10 },
    published: ['1 / 1,133', '66 / 1,700', '83 / 2,250', '13.5 / 790', '20 / 530', '12.6 / 259'],
  },
  {
    span: { km: 2.5, skip: 40, steps: 2 },
    published: [
      '1 / 18,450',
      '142 / 51,800',
      '199 / 85,020',
      '16 / 9,110',
      '27 / 5,925',
      '13.2 / 1,226',
    ],
  },
];

export default async function table4(bench) {
  const { table, runs } = await solverTable(bench, 'paris', '40 My', GRIDS);
  return [table, solverTargets(runs, runs[2]['BGS-AMG'])];
}
