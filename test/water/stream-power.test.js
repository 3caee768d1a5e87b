// Exact steady profiles of the flux K (q / q_ref)^m S^n.
import { bitsOf, largestGap, TIGHT } from '../surface/basins.js';
import { complete, REAL_CHEZY, start, wetShelf, YEAR } from './rivers.js';

const [DX, CELLS] = [1000, 12];
/** m²/yr: the reference discharge, the river's, and its load. */
const [REFERENCE, RIVER, LOAD] = [YEAR, 3 * YEAR, 200];

/** A river on ground that rises at `uplift`, above an outlet that takes all it brings. */
function profile({ top, lithologies, composition, water, uplift = 0, ...changes }) {
  const load = `${LOAD * DX} m3/yr`;
  return {
    grid: { cellSize: `${DX} m`, width: `${CELLS * DX} m`, height: `${DX} m` },
    time: { start: '0 ky', end: '4000 ky', step: '100 ky' },
    topography: (x) => top - 0.002 * x,
    subsidence: `${-uplift} m/yr`,
    water: { referenceDischarge: '1 m2/s', open: [{ side: 'east' }], ...water },
    lithologies,
    sources: [{ side: 'west', rate: load, composition, discharge: `${RIVER * DX} m3/yr` }],
    outlets: [{ side: 'east', rate: `${(LOAD + uplift * CELLS * DX) * DX} m3/yr` }],
    solver: TIGHT,
    ...changes,
  };
}

const rock = (continental, marine, waterExponents) => ({
  diffusivity: '0 m2/yr',
  waterDiffusivity: { continental: `${continental} m2/yr`, marine: `${marine} m2/yr` },
  waterExponents,
});

function slopesOf(simulation) {
  const ground = simulation.elevation();
  return [...ground.slice(1)].map((z, cell) => (ground[cell] - z) / DX);
}

const exactSlope = (load, K, m, n) => (load / (K * (RIVER / REFERENCE) ** m)) ** (1 / n);
/** The K that carries the load down a slope. */
const coefficient = (slope, m, n) => LOAD / ((RIVER / REFERENCE) ** m * slope ** n);

describe.each([{}, { chezy: '30 m^0.5/s', coupling: 'sequential' }])('with water %j', (water) => {
  test.each([
    [1.5, 1.3],
    [1, 2],
    [2, 3],
    [0.7, 0.6],
  ])('m = %d and n = %d grade a river to its exact slope', async (m, n) => {
    const K = coefficient(0.003, m, n);
    const simulation = await complete(
      profile({
        top: 500,
        lithologies: { sand: rock(K, K) },
        water: { ...water, exponents: { discharge: m, slope: n } },
      }),
    );
    expect(largestGap(slopesOf(simulation), Array(CELLS - 1).fill(0.003))).toBeLessThan(1e-8);
  });
});

test('under uplift the slope grows as the nth root of the load', async () => {
  const [m, n, uplift] = [1.5, 2, 1e-3];
  const K = coefficient(0.003, m, n);
  const lithologies = { sand: rock(K, K, { discharge: m, slope: n }) };
  const slopes = slopesOf(await complete(profile({ top: 500, lithologies, uplift })));
  const exact = slopes.map((_, cell) => exactSlope(LOAD + uplift * (cell + 1) * DX, K, m, n));
  expect(largestGap(slopes, exact)).toBeLessThan(1e-8);
});

test('land and sea each have their own K, m and n', async () => {
  const exponents = {
    discharge: { continental: 1.5, marine: 1 },
    slope: { continental: 1, marine: 2 },
  };
  const sand = rock(coefficient(0.001, 1.5, 1), coefficient(0.004, 1, 2), exponents);
  const simulation = await complete(profile({ top: 10, lithologies: { sand } }));
  const [ground, slopes] = [simulation.elevation(), slopesOf(simulation)];
  const land = slopes.filter((_, cell) => ground[cell + 1] > 0);
  const sea = slopes.filter((_, cell) => ground[cell] < 0);
  expect(Math.min(land.length, sea.length)).toBeGreaterThan(2);
  expect(largestGap(land, Array(land.length).fill(0.001))).toBeLessThan(1e-8);
  expect(largestGap(sea, Array(sea.length).fill(0.004))).toBeLessThan(1e-8);
});

test('each lithology has its own, and is left on the bed as its load over its capacity', async () => {
  // On this slope sand alone would carry half the load, and mud alone three times it.
  const slope = 0.003;
  const simulation = await complete(
    profile({
      top: 500,
      lithologies: {
        sand: rock(coefficient(slope, 1.5, 2) / 2, 0, { slope: 2 }),
        mud: rock(3 * coefficient(slope, 1, 1), 0, { discharge: 1 }),
      },
      water: { exponents: { discharge: 1.5 } },
      substrate: { sand: 0.5, mud: 0.5 },
      composition: { sand: 0.4, mud: 0.6 },
    }),
  );
  // Shares of 0.4 / 0.5 and 0.6 / 3 sum to 1.
  expect(largestGap(slopesOf(simulation).slice(0, 8), Array(8).fill(slope))).toBeLessThan(1e-7);
  expect(simulation.surfaceFraction('sand')[3]).toBeCloseTo(0.8, 4);
});

describe('on a shelf', () => {
  const shelf = (exponents, changes) =>
    wetShelf({ coupling: 'routed', chezy: REAL_CHEZY }, { water: { exponents }, ...changes });
  const MIXED = {
    discharge: { continental: 1.4, marine: 1 },
    slope: { continental: 1, marine: 1.2 },
  };

  test('exponents of 1 change no bit, and those near 1 change next to nothing', async () => {
    const linear = await complete(shelf(undefined, { solver: TIGHT }));
    expect(bitsOf(await complete(shelf({ discharge: 1, slope: 1 }, { solver: TIGHT })))).toEqual(
      bitsOf(linear),
    );
    for (const slope of [1 + 1e-9, { continental: 1, marine: 1 + 1e-9 }]) {
      const near = await complete(shelf({ slope }, { solver: TIGHT }));
      expect(largestGap(near.elevation(), linear.elevation())).toBeLessThan(1e-5);
    }
  });

  test('mixed exponents give one answer with every solver, and fork exactly', async () => {
    const whole = await complete(shelf(MIXED, { solver: TIGHT }));
    for (const solver of [
      { linear: 'direct' },
      { preset: 'peton', slopes: 'implicit', onFailure: 'continuation' },
    ]) {
      const other = await complete(shelf(MIXED, { solver: { ...TIGHT, ...solver } }));
      expect(largestGap(other.elevation(), whole.elevation())).toBeLessThan(1e-5);
    }
    const simulation = await start(shelf(MIXED, { solver: TIGHT }));
    simulation.step();
    const fork = simulation.fork();
    fork.runUntil();
    expect(bitsOf(fork)).toEqual(bitsOf(whole));
  });
});
