import { randomRiver } from './random-rivers.js';
import { faultsOf, start } from './rivers.js';

const PITS = { ground: 'rough', shape: 'map', outline: 'holes' };
// These split a step, and are tested as known limits below.
const SPLIT = { 'paper, any traits': 15, 'paper, pits and no-data cells': 7 };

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

describe('known limit: the implicit coupling', () => {
  const river = (seed, traits) => randomRiver(seed, { ...traits, magnitudes: 'paper' }).definition;

  test.each([
    ['where Newton stalls', river(15, {})],
    ['under thin water on a fast-moving bed', river(7, PITS)],
  ])('splits a step %s, reports it, and keeps its bounds and its mass', async (_, definition) => {
    const simulation = await start({ ...definition, solver: { slopes: 'lagged' } });
    expect(faultsOf(simulation, { maySplit: true })).toEqual([]);
    expect(simulation.time).toBe(simulation.model.time.end);
    expect(simulation.statistics.rejectedSteps).toBeGreaterThan(0);
  });

  test('takes whole steps on that bed when given more iterations', async () => {
    const solver = { slopes: 'lagged', maxNewtonIterations: 100 };
    expect(faultsOf(await start({ ...river(7, PITS), solver }))).toEqual([]);
  });
});
