// A crash here ends the test process, and the sanitizers see what falls short of a crash.
import { loadAddon } from '../../dist/core/addon.js';
import { solidShares } from '../../dist/simulators/surface/grains.js';
import { processSetup } from '../../dist/simulators/surface/processes/setup.js';
import { markBorder } from '../../dist/simulators/surface/water.js';
import { thrownBy } from './basins.js';
import { DURATION, HALF_WIDTH, roughKernel } from './kernels.js';

const { SurfaceKernel } = loadAddon();
const NOT_NUMBERS = [undefined, null, 'text', {}, [1], true, 1n, Symbol('odd'), () => 1, NaN];
const NOT_ARRAYS = [...NOT_NUMBERS, 3, new Float32Array(4), new DataView(new ArrayBuffer(8))];
const EXTREMES = [NaN, Infinity, -Infinity, 1e308, -1e308, 5e-324, -1, 0];
const LINEAR = ['direct', 'ilu', 'bgs-ilu', 'bgs-lu', 'bgs-amg', 'schwarz'];
const ARRAYS = [
  'origin',
  'erodible',
  'supply',
  'outlet',
  'change',
  'limiter',
  'fraction',
  'limited',
  'correction',
];
const WATER_ARRAYS = [
  'head',
  'headRemainder',
  'depth',
  'recharge',
  'evaporation',
  'discharge',
  'unitDischarge',
];
const COUPLINGS = ['implicit', 'sequential'];
const SURFACE = Float64Array.from({ length: 29 }, (_, cell) => cell % 7);
const WATER_CALLS = { flood: [], sweepWater: [1e-9], solveWater: [0.1], commitWater: [] };
const DRY_CALLS = {
  beginStep: [DURATION, HALF_WIDTH, 1],
  setSlopes: [SURFACE, SURFACE],
  evaluate: [],
  allowedLimiter: [new Float64Array(29)],
  fluxTangent: [SURFACE, SURFACE, SURFACE],
  sweep: [0],
  measure: [],
  surplus: [new Float64Array(29)],
  solveReduced: [0.1, 5],
  solveBlocks: [0.1],
  linearise: [],
  deriveLimiter: [],
  commit: [0],
  closeStep: [],
  inventory: [],
  readColumns: [Int32Array.of(0, 1)],
};
/** Water that is solved for with the sediment refuses these. */
const UNCOUPLED_CALLS = { relax: [0], solvePseudoStep: [0.1, 5, SURFACE] };
const CALLS = { ...DRY_CALLS, ...WATER_CALLS, ...UNCOUPLED_CALLS };

const copies = (arrays, names) =>
  Object.fromEntries(names.map((name) => [name, arrays[name].slice()]));
const detach = ({ buffer }) => structuredClone(buffer, { transfer: [buffer] });

/** Makes every call. Each may refuse, but only with an error that says why. */
function callAll(kernel, names = Object.keys(CALLS)) {
  for (const name of names) {
    try {
      kernel[name](...CALLS[name]);
    } catch (error) {
      expect(error.message).toMatch(/\w+ \w+/);
    }
  }
}

async function goodSetup(coupling) {
  const { kernel, arrays, water, mesh, model } = await roughKernel({ coupling });
  kernel.dispose();
  return {
    ...{
      mesh,
      arrays,
      threads: 1,
      slopeExponent: 2.5,
      maxLayers: 4,
      basement: model.substrate.basement,
      solidShare: solidShares(model.lithologies),
      ...processSetup(model),
    },
    continental: Float64Array.of(900, 1500, 2500),
    marine: Float64Array.of(20, 90, 300),
    solver: { ...model.solver, linear: 'bgs-amg', maxLinearIterations: 10 },
    ...(coupling && {
      water: {
        ...{ coupling, chezy: 20, arrays: water, border: markBorder(model, model.water, mesh) },
        firstSeaEdge: new Int32Array(),
        continental: Float64Array.of(900, 1200, 1500),
        marine: Float64Array.of(200, 190, 180),
      },
    }),
  };
}

function use(setup) {
  const kernel = new SurfaceKernel(setup);
  for (const [name, args] of Object.entries({
    ...DRY_CALLS,
    ...(setup.water ? WATER_CALLS : UNCOUPLED_CALLS),
  }))
    kernel[name](...args);
  kernel.dispose();
}

describe('the constructor', () => {
  test.each([undefined, ...COUPLINGS])(
    'refuses a wrong type or length anywhere in its setup (water: %s)',
    async (coupling) => {
      const setup = await goodSetup(coupling);
      const { water } = setup;
      use(setup);
      for (const value of NOT_ARRAYS) expect(() => use(value)).toThrow();
      const places = [
        [setup, Object.keys(setup).filter((key) => key !== 'water')],
        [setup.arrays, ARRAYS],
        [
          setup.mesh,
          [
            'neighbour',
            'transmissibility',
            'area',
            'tileStart',
            'site',
            'columns',
            'rows',
            'aspect',
          ],
        ],
        [
          setup.solver,
          ['linear', 'decoupling', 'concentrations', 'scheme', 'restart', 'eliminated'],
        ],
        [setup.solver, ['newton', 'krylov', 'fill']],
        ...(water
          ? [
              [water, Object.keys(water).filter((key) => key !== 'firstSeaEdge')],
              [water.arrays, WATER_ARRAYS],
            ]
          : []),
      ];
      for (const [holder, keys] of places) {
        for (const key of keys) {
          const good = holder[key];
          const values = ArrayBuffer.isView(good)
            ? [...NOT_ARRAYS, good.slice(1), good.slice(0, 0), good.constructor.of(...good, 0)]
            : [...NOT_NUMBERS, -1, Infinity];
          for (holder[key] of values) expect(() => use(setup)).toThrow();
          holder[key] = good;
        }
      }
      // A list of cells, which may have any length.
      for (const firstSeaEdge of water ? [...NOT_ARRAYS, Int32Array.of(-1), Int32Array.of(29)] : [])
        expect(() => use({ ...setup, water: { ...water, firstSeaEdge } })).toThrow();
      for (const value of NOT_ARRAYS.slice(1))
        expect(() => use({ ...setup, water: value })).toThrow();
      expect(() => use({ ...setup, solver: { ...setup.solver, eliminated: 3 } })).toThrow(
        /eliminated/,
      );
    },
  );

  test.each([
    ['a neighbour beyond the end', (mesh) => (mesh.neighbour[1] = 1e9)],
    ['a negative neighbour', (mesh) => (mesh.neighbour[1] = -1)],
    ['a one-way edge', (mesh) => (mesh.neighbour[1] = 9)],
    ['an uneven edge', (mesh) => (mesh.transmissibility[1] *= 2)],
    ['an edge of no number', (mesh) => mesh.transmissibility.fill(NaN)],
    ['no area', (mesh) => (mesh.area[3] = 0)],
    ['a shared site', (mesh) => (mesh.site[1] = 0)],
    ['a site off the map', (mesh) => (mesh.site[1] = 30)],
    ['tiles out of order', (mesh) => (mesh.tileStart = Int32Array.of(0, 40, 29))],
    ['a huge map', (mesh) => (mesh.columns = mesh.rows = 2 ** 31 - 1)],
  ])('refuses a mesh with %s', async (_, spoil) => {
    const setup = await goodSetup();
    spoil(setup.mesh);
    expect(() => new SurfaceKernel(setup)).toThrow(/mesh/);
  });

  test.each([
    [
      'sites that are not where the edges say',
      (mesh) => mesh.site.sort((a, b) => ((a * 7) % 30) - ((b * 7) % 30)),
    ],
    ['sites in reverse', (mesh) => mesh.site.reverse()],
    ['rows for columns', (mesh) => Object.assign(mesh, { columns: 1, rows: 30 })],
    ['a tile for each cell', (mesh) => (mesh.tileStart = Int32Array.from(Array(30).keys()))],
    ['an extreme aspect', (mesh) => (mesh.aspect = 1e300)],
    [
      'infinite edges',
      (mesh) => (mesh.transmissibility = mesh.transmissibility.map((t) => t && Infinity)),
    ],
  ])('survives a mesh with %s', async (_, spoil) => {
    for (const coupling of [undefined, ...COUPLINGS]) {
      const setup = await goodSetup(coupling);
      spoil(setup.mesh);
      expectSurvives(setup);
    }
  });

  test.each(['continental', 'marine', 'basement'])('survives extreme %s values', async (name) => {
    const setup = await goodSetup();
    for (const value of EXTREMES) expectSurvives({ ...setup, [name]: setup[name].with(1, value) });
  });

  test.each(COUPLINGS)('survives extreme settings with %s water', async (coupling) => {
    const setup = await goodSetup(coupling);
    const survives = (changes) =>
      expectSurvives({ ...setup, water: { ...setup.water, ...changes } });
    for (const name of ['continental', 'marine']) {
      for (const value of EXTREMES) survives({ [name]: setup.water[name].with(1, value) });
    }
    for (const chezy of [1e-300, 1e300]) survives({ chezy });
    for (const bits of [0x0f, 0xf0, 0xff]) survives({ border: setup.water.border.map(() => bits) });
    for (const slopeExponent of [1, 1e300]) expectSurvives({ ...setup, slopeExponent });
    for (const maxLayers of [1, 2 ** 31 - 1]) expectSurvives({ ...setup, maxLayers });
  });

  test('refuses water under the semi-implicit scheme', async () => {
    const setup = await goodSetup('implicit');
    setup.solver.scheme = 'semi-implicit';
    expect(() => new SurfaceKernel(setup)).toThrow(/semi-implicit/);
  });

  function expectSurvives(setup) {
    let kernel;
    try {
      kernel = new SurfaceKernel(setup);
    } catch (error) {
      return expect(error.message).toMatch(/mesh|diffusivit|basement/);
    }
    callAll(kernel);
    expect(kernel.inventory().deposits).toHaveLength(3);
    kernel.dispose();
  }
});

describe('the methods', () => {
  test('refuse arguments of the wrong type or out of range', async () => {
    const { kernel } = await roughKernel({ coupling: 'implicit' });
    for (const [name, args] of Object.entries(CALLS)) {
      args.forEach((_, i) => {
        for (const value of [...NOT_NUMBERS, -1, Infinity]) {
          expect(() => kernel[name](...args.with(i, value))).toThrow();
        }
      });
      expect(() => kernel[name].apply({}, args)).toThrow();
    }
    expect(() => kernel.readColumns(Int32Array.of(29))).toThrow();
    expect(() => kernel.setSlopes(SURFACE.slice(1), SURFACE)).toThrow();
    expect(() => kernel.setSlopes(SURFACE, SURFACE.slice(1))).toThrow();
    expect(Number.isFinite(kernel.evaluate().norm)).toBe(true);
  });

  test('of the water refuse a kernel that has none', async () => {
    const { kernel } = await roughKernel();
    for (const [name, args] of Object.entries(WATER_CALLS))
      expect(() => kernel[name](...args)).toThrow(/no water/);
  });

  test.each([undefined, ...COUPLINGS])(
    'survive being called first, in any order (water: %s)',
    async (coupling) => {
      for (const name of Object.keys(CALLS)) {
        const kernel = new SurfaceKernel(await goodSetup(coupling));
        callAll(kernel, [name, ...Object.keys(CALLS).reverse()]);
        expect(kernel.inventory().deposits).toHaveLength(3);
      }
    },
  );

  test.each([undefined, ...COUPLINGS])(
    'survive extreme steps, ramps and slopes (water: %s)',
    async (coupling) => {
      for (const size of [5e-324, 1e-308, 1e-300, 1e300, Number.MAX_VALUE]) {
        for (const args of [
          [Math.max(size, 1e-308), 1, 1],
          [1, size, 1],
          [1, 1, 0],
        ]) {
          const { kernel } = await roughKernel({ coupling, solver: { maxLinearIterations: 10 } });
          kernel.beginStep(...args);
          kernel.setSlopes(SURFACE.with(3, size), SURFACE.with(9, size));
          callAll(kernel, Object.keys(CALLS).slice(2));
          expect(kernel.inventory().deposits).toHaveLength(3);
        }
      }
    },
  );

  test.each([
    ...LINEAR.map((linear) => [linear, undefined, ARRAYS]),
    ...LINEAR.map((linear) => [linear, 'implicit', ['head', 'change']]),
    ...COUPLINGS.map((coupling) => ['bgs-amg', coupling, ['origin', ...WATER_ARRAYS]]),
  ])(
    'survive extreme values in the arrays with %s (water: %s)',
    async (linear, coupling, names) => {
      const setup = await goodSetup(coupling);
      for (const name of names) {
        for (const value of EXTREMES) {
          for (const end of [8, undefined]) {
            const arrays = { ...setup.arrays, ...copies(setup.arrays, ARRAYS) };
            const water = coupling && {
              ...setup.water,
              arrays: copies(setup.water.arrays, WATER_ARRAYS),
            };
            const kernel = new SurfaceKernel({
              ...setup,
              arrays,
              water,
              solver: { ...setup.solver, linear },
            });
            // A sweep mends the unknowns, so they are spoilt again before each call.
            for (const call of Object.keys(water ? CALLS : DRY_CALLS)) {
              (arrays[name] ?? water.arrays[name]).fill(value, end ? 7 : 0, end);
              callAll(kernel, [call]);
            }
            expect(kernel.inventory().deposits).toHaveLength(3);
            kernel.dispose();
          }
        }
      }
    },
  );

  test('survive NaN across tiles and threads, and never call it balanced', async () => {
    const { kernel, arrays } = await roughKernel({
      nx: 40,
      ny: 35,
      threads: 3,
      solver: { maxLinearIterations: 10 },
    });
    for (let cell = 0; cell < arrays.origin.length; cell += 11) arrays.origin[cell] = NaN;
    expect(kernel.evaluate().largest).toBe(Infinity);
    callAll(kernel);
    kernel.dispose();
  });

  test.each(COUPLINGS)(
    'survive NaN in %s water across tiles and threads, and never call it balanced',
    async (coupling) => {
      const { kernel, water } = await roughKernel({
        nx: 40,
        ny: 35,
        threads: 3,
        coupling,
        solver: { maxLinearIterations: 10 },
      });
      for (let cell = 0; cell < water.head.length; cell += 11) water.recharge[cell] = NaN;
      expect(kernel.sweepWater(0).largest).toBe(Infinity);
      expect(kernel.evaluate().largest === Infinity).toBe(coupling === 'implicit');
      callAll(kernel);
      kernel.dispose();
    },
  );

  test.each([...ARRAYS, ...WATER_ARRAYS])('refuse a detached %s', async (name) => {
    const { kernel, arrays, water } = await roughKernel({ coupling: 'sequential' });
    callAll(kernel);
    detach(arrays[name] ?? water[name]);
    for (const [call, args] of Object.entries(CALLS))
      expect(() => kernel[call](...args)).toThrow(name);
  });

  test('refuse to work after dispose', async () => {
    const { kernel } = await roughKernel();
    callAll(kernel);
    kernel.dispose();
    kernel.dispose();
    for (const [name, args] of Object.entries(CALLS))
      expect(() => kernel[name](...args)).toThrow(/disposed/);
  });
});

describe('writeColumns', () => {
  const cells = Int32Array.of(0, 1, 2);

  test('refuses malformed columns, and keeps the old ones', async () => {
    const { kernel } = await roughKernel();
    const good = kernel.readColumns(cells);
    const spoilt = [
      ...Object.entries(good).flatMap(([key, array]) =>
        [...NOT_ARRAYS, array.slice(1)].map((value) => ({ [key]: value })),
      ),
      { start: good.start.with(1, 2 ** 32 - 1) },
      { start: good.start.toReversed() },
    ];
    for (const changes of spoilt)
      expect(() => kernel.writeColumns(cells, { ...good, ...changes })).toThrow();
    expect(() => kernel.writeColumns(Int32Array.of(2, 1, 29), good)).toThrow();
    expect(kernel.readColumns(cells)).toEqual(good);
  });

  test('survives extreme beds', async () => {
    for (const value of EXTREMES) {
      const { kernel } = await roughKernel({ solver: { maxLinearIterations: 10 } });
      const columns = kernel.readColumns(cells);
      columns.solids.fill(value);
      try {
        kernel.writeColumns(cells, columns);
      } catch (error) {
        expect(error.message).toMatch(/column|bed/);
      }
      callAll(kernel);
      expect(kernel.readColumns(cells).start).toHaveLength(4);
    }
  });

  test.each([
    ['disposes of the kernel', (kernel) => kernel.dispose()],
    ['detaches an array', (_, columns) => detach(columns.solids)],
  ])('refuses a getter that %s', async (_, interfere) => {
    const { kernel } = await roughKernel();
    const columns = kernel.readColumns(cells);
    const changing = {
      ...columns,
      get basementEroded() {
        interfere(kernel, columns);
        return columns.basementEroded;
      },
    };
    expect(thrownBy(() => kernel.writeColumns(cells, changing)).message).toMatch(/disposed|column/);
  });
});
