import { randomRiver } from './random-rivers.js';
import { faultsOf, start } from './rivers.js';

describe.each(['paper', 'real', 'trickle'])('at %s magnitudes, from a dry start', (magnitudes) => {
  test.each([
    ['any traits', {}, 30],
    ['pits and no-data cells', { ground: 'rough', shape: 'map', outline: 'holes' }, 10],
    ['patchy rain and evaporation', { weather: 'patchy' }, 10],
    ['a moving sea', { boundary: 'sea', moving: true }, 10],
    ['several tiles', { nx: 37, ny: 34, lithologies: 2, ground: 'rough' }, 1],
  ])(
    'random rivers with %s keep their bounds, their mass and their steps',
    async (_, traits, runs) => {
      const failures = {};
      for (let seed = 0; seed < runs; seed++) {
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
