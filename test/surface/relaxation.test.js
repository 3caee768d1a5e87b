import { correctChange } from '../../dist/simulators/surface/solvers/complementarity.js';
import { DURATION, HALF_WIDTH, roughKernel } from './kernels.js';

const NX = 70;
const NY = 40;

/** A bumpy range that erodes at its limit above a basin, after some Newton iterations. */
async function iterated(iterations, options) {
  const found = await roughKernel({ nx: NX, ny: NY, ...options });
  const { kernel, arrays, mesh } = found;
  mesh.site.forEach((site, cell) => {
    arrays.origin[cell] = Math.max(400 - 10 * (site % NX), -20) + arrays.origin[cell] / 10;
    arrays.erodible[cell] /= 100;
  });
  for (const name of ['change', 'limited', 'supply', 'outlet']) arrays[name].fill(0);
  arrays.limiter.fill(1);
  kernel.beginStep(100 * DURATION, HALF_WIDTH, 1);
  let estimate = kernel.relax(0);
  for (let iteration = 0; iteration < iterations; iteration++) {
    kernel.solveReduced(0.05, 50);
    correctChange(arrays, 1);
    estimate = kernel.relax(0);
  }
  return { ...found, estimate };
}

describe.each([1, 2, 3, 6])('with %i lithologies', (lithologies) => {
  test.each([0, 1, 3])('the cells that iteration %i skips are in balance', async (iterations) => {
    const { kernel, arrays, mesh, cells } = await iterated(iterations, { lithologies });
    const inland = (cell) =>
      mesh.neighbour.subarray(4 * cell, 4 * cell + 4).every((other) => arrays.limited[other]);
    expect(arrays.limited.filter((own, cell) => own && inland(cell)).length).toBeGreaterThan(
      cells / 4,
    );

    const skipping = kernel.measure();
    const whole = kernel.evaluate();
    expect(whole.norm).toBeGreaterThan(1e-7);
    expect(Math.abs(skipping.norm - whole.norm)).toBeLessThan(1e-9);
    expect(skipping).toMatchObject({ cell: whole.cell, largestChange: whole.largestChange });
  });
});

test.each([0, 2])('the estimate of iteration %i is near the true imbalance', async (iterations) => {
  const { kernel, estimate } = await iterated(iterations, { lithologies: 1 });
  const ratio = estimate.norm / kernel.evaluate().norm;
  expect(Math.abs(Math.log2(ratio))).toBeLessThan(1);
});

test('limited ground follows a change that is made to it between iterations', async () => {
  const { kernel, arrays, mesh } = await iterated(3, { lithologies: 2 });
  const cell = mesh.cellAt[20 * NX + 10];
  expect(arrays.limited[cell]).toBe(1);
  arrays.erodible[cell] *= 30;
  kernel.relax(0);
  expect(arrays.change[cell]).toBe(-arrays.erodible[cell]);
  expect(Math.abs(kernel.measure().norm - kernel.evaluate().norm)).toBeLessThan(1e-9);
});

test('threads give the same bits', async () => {
  const changes = [];
  for (const threads of [1, 2, 3]) {
    const { kernel, arrays } = await iterated(3, { threads, nx: NX, ny: 130 });
    changes.push(arrays.change);
    kernel.dispose();
  }
  expect(changes.slice(1)).toEqual([changes[0], changes[0]]);
});
