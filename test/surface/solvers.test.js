import { finish, gapBetween, shelf, TIGHT } from './basins.js';

const basin = shelf({
  ...{ nx: 16, ny: 12, dx: 700, dy: 600, steps: 4, step: 1000 },
  outlets: [{ side: 'east', from: 0, to: 3000, rate: [800, 800] }],
  layers: [{ thickness: () => 1, composition: { clay: 0.8, sand: 0.2 } }],
});
const LINEAR = ['auto', 'direct', 'ilu', 'bgs-ilu', 'bgs-lu', 'bgs-amg', 'schwarz'];
const PUBLISHED = { preset: 'gervais-masson', relativeTolerance: 1e-10 };
const each = (key, values, base) => values.map((value) => ({ ...base, [key]: value }));

describe.each([
  {
    name: 'the implicit scheme',
    common: {},
    variants: [
      ...each('linear', LINEAR, TIGHT),
      ...each('linear', LINEAR, PUBLISHED),
      ...['gauss', 'sum', 'weighted'].flatMap((decoupling) =>
        each('eliminated', ['sand', 'silt', 'clay'], { ...PUBLISHED, decoupling }),
      ),
      ...each('concentrations', ['block-jacobi', 'point-gauss-seidel', 'point-jacobi'], PUBLISHED),
      { ...PUBLISHED, restart: 5 },
    ],
  },
  {
    name: 'the semi-implicit scheme',
    common: { scheme: 'semi-implicit' },
    variants: [TIGHT, ...each('linear', ['direct', 'ilu', 'bgs-amg'], PUBLISHED)],
  },
  { name: 'order 2', common: { order: 2 }, variants: [TIGHT, PUBLISHED] },
])('$name has one answer', ({ common, variants }) => {
  let reference;
  beforeAll(async () => {
    reference = await finish(basin, {
      solver: { ...common, tolerance: '1e-10 m', linear: 'direct' },
    });
  });

  test.each(variants)('with %j', async (solver) => {
    const simulation = await finish(basin, { solver: { ...common, ...solver } });
    expect(simulation.statistics.rejectedSteps).toBe(0);
    expect(gapBetween(simulation, reference)).toBeLessThan(1e-6);
  });
});

test('the default tolerance keeps within a centimetre of the converged answer', async () => {
  expect(gapBetween(await finish(basin), await finish(basin, { solver: TIGHT }))).toBeLessThan(
    0.01,
  );
});

test('each choice of preconditioner changes the work done', async () => {
  const work = async (choice) =>
    (await finish(basin, { solver: { ...PUBLISHED, ...choice } })).statistics.linearIterations;
  const usual = await work({});
  for (const choice of [
    { linear: 'bgs-ilu' },
    { linear: 'ilu' },
    { decoupling: 'sum' },
    { decoupling: 'weighted' },
    { eliminated: 'sand' },
    { concentrations: 'point-jacobi' },
  ]) {
    expect([choice, await work(choice)]).not.toEqual([choice, usual]);
  }
});
