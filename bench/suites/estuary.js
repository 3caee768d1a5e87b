// Peton et al. (2020), table 7.
import { fillTable } from '../harness/fill-table.js';

export default (bench) =>
  fillTable(bench, 'estuary', {
    km: 2.5,
    after: 400,
    steps: 15,
    set: { maxLayers: 100 },
    duration: '4 My',
    published: [
      ['', '1,216', '1,004', '981', '979'],
      ['', '62', '9', '2', '1'],
      ['', '7.39', '5.43', '5.32', '5.31'],
      ['', '11.66', '7.70', '6.02', '5.33'],
      ['', '2,171', '1,551', '2,063', '2,935'],
    ],
  });
