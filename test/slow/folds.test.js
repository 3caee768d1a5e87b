// Steps on which sweeps diverge, or whose solution folds back as the step lengthens.
import { readFileSync } from 'node:fs';

import { defineModel, Simulation } from '../../dist/index.js';
import { begin, largestGap } from '../surface/basins.js';
import { audit, breaches, INVARIANTS } from '../surface/equations.js';
import { randomBasin } from '../surface/random-basins.js';

const coast = (name) => JSON.parse(readFileSync(new URL(`coasts/${name}.json`, import.meta.url)));

describe.each([
  ['a basin', { shape: 'map' }, [31, 61, 122, 163, 183]],
  [
    'a closed basin',
    { shape: 'map', diffusivities: 'many decades', outlets: 0 },
    [3134, 3195, 3199],
  ],
])(
  'the default solver takes whole steps in %s whose ratios flip at the shore',
  (_, traits, seeds) => {
    test.each(seeds)('seed %d', async (seed) => {
      const basin = randomBasin(seed, traits);
      const simulation = await begin(basin);
      expect(breaches(audit(basin, simulation), INVARIANTS)).toEqual({});
      expect(simulation.statistics).toMatchObject({ steps: basin.steps, rejectedSteps: 0 });
    });
  },
);

test.each(['steep-flexed', 'smoothed', 'slides', 'islands', 'rivers'])(
  'the rough coast "%s" takes its 20 steps in a few hundred iterations',
  async (name) => {
    const simulation = new Simulation(await defineModel(coast(name)));
    simulation.runUntil();
    expect(simulation.statistics).toMatchObject({ steps: 20, rejectedSteps: 0 });
    expect(simulation.statistics.newtonIterations).toBeLessThan(500);
    for (const { relativeError } of Object.values(simulation.massBalance()))
      expect(relativeError).toBeLessThan(1e-12);
  },
);

test('the sand of the smoothed coast changes evenly with its diffusivity', async () => {
  const maps = [];
  for (let rise = 0; rise < 8; rise++) {
    const definition = coast('smoothed');
    definition.lithologies.sand.diffusivity.continental = `${59.5 * (1 + 0.002 * rise)} km2/ky`;
    const simulation = new Simulation(await defineModel(definition));
    simulation.runUntil();
    maps.push(simulation.strata().thickness({ lithology: 'sand' }));
  }
  const gaps = maps.slice(1).map((map, i) => largestGap(map, maps[i]));
  expect(Math.max(...gaps) / Math.min(...gaps)).toBeLessThan(1.2);
});

describe('a row of three cells whose step has three solutions', () => {
  async function middleCell(sand, step) {
    const source = (rate, composition) => ({ side: 'west', rate: `${rate} km3/My`, composition });
    const model = await defineModel({
      grid: { cellSize: '1 km', width: '3 km', height: '1 km' },
      time: { start: '0 ky', end: '1 ky', step },
      topography: { values: [-6, 2, -100], unit: 'm' },
      shorelineSmoothing: '0 m',
      lithologies: {
        sand: { diffusivity: { continental: '40 km2/ky', marine: '0.04 km2/ky' } },
        mud: { diffusivity: { continental: '5 km2/ky', marine: '7 km2/ky' } },
      },
      substrate: { sand: 0.5, mud: 0.5 },
      sources: [source(sand, { sand: 1 }), source(7, { mud: 1 })],
    });
    const simulation = new Simulation(model, { threads: 1 });
    simulation.runUntil();
    expect(simulation.statistics.rejectedSteps).toBe(0);
    return simulation.elevation()[1];
  }

  async function largestJump(step) {
    const heights = [];
    for (let sand = 5; sand <= 6; sand += 0.02) heights.push(await middleCell(sand, step));
    return Math.max(...heights.slice(1).map((height, i) => Math.abs(height - heights[i])));
  }

  test('ends on one of them', async () => {
    const height = await middleCell(5, '1 ky');
    expect(Math.min(...[-4.223, -0.95, 0.025].map((root) => Math.abs(height - root)))).toBeLessThan(
      0.005,
    );
  });

  test('jumps as the supply passes the fold, but not with half the step', async () => {
    expect(await largestJump('1 ky')).toBeGreaterThan(1);
    expect(await largestJump('0.5 ky')).toBeLessThan(0.05);
  });
});
