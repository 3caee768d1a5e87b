import { target, targets } from '../harness/figures.js';
import { gmresRatio, variantTable } from '../harness/published.js';

export default async function table2(bench) {
  const { table, runs } = await variantTable(bench, 'Decoupling, and lithology eliminated', [
    ['Sum, shale', { decoupling: 'sum' }, '21.9 / 177'],
    ['Weighted sum, shale', { decoupling: 'weighted' }, '18.8 / 160'],
    ['Gauss, shale', {}, '9.3 / 111'],
    ['Gauss, sand', { eliminated: 'sand' }, '17.6 / 154'],
  ]);
  const [sum, weighted, gauss] = runs;
  return [
    table,
    targets(
      target('Iterations of Gauss over the sum', gmresRatio(gauss, sum), 'under', 1, '×'),
      target(
        'Iterations of Gauss over the weighted sum',
        gmresRatio(gauss, weighted),
        'under',
        1,
        '×',
      ),
    ),
  ];
}
