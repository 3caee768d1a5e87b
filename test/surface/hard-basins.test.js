// Rare basins that a wide random search picked out, by what makes them hard.
import { begin, finish, gapBetween } from './basins.js';
import { audit, breaches, INVARIANTS } from './equations.js';
import { randomBasin } from './random-basins.js';

const ORDINARY = { shape: 'map', diffusivities: 'ordinary' };

describe.each([
  ['an outlet on a sharp shoreline', ORDINARY, [1327, 1363, 1561, 1674]],
  ['a limited front that has far to move', ORDINARY, [1291, 1387]],
  ['an outlet on a bed that cannot move', {}, [88, 128, 196]],
  [
    'a bed that cannot move',
    { shape: 'map', diffusivities: 'some zero', outlets: 0 },
    [7015, 7093, 7287],
  ],
  [
    'lithologies far apart in diffusivity',
    { shape: 'map', diffusivities: 'many decades', outlets: 0 },
    [3229],
  ],
])('the default solver takes the nominal steps with %s', (_, traits, seeds) => {
  test.each(seeds)('seed %d', async (seed) => {
    const basin = randomBasin(seed, traits);
    const simulation = await begin(basin);
    expect(breaches(audit(basin, simulation), INVARIANTS)).toEqual({});
    expect(simulation.statistics).toMatchObject({ steps: basin.steps, rejectedSteps: 0 });
  });
});

// What an outlet takes jumps at sea level, which can hold its cell there.
test('an outlet on a sharp shoreline acts as on a very narrow ramp', async () => {
  const sharp = randomBasin(1367, ORDINARY);
  const solver = { tolerance: '1e-6 m' };
  const narrow = await finish({ ...sharp, smoothing: 1e-3 }, { solver });
  expect(gapBetween(await finish(sharp, { solver }), narrow)).toBeLessThan(0.05);
});
