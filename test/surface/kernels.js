// Kernels outside a simulation, for what the public API does not reach.
import { allocateArrays, createKernel } from '../../dist/surface/kernel.js';
import { buildMesh, numberCells } from '../../dist/surface/mesh.js';
import { substrateColumns } from '../../dist/surface/substrate.js';
import { modelOf, shelf } from './basins.js';
import { randomNumbers } from './random-basins.js';

export const HALF_WIDTH = 4;
export const DURATION = 1500;

/** A kernel in the middle of a step, far from its answer, with cells in every regime. */
export async function roughKernel({
  lithologies = 3,
  solver,
  seed = 1,
  threads = 1,
  nx = 6,
  ny = 5,
} = {}) {
  const random = randomNumbers(seed);
  const names = Array.from({ length: lithologies }, (_, i) => `rock${i}`);
  const mixture = () => {
    const weights = names.map(() => 0.2 + random());
    return weights.map((weight) => weight / weights.reduce((total, part) => total + part));
  };
  const composition = () => Object.fromEntries(mixture().map((share, i) => [names[i], share]));
  const basin = shelf({
    ...{ nx, ny, dy: 700, sources: [], basement: composition() },
    topography: (x, y) => (x === 2500 && y === 1750 ? NaN : 0),
    lithologies: names.map((name) => ({
      name,
      continental: 500 + 2000 * random(),
      marine: 20 + 200 * random(),
    })),
    layers: [0.7, 1].map((most) => ({
      thickness: () => most * random(),
      composition: composition(),
    })),
  });
  const model = await modelOf(basin, { solver });
  const mesh = buildMesh(model.grid, numberCells(model.grid, model.topography));
  const cells = mesh.site.length;
  const arrays = allocateArrays(cells, lithologies);
  for (let cell = 0; cell < cells; cell++) {
    const limited = random() < 0.3;
    arrays.origin[cell] = 20 * random() - 10;
    arrays.erodible[cell] = 0.5 + 2 * random();
    arrays.limited[cell] = limited;
    arrays.limiter[cell] = limited ? 0.1 + 0.8 * random() : 1;
    arrays.change[cell] = arrays.erodible[cell] * (limited ? -1 : 1.8 * random() - 0.9);
    arrays.fraction.set(mixture(), cell * lithologies);
    if (random() < 0.2)
      arrays.supply.set(
        mixture().map((share) => 900 * share),
        cell * lithologies,
      );
    if (random() < 0.3) arrays.outlet[cell] = 2000 * random();
  }
  const kernel = createKernel(model, mesh, arrays, threads);
  kernel.writeColumns(
    mesh.site.map((_, cell) => cell),
    substrateColumns(model.substrate, mesh),
  );
  kernel.beginStep(DURATION, HALF_WIDTH, 1);
  return { kernel, arrays, mesh, model, cells };
}
