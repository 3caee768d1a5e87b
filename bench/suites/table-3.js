import { variantTable } from '../harness/published.js';

export default async function table3(bench) {
  const { table } = await variantTable(bench, 'Concentrations', [
    ['Point Jacobi', { concentrations: 'point-jacobi' }, '84 / 571'],
    ['Point Gauss–Seidel', { concentrations: 'point-gauss-seidel' }, '53 / 383'],
    ['Block Jacobi', { concentrations: 'block-jacobi' }, '19.5 / 156'],
    ['Block Gauss–Seidel', {}, '9.3 / 111'],
  ]);
  return [table];
}
