import { begin } from '../surface/basins.js';
import { audit, breaches, INVARIANTS } from '../surface/equations.js';
import { randomBasin } from '../surface/random-basins.js';

// Ratios of diffusivities that flip by five decades at the shore fold the solution back on itself
// as the step lengthens, so continuation cannot reach the whole step.
describe.each([
  ['a basin', { shape: 'map' }, [31, 61, 122, 163, 183]],
  [
    'a closed basin',
    { shape: 'map', diffusivities: 'many decades', outlets: 0 },
    [3134, 3195, 3199],
  ],
])('known limit: the default solver splits a step at a fold in %s', (_, traits, seeds) => {
  test.each(seeds)('seed %d', async (seed) => {
    const basin = randomBasin(seed, traits);
    const simulation = await begin(basin);
    const reports = [];
    const step = simulation.step.bind(simulation);
    simulation.step = () => reports.push(step());
    expect(breaches(audit(basin, simulation), INVARIANTS)).toEqual({});

    const landings = reports.map(({ time }) => time / basin.step);
    for (let nominal = 1; nominal <= basin.steps; nominal++) {
      expect(landings).toContainEqual(expect.closeTo(nominal, 9));
    }
    const rejectedSteps = reports.reduce((total, report) => total + report.rejectedSteps, 0);
    expect(rejectedSteps).toBeGreaterThan(0);
    expect(simulation.statistics).toMatchObject({ steps: reports.length, rejectedSteps });
  });
});
