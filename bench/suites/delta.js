// Peton et al. (2020), table 2.
import { fillTable } from '../harness/fill-table.js';

export default (bench) =>
  fillTable(bench, 'delta', {
    km: 0.1,
    after: 500,
    steps: 8,
    duration: '1 My',
    published: [
      Array(5).fill('1,117'),
      Array(5).fill('40'),
      ['5.92', '5.12', '4.85', '4.55', '4.33'],
      ['56.32', '34.93', '27.65', '19.96', '15.93'],
      ['4,521', '3,456', '3,286', '3,277', '3,631'],
    ],
  });
