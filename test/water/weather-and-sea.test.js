import { largestGap, mapOf } from '../surface/basins.js';
import { complete, COUPLINGS, faultsOf, REAL_CHEZY, REGIMES, rigid, start, sum } from './rivers.js';

const dated = (...pairs) => pairs.map(([time, map]) => ({ time: `${time} yr`, map }));
const grid = { nx: 9, ny: 7, dx: 1000 };
const area = 63e6;
const bowl = mapOf(
  { ...grid, dy: 1000 },
  (x, y) => 100 + ((x - 4500) ** 2 + (y - 3500) ** 2) / 1e6,
);

// At real magnitudes the implicit coupling cannot resolve lakes in doubles. It is tested instead
// well above the paper's coefficient, but within the range that `auto` gives it.
const LAKE_REGIMES = REGIMES.map((regime) =>
  regime.coupling === 'implicit' && regime.chezy === REAL_CHEZY
    ? { ...regime, magnitudes: 'intermediate', chezy: 1000 }
    : regime,
);

/** The depths of a level lake in the bowl, after a step with `loss` metres of evaporation. */
function levelLakeAfter(depths, loss) {
  const depthsAt = (level) => bowl.map((ground) => Math.max(level - ground, 0));
  let [low, high] = [100, 130];
  while (high - low > 1e-10) {
    const level = (low + high) / 2;
    const needed = sum(depthsAt(level).map((w) => w + loss * Math.min(w / 1e-3, 1)));
    if (needed > sum(depths)) high = level;
    else low = level;
  }
  return depthsAt(low);
}

test.each([
  ['implicit', REAL_CHEZY, [expect.stringMatching(/^water.coupling: .* sequential$/)]],
  ['implicit', 2500, []],
  ['sequential', REAL_CHEZY, []],
  ['auto', REAL_CHEZY, []],
])(
  'a note warns of a coupling out of its range: %s at %d m^0.5/yr',
  async (coupling, chezy, notes) => {
    const { model } = await start(
      rigid({ ...grid, chezy, step: 1e4, steps: 10, topography: bowl, water: { coupling } }),
    );
    expect(model.notes).toEqual(notes);
  },
);

describe.each(LAKE_REGIMES)(
  'with $coupling water at $magnitudes magnitudes',
  ({ coupling, chezy }) => {
    const model = ({ water, ...changes }) =>
      rigid({ ...grid, chezy, step: 1e4, steps: 10, water: { coupling, ...water }, ...changes });

    test('a closed pan holds the integral of rain less evaporation', async () => {
      const simulation = await start(
        model({
          topography: '100 m',
          water: {
            initialDepth: '5 m',
            rain: dated([0, '0.4 mm/yr'], [1e5, '0 mm/yr']),
            evaporation: dated([0, '0 mm/yr'], [1e5, '0.3 mm/yr']),
          },
        }),
      );
      while (!simulation.done) {
        const { time } = simulation.step();
        const [rained, evaporated] = [4e-4 * time - 2e-9 * time ** 2, 1.5e-9 * time ** 2];
        const expected = Array(63).fill(5 + rained - evaporated);
        expect(largestGap(simulation.waterDepth(), expected)).toBeLessThan(1e-6);
        expect(simulation.waterBalance().rained / area).toBeCloseTo(rained, 8);
        expect(simulation.waterBalance().evaporated / area).toBeCloseTo(evaporated, 8);
      }
    });

    test('a lake dries, gives up no more than it held, and fills again', async () => {
      const initialDepth = bowl.map((ground) => Math.max(106 - ground, 0));
      const rain = dated([0, '0 m/yr'], [8e4, '0 m/yr'], [1e5, '0.6 mm/yr']);
      const definition = model({
        topography: bowl,
        water: { initialDepth, rain, evaporation: '0.1 mm/yr' },
      });
      expect(faultsOf(await start(definition))).toEqual([]);

      const simulation = await start(definition);
      const [centre, held] = [3 * 9 + 4, sum(initialDepth) * 1e6];
      simulation.runUntil(3e4);
      // Real water keeps the lake level, so all of it gains what its shores fail to evaporate.
      const level = [1, 1, 1].reduce(levelLakeAfter, initialDepth);
      expect(simulation.waterDepth()[centre]).toBeCloseTo(
        chezy === REAL_CHEZY ? level[centre] : 3,
        3,
      );
      simulation.runUntil(8e4);
      expect(Math.max(...simulation.waterDepth())).toBeLessThan(1e-6);
      expect(simulation.waterBalance().evaporated / held).toBeCloseTo(1, 7);
      simulation.runUntil();
      expect(sum(simulation.waterDepth()) / 63).toBeCloseTo(4, 6);
    });

    test('a closed map keeps its water when the sea level changes', async () => {
      const simulation = await complete(
        model({
          topography: '-10 m',
          seaLevel: (time) => time / 1e4,
          water: { boundary: 'closed', initialDepth: '3 m' },
        }),
      );
      expect(largestGap(simulation.waterDepth(), Array(63).fill(3))).toBeLessThan(1e-9);
      expect(simulation.waterBalance()).toMatchObject({ entered: 0, left: 0 });
    });
  },
);

describe.each(COUPLINGS)('with %s water, the sea', (coupling) => {
  const seaLevel = {
    points: [
      ['0 yr', '0 m'],
      ['4000 yr', '20 m'],
      ['10000 yr', '-22 m'],
    ],
  };
  const coast = (topography, chezy = REAL_CHEZY) =>
    start(
      rigid({
        ...grid,
        chezy,
        step: 1000,
        steps: 10,
        topography,
        seaLevel,
        water: { coupling },
      }),
    );

  test('starts full, and follows its level up and down', async () => {
    const simulation = await coast((x, y) => 40 - 0.01 * x + 0.001 * y);
    const sea = () => simulation.elevation().map((z) => Math.max(simulation.seaLevel - z, 0));
    expect(largestGap(simulation.waterDepth(), sea())).toBe(0);
    const volumes = [sum(sea()) * 1e6];
    while (!simulation.done) {
      simulation.step();
      volumes.push(sum(sea()) * 1e6);
      expect(largestGap(simulation.waterDepth(), sea())).toBeLessThan(1e-3);
    }
    const { entered, left, relativeError } = simulation.waterBalance();
    expect(entered / (volumes[4] - volumes[0])).toBeCloseTo(1, 3);
    expect(left / (volumes[4] - volumes[10])).toBeCloseTo(1, 3);
    expect(relativeError).toBeLessThan(1e-8);
  });

  test('leaves a lake behind a sill when it falls', async () => {
    // Within the range that `auto` gives each coupling, at these shorter steps.
    const chezy = coupling === 'implicit' ? 25_000 : REAL_CHEZY;
    const simulation = await coast((x, y) => {
      if (x > 6000) return -50;
      if (x > 5000 && y === 3500) return -5;
      return x > 1000 && x < 5000 && Math.abs(y - 3500) < 2000 ? -30 : 60;
    }, chezy);
    expect(faultsOf(simulation)).toEqual([]);
    expect(simulation.waterDepth()[3 * 9 + 2]).toBeCloseTo(25, 2);
    expect(simulation.waterDepth()[3 * 9 + 8]).toBeCloseTo(28, 3);
  });
});

test.each([
  ['dry edges', bowl, {}, 1],
  ['a closed sea', '-10 m', { boundary: 'closed' }, 1],
  ['an open sea', '-10 m', {}, 0],
  ['an open edge', bowl, { open: [{ side: 'east' }] }, 0],
  ['evaporation', bowl, { evaporation: '2 m/yr' }, 0],
])('a note tells when rain has no way out: %s', async (_, topography, water, count) => {
  const { model } = await start(
    rigid({
      ...grid,
      chezy: REAL_CHEZY,
      step: 1e4,
      steps: 1,
      topography,
      water: { rain: '1 m/yr', ...water },
    }),
  );
  expect(model.notes).toEqual(Array(count).fill(expect.stringMatching(/^water: .* no way out/)));
});
