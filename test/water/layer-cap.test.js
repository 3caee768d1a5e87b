import { definitionOf, gapBetween, largestGap, shelf } from '../surface/basins.js';
import { complete, faultsOf, REAL_CHEZY, start, wetShelf } from './rivers.js';

const basin = { steps: 60, step: 500, seaLevel: (time) => 6 * Math.sin(time / 2000) };

function mostBeds(simulation) {
  const { start, layer } = simulation.columns();
  const deposits = (cell) => layer.subarray(start[cell], start[cell + 1]).filter((n) => n >= 0);
  return Math.max(...start.subarray(1).map((_, cell) => deposits(cell).length));
}

describe.each([
  ['gravity alone', definitionOf(shelf(basin))],
  ['a river', wetShelf({ coupling: 'sequential', chezy: REAL_CHEZY }, { basin })],
])('under %s', (_, definition) => {
  test.each([2, 7, 25])(
    'a cap of %i layers holds, and conserves each lithology',
    async (maxLayers) => {
      const simulation = await start({ ...definition, maxLayers });
      while (!simulation.done) {
        simulation.step();
        expect(mostBeds(simulation)).toBeLessThanOrEqual(maxLayers);
      }
      const { dx, dy } = simulation.model.grid;
      for (const [lithology, balance] of Object.entries(simulation.massBalance())) {
        expect(balance.relativeError).toBeLessThan(1e-8);
        const volume =
          simulation
            .strata()
            .thickness({ lithology })
            .reduce((a, b) => a + b) *
          dx *
          dy;
        expect(volume / (balance.supplied + balance.eroded)).toBeCloseTo(1, 8);
      }
    },
  );

  test('a cap that is never reached changes nothing', async () => {
    const free = await complete(definition);
    expect(mostBeds(free)).toBeGreaterThan(25);
    expect(gapBetween(await complete({ ...definition, maxLayers: 60 }), free)).toBe(0);
  });
});

test('where nothing is eroded, merging leaves each thickness as it was', async () => {
  const definition = definitionOf(shelf({ ...basin, erosion: [() => 0, () => 0] }));
  const capped = await complete({ ...definition, maxLayers: 4 });
  expect(mostBeds(capped)).toBe(4);
  expect(gapBetween(capped, await complete(definition))).toBeLessThan(1e-9);
});

test('a cap leaves a layered substrate alone', async () => {
  const layers = ['sand', 'clay', 'silt', 'sand'].map((name) => ({
    thickness: () => 50,
    composition: { [name]: 1 },
  }));
  const definition = wetShelf(
    { coupling: 'sequential', chezy: REAL_CHEZY },
    { basin: { ...basin, layers } },
  );
  const simulation = await start({ ...definition, maxLayers: 2 });
  expect(faultsOf(simulation)).toEqual([]);
  const deepest = simulation.columns().start.subarray(0, -1);
  const { layer } = simulation.columns();
  for (const above of [0, 1, 2]) {
    expect(
      largestGap(
        Array.from(deepest, (bed) => layer[bed + above]),
        Array(70).fill(above - 4),
      ),
    ).toBe(0);
  }
});

test('with no cap, a column keeps 1100 layers', async () => {
  const simulation = await complete(
    definitionOf(shelf({ nx: 1, ny: 5, steps: 1100, step: 10, erosion: [() => 0, () => 0] })),
  );
  expect(mostBeds(simulation)).toBe(1100);
});
