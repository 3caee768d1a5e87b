import { definitionOf, gapBetween, shelf, TIGHT } from '../surface/basins.js';
import { complete, COUPLINGS, PAPER_CHEZY, REAL_CHEZY, sum, wetGap, wetShelf } from './rivers.js';

const LINEAR = ['direct', 'ilu', 'bgs-ilu', 'bgs-lu', 'bgs-amg', 'schwarz'];
const FINE = { tolerance: '1e-8 m' };
const PETON = { preset: 'peton', slopes: 'implicit', ...FINE };
const VARIANTS = [
  FINE,
  ...LINEAR.map((linear) => ({ ...FINE, linear })),
  ...LINEAR.map((linear) => ({ ...FINE, linear, krylov: 'bicgstab' })),
  ...[0, 1, 2, 3, 4].map((fill) => ({ ...PETON, fill })),
  { ...FINE, newton: 'min' },
  { preset: 'gervais-masson', relativeTolerance: 1e-10 },
];
// The published methods halve a step that they cannot take, which changes the answer.
const basin = { step: 250 };
const inland = { ...basin, topography: (x, y) => 30 - 0.006 * x + Math.sin(x / 900 + y / 700) };
const water = { initialDepth: '3 m' };

describe.each([
  [
    'implicit water',
    wetShelf({ coupling: 'implicit', chezy: 20 * PAPER_CHEZY }, { basin: inland, water }),
  ],
  ['sequential water', wetShelf({ coupling: 'sequential', chezy: REAL_CHEZY }, { basin })],
  ['no water', definitionOf(shelf({ ...basin, steps: 4 }))],
  ['no water and p = 2.5', definitionOf(shelf({ steps: 4 }), { slopeExponent: 2.5 })],
])('a model with %s has one answer', (_, definition) => {
  let reference;
  beforeAll(async () => {
    reference = await complete({ ...definition, solver: { ...TIGHT, linear: 'direct' } });
  });

  test.each(VARIANTS)('with %j', async (solver) => {
    const simulation = await complete({ ...definition, solver });
    expect(simulation.statistics.rejectedSteps).toBe(0);
    expect(wetGap(simulation, reference)).toBeLessThan(1e-5);
  });

  test.each(['default', 'peton'])(
    'within 5 cm at the tolerance of the %s preset',
    async (preset) => {
      const simulation = await complete({ ...definition, solver: { preset, slopes: 'implicit' } });
      expect(wetGap(simulation, reference)).toBeLessThan(0.05);
    },
  );
});

test('more fill takes fewer iterations', async () => {
  const definition = wetShelf(
    { coupling: 'implicit', chezy: 20 * PAPER_CHEZY },
    { basin: inland, water },
  );
  const work = async (fill) =>
    (await complete({ ...definition, solver: { ...PETON, fill } })).statistics.linearIterations;
  expect(await work(3)).toBeLessThan(await work(0));
});

test('the two couplings draw together as steps and cells shrink', async () => {
  const gaps = [];
  for (const n of [1, 2, 4]) {
    const finer = {
      nx: 10 * n,
      ny: 7 * n,
      dx: 1000 / n,
      dy: 1000 / n,
      steps: 8 * n,
      step: 250 / n,
    };
    const [implicit, sequential] = await Promise.all(
      COUPLINGS.map((coupling) =>
        complete(
          wetShelf({ coupling, chezy: 1000 * PAPER_CHEZY }, { basin: { ...inland, ...finer } }),
        ),
      ),
    );
    const other = sequential.elevation();
    gaps.push(sum(implicit.elevation().map((z, cell) => Math.abs(z - other[cell]))) / other.length);
  }
  expect(gaps[1]).toBeLessThan(0.7 * gaps[0]);
  expect(gaps[2]).toBeLessThan(0.7 * gaps[1]);
});

describe('the scheme of 2008 is unchanged', () => {
  const dry = definitionOf(shelf(), { solver: TIGHT });

  test('by slopeExponent: 2, to the bit', async () => {
    const reference = await complete(dry);
    expect(gapBetween(await complete({ ...dry, slopeExponent: 2 }), reference)).toBe(0);
    expect(gapBetween(await complete({ ...dry, slopeExponent: 2 + 1e-9 }), reference)).toBeLessThan(
      1e-6,
    );
    expect(gapBetween(await complete({ ...dry, slopeExponent: 2.1 }), reference)).toBeGreaterThan(
      0.1,
    );
  });

  test.each([
    { coupling: 'implicit', chezy: PAPER_CHEZY },
    { coupling: 'sequential', chezy: REAL_CHEZY },
  ])('by $coupling water that carries nothing', async (regime) => {
    const { water, sources } = wetShelf(regime, { basin: { steps: 5 } });
    const simulation = await complete({ ...dry, water, sources });
    expect(simulation.waterBalance().supplied).toBeGreaterThan(0);
    expect(gapBetween(simulation, await complete(dry))).toBeLessThan(1e-7);
  });
});
