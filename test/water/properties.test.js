import { randomRiver } from './random-rivers.js';
import { faultsOf, start } from './rivers.js';

const PITS = { ground: 'rough', shape: 'map', outline: 'holes' };
// This splits a step, and is tested as a known limit below.
const SPLIT = { 'paper, any traits': 15 };

describe.each(['paper', 'real', 'trickle'])('at %s magnitudes, from a dry start', (magnitudes) => {
  test.each([
    ['any traits', {}, 30],
    ['pits and no-data cells', PITS, 10],
    ['patchy rain and evaporation', { weather: 'patchy' }, 10],
    ['a moving sea', { boundary: 'sea', moving: true }, 10],
    ['several tiles', { nx: 37, ny: 34, lithologies: 2, ground: 'rough' }, 1],
  ])(
    'random rivers with %s keep their bounds, their mass and their steps',
    async (name, traits, runs) => {
      const failures = {};
      for (let seed = 0; seed < runs; seed++) {
        if (SPLIT[`${magnitudes}, ${name}`] === seed) continue;
        const simulation = await start(randomRiver(seed, { ...traits, magnitudes }).definition);
        try {
          const faults = faultsOf(simulation);
          if (faults.length > 0) failures[seed] = faults.join('; ');
        } catch (error) {
          failures[seed] = error.message;
        }
        simulation.dispose();
      }
      expect(failures).toEqual({});
    },
  );
});

test.each(['paper', 'real', 'trickle'])(
  'routed water at %s magnitudes keeps its bounds, and balances to 1e-10',
  async (magnitudes) => {
    const kinds = [{}, PITS, { weather: 'patchy' }, { boundary: 'sea', moving: true }];
    const failures = {};
    for (let seed = 0; seed < 40; seed++) {
      const traits = { ...kinds[seed % kinds.length], magnitudes, coupling: 'routed' };
      const simulation = await start(randomRiver(seed, traits).definition);
      const faults = faultsOf(simulation);
      const { relativeError } = simulation.waterBalance();
      if (!(relativeError < 1e-10)) faults.push(`water is out by ${relativeError}`);
      if (faults.length > 0) failures[seed] = faults.join('; ');
      simulation.dispose();
    }
    expect(failures).toEqual({});
  },
);

test.each([186, 204, 243])(
  'a trickle that cycles from the flood takes whole steps: seed %d',
  async (seed) => {
    expect(faultsOf(await start(randomRiver(seed, { magnitudes: 'trickle' }).definition))).toEqual(
      [],
    );
  },
);

test('known limit: the implicit coupling splits a step where Newton stalls, reports it, and keeps its bounds and its mass', async () => {
  const simulation = await start(randomRiver(15, { magnitudes: 'paper' }).definition);
  expect(faultsOf(simulation, { maySplit: true })).toEqual([]);
  expect(simulation.time).toBe(simulation.model.time.end);
  expect(simulation.statistics.rejectedSteps).toBeGreaterThan(0);
});
