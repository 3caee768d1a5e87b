import fc from 'fast-check';

import { begin, finish, largestGap, mapsOf, TIGHT } from './basins.js';
import { audit, breaches, INVARIANTS } from './equations.js';
import { randomBasin, TRAITS } from './random-basins.js';
import { SYMMETRIES } from './symmetries.js';

const ORDINARY = { diffusivities: 'ordinary' };
const anyTraits = fc.record(
  Object.fromEntries(
    Object.entries(TRAITS).map(([name, choices]) => [name, fc.constantFrom(...choices)]),
  ),
  { noNullPrototype: true },
);

function forBasins(given, numRuns, check) {
  const chosen = anyTraits.map((traits) => ({ ...traits, ...given }));
  const property = fc.asyncProperty(fc.nat(1_000_000), chosen, (seed, traits) =>
    check(randomBasin(seed, traits)),
  );
  // A basin that does not converge is slow to fail, and so too slow to shrink.
  return fc.assert(property, { seed: 2008, numRuns, endOnFailure: true });
}

async function expectSound(basin, solver, checks) {
  const simulation = await begin(basin, { solver });
  expect(breaches(audit(basin, simulation), checks)).toEqual({});
  const { steps, rejectedSteps } = simulation.statistics;
  expect({ steps, rejectedSteps }).toEqual({ steps: basin.steps, rejectedSteps: 0 });
  simulation.dispose();
}

describe.each([
  ['any ordinary traits', {}, 30],
  ['flat ground', { ground: 'flat' }, 8],
  ['ground at sea level', { ground: 'at sea level' }, 8],
  ['no supply', { sources: 0, shape: 'map' }, 8],
  ['a zero erosion limit', { erosion: 'zero' }, 8],
  ['sharp shorelines', { shoreline: 'sharp', shape: 'map' }, 8],
  ['outlets', { outlets: 2 }, 8],
  ['islands', { outline: 'islands', shape: 'map' }, 8],
  ['a single cell', { shape: 'cell' }, 8],
  ['zero diffusivities', { diffusivities: 'some zero', outlets: 0 }, 15],
  ['zero diffusivities and outlets', { diffusivities: 'some zero', outlets: 1 }, 15],
  ['diffusivities over many decades', { diffusivities: 'many decades' }, 20],
  ['several tiles', { nx: 37, ny: 34, lithologies: 2 }, 2],
])('random basins with %s', (_, traits, runs) => {
  const given = { ...ORDINARY, ...traits };

  test.each([1, 2])('keep their bounds and their mass at order %d', (order) =>
    forBasins(given, runs, (basin) => expectSound(basin, { order }, INVARIANTS)),
  );

  test('satisfy the discrete equations', () =>
    forBasins(given, runs, (basin) => expectSound(basin, TIGHT)));
});

test.each(Object.keys(SYMMETRIES))('%s changes nothing else', (name) =>
  forBasins(ORDINARY, 20, async (basin) => {
    const changed = SYMMETRIES[name](basin);
    const expected = mapsOf(await finish(basin, { solver: TIGHT })).map(changed.map);
    mapsOf(await finish(changed.basin, { solver: TIGHT })).forEach((map, i) => {
      expect(largestGap(map, expected[i])).toBeLessThan(1e-6);
    });
  }),
);

test('an absent lithology never appears', () =>
  forBasins({ ...ORDINARY, absentLithology: true, lithologies: 3 }, 10, async (basin) => {
    const simulation = await finish(basin);
    const none = basin.topography.map((height) => 0 * height);
    expect(largestGap(simulation.surfaceFraction('rock0'), none)).toBe(0);
    expect(largestGap(simulation.strata().thickness({ lithology: 'rock0' }), none)).toBe(0);
  }));

test.each([
  ['flat ground', { ground: 'flat', outlets: 0 }],
  ['a zero erosion limit', { erosion: 'zero' }],
])('nothing moves with no supply and %s', (_, traits) =>
  forBasins({ ...ORDINARY, ...traits, sources: 0, moving: false }, 10, async (basin) => {
    expect(largestGap((await finish(basin)).elevation(), basin.topography)).toBeLessThan(1e-12);
  }),
);
