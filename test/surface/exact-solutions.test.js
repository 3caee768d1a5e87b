import { basin, begin, finish, largestGap, mapOf, shelf, TIGHT } from './basins.js';

const SOLVERS = [
  ['the default solver', TIGHT],
  ['the published solver', { preset: 'gervais-masson', relativeTolerance: 1e-10 }],
];

describe.each(SOLVERS)('%s', (_, solver) => {
  test.each([
    ['a square', { nx: 12, ny: 12, dx: 500, dy: 500 }],
    ['unequal cell sides', { nx: 9, ny: 14, dx: 800, dy: 250 }],
    ['a row', { nx: 20, ny: 1, dx: 300, dy: 1000 }],
    ['a column', { nx: 1, ny: 20, dx: 1000, dy: 300 }],
    ['several tiles', { nx: 40, ny: 35, dx: 200, dy: 150 }],
  ])('divides a cosine mode by the exact factor each step on %s', async (_, grid) => {
    const wave = (at, cells, size) => (cells > 1 ? Math.cos((Math.PI * at) / (cells * size)) : 1);
    const rate = (cells, size) =>
      cells > 1 ? ((2 / size) * Math.sin(Math.PI / (2 * cells))) ** 2 : 0;
    const { nx, ny, dx, dy } = grid;
    const topography = (x, y) => 50 * wave(x, nx, dx) * wave(y, ny, dy);
    const simulation = await begin(basin({ ...grid, topography, steps: 4 }), { solver });
    const divisor = 1 + 1000 * 1000 * (rate(nx, dx) + rate(ny, dy));
    for (let step = 1; step <= 4; step++) {
      simulation.step();
      const exact = mapOf(grid, (x, y) => topography(x, y) / divisor ** step);
      expect(largestGap(simulation.elevation(), exact)).toBeLessThan(1e-7);
    }
  });

  test('gives the single-lithology topography when all coefficients are equal', async () => {
    const equal = ['sand', 'silt', 'clay'].map((name) => ({ name, continental: 900, marine: 40 }));
    const mixed = shelf({ lithologies: equal });
    const single = shelf({
      lithologies: [equal[0]],
      basement: { sand: 1 },
      sources: [{ ...mixed.sources[0], composition: [{ sand: 1 }, { sand: 1 }] }],
    });
    const [a, b] = [await finish(mixed, { solver }), await finish(single, { solver })];
    expect(largestGap(a.elevation(), mixed.topography)).toBeGreaterThan(5);
    expect(largestGap(a.elevation(), b.elevation())).toBeLessThan(1e-7);
  });
});

test.each([1e7, 1e9, 1e12])(
  'a ridge with k = %d lowers at the limit until it meets the fill',
  async (k) => {
    const ridge = basin({
      nx: 21,
      ny: 3,
      steps: 12,
      topography: (x) => 200 - Math.abs(x - 10_500) / 100,
      erosion: [() => 3e-3, () => 3e-3],
      lithologies: [{ name: 'sand', continental: k, marine: k }],
    });
    const volume = (map) => map.reduce((total, height) => total + height);
    const simulation = await begin(ridge);
    while (!simulation.done) {
      const lowered = ridge.topography.map((height) => height - 3e-3 * simulation.time - 3);
      simulation.step();
      // The fill is level, at the height that keeps the volume.
      const filledTo = (level) => lowered.map((height) => Math.max(height, level));
      let [low, high] = [0, 200];
      while (high - low > 1e-10) {
        const level = (low + high) / 2;
        if (volume(filledTo(level)) > volume(ridge.topography)) high = level;
        else low = level;
      }
      const elevation = simulation.elevation();
      const standing = [...lowered.keys()].filter((cell) => lowered[cell] > high + 0.1);
      expect(standing.length).toBeGreaterThan(0);
      for (const cell of standing) expect(elevation[cell]).toBeCloseTo(lowered[cell], 9);
      expect(largestGap(elevation, filledTo(high))).toBeLessThan(0.05);
    }
  },
);

test('a single cell keeps what it is given, less what its outlet takes', async () => {
  const simulation = await finish(
    basin({
      ...{ nx: 1, ny: 1, topography: () => -10, subsidence: [() => 0, () => 2e-3] },
      sources: [{ x: 500, y: 500, rate: [2000, 6000], composition: [{ sand: 1 }, { sand: 1 }] }],
      outlets: [{ side: 'east', from: 0, to: 1000, rate: [1000, 1000] }],
    }),
  );
  expect(simulation.elevation()[0]).toBeCloseTo(-10 + 20 - 5 - 5, 9);
  expect(simulation.massBalance().sand.exported / 5e6).toBeCloseTo(1, 9);
});
