// Peton et al. (2020), table 4.
import { fillTable } from '../harness/fill-table.js';

export default (bench) =>
  fillTable(bench, 'lakes', {
    km: 0.1,
    after: 500,
    steps: 8,
    duration: '1 My',
    published: [
      ['1,077', '1,077', '1,077', '1,077', '1,075'],
      Array(5).fill('26'),
      ['5.53', '4.88', '4.59', '4.40', '4.23'],
      ['92.39', '57.15', '45.08', '32.89', '26.05'],
      ['6,026', '4,519', '4,034', '4,017', '4,203'],
    ],
  });
