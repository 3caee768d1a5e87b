import { defineModel } from '../../dist/index.js';
import { fingerprint } from '../../dist/simulators/fingerprint.js';
import { surface } from '../../dist/simulators/surface/simulator.js';
import { finish, grid, imbalance, largest, start, years } from '../processes/models.js';
import { bitsOf, definitionOf, gapBetween, largestGap, mapOf, ordersOf, shelf } from './basins.js';

/** 2 m²/yr for 2 My onto a flat floor 40 km long. */
const wedge = (p, diffusivity, steps, changes) => ({
  grid: grid(40, 1),
  time: years(2e6, steps),
  topography: '-500 m',
  slopeExponent: p,
  lithologies: { sand: { diffusivity: `${diffusivity} m2/yr` } },
  sources: [{ side: 'west', rate: '2 km3/My' }],
  ...changes,
});
const thicknessOf = (simulation) => simulation.elevation().map((ground) => ground + 500);

test.each([
  [1.3, 5],
  [1.5, 10],
  [2.3, 500],
  [3, 1e4],
  [5, 1e8],
])('with p = %d, 20 steps give the wedge of 400 within 5%%', async (p, diffusivity) => {
  const [long, short] = [
    await finish(wedge(p, diffusivity, 20)),
    await finish(wedge(p, diffusivity, 400)),
  ];
  const thickness = thicknessOf(long);
  expect(largestGap(thickness, thicknessOf(short))).toBeLessThan(0.05 * thickness[0]);
  const falls = thickness.slice(1).map((own, cell) => thickness[cell] - own);
  expect(falls.slice(1).filter((fall, cell) => fall > falls[cell] + 1e-3)).toHaveLength(0);
  expect(long.statistics.rejectedSteps).toBe(0);
  expect(long.notes()).toEqual([]);
  expect(imbalance(long)).toBeLessThan(1e-12);
});

test('one step carries a front over hundreds of cells, and solves its own equation', async () => {
  const fine = { cellSize: { x: '100 m', y: '1 km' }, width: '60 km', height: '1 km' };
  const simulation = await finish(wedge(3, 1e4, 1, { grid: fine, solver: { onFailure: 'stop' } }));
  const thickness = thicknessOf(simulation);
  expect(thickness[300]).toBeGreaterThan(1);
  let flux = 2;
  for (let cell = 0; cell < 300; cell++) {
    flux -= (thickness[cell] * 100) / 2e6;
    expect(1e4 * ((thickness[cell] - thickness[cell + 1]) / 100) ** 2).toBeCloseTo(flux, 3);
  }
});

test('time.tolerance finds the wedge from flat ground', async () => {
  const time = { start: '0 yr', end: '2 My', tolerance: '1 m' };
  const thickness = thicknessOf(await finish(wedge(2.3, 500, 1, { time })));
  expect(Math.abs(thickness[0] - 276)).toBeLessThan(3);
});

describe("Barenblatt's solution on a map", () => {
  const exactAt = (p, t) => (x, y) => {
    const s = t ** (-1 / (3 * p - 4));
    const fall = ((p - 2) / p) * (3 * p - 4) ** (-1 / (p - 1));
    const core = 1 - fall * (Math.hypot(x - 8, y - 8) * s) ** (p / (p - 1));
    return s * s * Math.max(core, 0) ** ((p - 1) / (p - 2));
  };
  async function errorOf(p, cells, steps, solver) {
    const simulation = await finish({
      grid: grid(cells, cells, 16 / cells),
      time: { start: '1 yr', end: '4 yr', step: `${3 / steps} yr` },
      topography: exactAt(p, 1),
      slopeExponent: p,
      lithologies: { sand: { diffusivity: '1 m2/yr' } },
      solver,
    });
    return largestGap(simulation.elevation(), mapOf(simulation.model.grid, exactAt(p, 4)));
  }

  test.each([2.5, 4])(
    'is approached with p = %d as the step and the cells are halved',
    async (p) => {
      const errors = [];
      for (const n of [1, 2, 4]) errors.push(await errorOf(p, 16 * n, 3 * n));
      for (const order of ordersOf(errors)) expect(order).toBeGreaterThan(0.7);
      expect(errors[2]).toBeLessThan(0.02);
    },
  );

  test('is five times nearer with order 2', async () => {
    expect(await errorOf(2.5, 48, 4, { order: 2 })).toBeLessThan((await errorOf(2.5, 48, 4)) / 5);
  });
});

describe.each([1.6, 3])(
  'three lithologies across a shore, under an erosion limit, with p = %d',
  (p) => {
    const scale = 0.008 ** (2 - p);
    const lithologies = shelf().lithologies.map(({ name, continental, marine }) => ({
      name,
      continental: continental * scale,
      marine: marine * scale,
    }));
    const definition = (steps, solver) =>
      definitionOf(shelf({ lithologies, steps, step: 20_000 / steps }), {
        slopeExponent: p,
        solver,
      });

    test('converge in proportion to the step, to the answer of lagged slopes', async () => {
      const reference = await finish(definition(1000, { slopes: 'lagged' }));
      const errors = [];
      for (const steps of [5, 10, 20]) {
        errors.push(
          largestGap((await finish(definition(steps))).elevation(), reference.elevation()),
        );
      }
      for (const order of ordersOf(errors)) expect(order).toBeGreaterThan(0.8);
    });

    test('keep within a centimetre of the converged step, and fork exactly', async () => {
      const whole = await finish(definition(5));
      expect(gapBetween(whole, await finish(definition(5, { tolerance: '1e-8 m' })))).toBeLessThan(
        0.01,
      );
      const simulation = await start(definition(5));
      simulation.step();
      const fork = simulation.fork();
      fork.runUntil();
      expect(bitsOf(fork)).toEqual(bitsOf(whole));
    });
  },
);

describe('lagged slopes', () => {
  const lagged = { solver: { slopes: 'lagged' } };

  test.each([
    [3, 1e4],
    [2.3, 500],
  ])('give a note with p = %d only when the steps are too long', async (p, diffusivity) => {
    const long = await finish(wedge(p, diffusivity, 10, lagged));
    expect(long.notes()).toEqual([expect.stringMatching(/^solver\.slopes: .*terraces/)]);
    expect((await finish(wedge(p, diffusivity, 2000, lagged))).notes()).toEqual([]);
  });

  test("are the peton preset's, whose front gains one cell a step", async () => {
    const thickness = thicknessOf(await finish(wedge(3, 1e4, 10, { solver: { preset: 'peton' } })));
    expect(largest(thickness.subarray(10))).toBe(0);
  });

  test('change the fingerprint only where they change the answer', async () => {
    const of = async (solver) =>
      fingerprint(surface, await defineModel(wedge(3, 1e4, 10, { solver })));
    expect(await of({ slopes: 'implicit' })).toBe(await of({}));
    expect(await of({ slopes: 'lagged' })).not.toBe(await of({}));
    expect(await of({ preset: 'peton', slopes: 'lagged' })).toBe(await of({ preset: 'peton' }));
  });
});

test.each(['explicit', 'semi-implicit'])('slopes: %s is answered with lagged', async (slopes) => {
  await expect(defineModel(wedge(2.3, 500, 1, { solver: { slopes } }))).rejects.toThrow(
    'did you mean lagged?',
  );
});
