import { basin, finish, gapBetween, largestGap, mapOf, ordersOf, shelf, TIGHT } from './basins.js';

const SIDE = 8000;
const DURATION = 4000;
const mode = (x, y) => 50 * Math.cos((Math.PI * x) / SIDE) * Math.cos((Math.PI * y) / SIDE);

/** The relative error against a mode that decays exactly in time, with the given wave number. */
async function modeError(cells, steps, order, waveNumber) {
  const grid = { nx: cells, ny: cells, dx: SIDE / cells, dy: SIDE / cells };
  const simulation = await finish(
    basin({ ...grid, topography: mode, steps, step: DURATION / steps }),
    { solver: { ...TIGHT, order } },
  );
  const decay = Math.exp(-2 * 1000 * DURATION * waveNumber ** 2);
  const exact = mapOf(grid, (x, y) => mode(x, y) * decay);
  return largestGap(simulation.elevation(), exact) / Math.max(...exact);
}

function expectOrder(errors, order, within) {
  for (const found of ordersOf(errors)) {
    expect(found).toBeGreaterThan(order - within);
    expect(found).toBeLessThan(order + within);
  }
}

test('is second order in space', async () => {
  const errors = [8, 16, 32].map((cells) => modeError(cells, (cells / 4) ** 2, 1, Math.PI / SIDE));
  expectOrder(await Promise.all(errors), 2, 0.15);
});

describe.each([1, 2])('solver.order %d', (order) => {
  test('has that order in time on a linear problem', async () => {
    const discrete = (2 / 1000) * Math.sin(Math.PI / 16);
    const errors = [8, 16, 32].map((steps) => modeError(8, steps, order, discrete));
    expectOrder(await Promise.all(errors), order, 0.1);
  });

  test('has that order with a moving sea, subsidence and a smoothed shoreline', async () => {
    const coast = (steps) =>
      basin({
        ...{ nx: 12, ny: 3, steps, step: 8000 / steps, smoothing: 15 },
        topography: (x, y) => 20 * Math.cos((Math.PI * x) / 12_000) + y / 2000,
        seaLevel: (time) => 8 * Math.sin(time / 3000),
        subsidence: [(x) => 1e-7 * x, (x) => 1e-3 - 1e-7 * x],
        lithologies: [{ name: 'sand', continental: 1500, marine: 100 }],
        sources: [{ x: 500, y: 500, rate: [500, 3000], composition: [{ sand: 1 }, { sand: 1 }] }],
      });
    const runs = await Promise.all(
      [16, 32, 64, 128].map((steps) => finish(coast(steps), { solver: { ...TIGHT, order } })),
    );
    const gaps = runs.slice(1).map((run, i) => largestGap(run.elevation(), runs[i].elevation()));
    expectOrder(gaps, order, 0.2);
  });
});

test('both orders tend to one answer under an erosion limit, with three lithologies', async () => {
  const gaps = [];
  for (const steps of [10, 40, 160]) {
    const model = shelf({ steps, step: 10_000 / steps });
    const [first, second] = [1, 2].map((order) => finish(model, { solver: { ...TIGHT, order } }));
    gaps.push(gapBetween(await first, await second));
  }
  // Each step is a quarter of the one before, so first order shows as 2.
  for (const order of ordersOf(gaps)) expect(order).toBeGreaterThan(1.4);
});

test.each(['auto', 'switching'])(
  'the semi-implicit scheme tends to the implicit one, with newton: %s',
  async (newton) => {
    const gaps = [];
    for (const steps of [80, 160, 320]) {
      const model = shelf({ steps, step: 10_000 / steps });
      const lagged = await finish(model, { solver: { ...TIGHT, newton, scheme: 'semi-implicit' } });
      gaps.push(gapBetween(lagged, await finish(model, { solver: TIGHT })));
      for (const { relativeError } of Object.values(lagged.massBalance())) {
        expect(relativeError).toBeLessThan(1e-8);
      }
    }
    expectOrder(gaps, 1, 0.15);
  },
);
