import { RIFT_SPAN, solverTable, solverTargets } from '../harness/published.js';

const GRIDS = [
  {
    span: { km: 5 },
    published: ['1 / 25', '28 / 23', '32 / 20.5', '9.1 / 14', '12.3 / 14.4', '11 / 12'],
  },
  {
    span: RIFT_SPAN,
    published: ['1 / 190', '55 / 230', '57 / 237', '9.3 / 111', '14.2 / 98', '12 / 65'],
  },
  {
    span: { km: 1.25, skip: 20, steps: 3 },
    published: [
      '1 / 5,405',
      '105 / 3,840',
      '103 / 3,630',
      '9.23 / 1,770',
      '16.8 / 750',
      '12.5 / 415',
    ],
  },
];

export default async function table5(bench) {
  const { table, runs } = await solverTable(bench, 'rift', '3 My', GRIDS);
  return [table, solverTargets(runs, runs[1]['BGS-AMG'])];
}
