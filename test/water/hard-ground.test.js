// Real magnitudes from a dry start, where the answer is known from a balance.
import { faultsOf, REAL_CHEZY, rigid, spring, start, YEAR } from './rivers.js';

const real = { step: 5000, steps: 4, chezy: REAL_CHEZY };
const roughness = (x, y) => Math.sin(x * y);

/** What the last step added to each volume, in m³/yr. */
async function lastRates(definition) {
  const simulation = await start(definition);
  expect(faultsOf(simulation.fork())).toEqual([]);
  simulation.runUntil(real.step * (real.steps - 1));
  const before = simulation.waterBalance();
  simulation.step();
  const after = Object.entries(simulation.waterBalance());
  const rates = after.map(([name, volume]) => [name, (volume - before[name]) / real.step]);
  return { ...Object.fromEntries(rates), depth: simulation.waterDepth() };
}

test.each([0, 1, 50])('rain fills pits %i m deep, and all of it then runs off', async (relief) => {
  const { left } = await lastRates(
    rigid({
      ...{ ...real, nx: 30, ny: 30 },
      topography: (x, y) => 100 + relief * roughness(x, y),
      water: { rain: '1 m/yr', open: [{ side: 'east' }] },
    }),
  );
  expect(left / 900e6).toBeCloseTo(1, 3);
});

describe.each([
  ['a smooth', 0],
  ['a rough', 20],
])('in %s desert basin', (_, relief) => {
  test.each([
    ['closed', []],
    ['open beyond its rim', [{ side: 'east' }]],
  ])('that is %s, a lake grows until it evaporates its inflow', async (_, open) => {
    const inflow = 3 * YEAR;
    const { evaporated, depth } = await lastRates(
      rigid({
        ...{ ...real, nx: 21, ny: 21 },
        topography: (x, y) =>
          100 + ((x - 10_500) ** 2 + (y - 10_500) ** 2) / 1e6 + relief * roughness(x, y),
        water: { evaporation: '1 m/yr', open },
        sources: [spring({ side: 'west', from: '10 km', to: '11 km' }, inflow)],
      }),
    );
    expect(evaporated / inflow).toBeCloseTo(1, 3);
    // Only cells over a millimetre deep evaporate at the full rate.
    expect(depth.filter((w) => w > 1e-3).length).toBeLessThanOrEqual(inflow / 1e6);
    expect(depth.filter((w) => w > 0).length).toBeGreaterThan(inflow / 1e6);
  });
});
