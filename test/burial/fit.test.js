// The floor that overpressure moves, and the fit of the solids that puts it back.
import { join } from 'node:path';

import { bury, readBurial, run } from '../../dist/index.js';
import { fitSolids, judgeFit } from '../../dist/simulators/burial/fit.js';
import { fitNote } from '../../dist/simulators/burial/horizons.js';
import { basin, hillyBasin, largestGap, rejection, scratchFolders } from '../run/basin.js';
import { expectBalanced, gridOf, rock } from './rocks.js';

const scratch = scratchFolders();
const shale = { porosity: 'shale', permeability: { scale: '0.0001 mD', anisotropy: 0.1 } };
const COLUMN = {
  grid: gridOf(1),
  time: { start: '8 Ma', end: '0 Ma', step: '200 ky' },
  topography: '-2500 m',
  lithologies: { shale: { diffusivity: '1 m2/yr', ...shale } },
  sources: [{ side: 'west', rate: '0.16 km3/My' }],
};
const STACK = {
  grid: gridOf(3),
  lithologies: { shale, sand: { porosity: 'sand', permeability: { scale: '100 mD' } } },
  horizons: [
    { age: '1 Ma', elevation: { values: [-100, -100, NaN] }, lithology: 'shale' },
    { age: '5 Ma', elevation: { values: [-1500, -1900, 0] }, lithology: 'sand' },
    { age: '9 Ma', elevation: { values: [-2400, -1900, 0] } },
  ],
  end: '0 Ma',
};
const WELL = { x: 500, y: 500 };

/** Map of the elevation of the base of a layer. */
function baseOf(burial, layer) {
  const base = burial.elevation.at(-1).slice();
  burial.field('thickness').forEach((thickness, cell) => {
    if (cell >= layer * base.length) base[cell % base.length] -= thickness || 0;
  });
  return base;
}

test('a note gives how far the floor lies below that of the run, and a fit puts it back', async () => {
  const from = await run(COLUMN);
  const [plain, fitted] = [await bury(COLUMN, { from }), await bury(COLUMN, { from, fit: true })];
  const { base } = from.strata.well(WELL);
  expect(plain.floorShift).toBeCloseTo(base - plain.well(WELL).base, 2);
  expect(Math.abs(plain.floorShift - 1264)).toBeLessThan(10);
  expect(plain.notes).toEqual([
    expect.stringMatching(`${Math.round(plain.floorShift)} m thicker than its run.*--fit`),
  ]);
  expect(Math.abs(fitted.well(WELL).base - base)).toBeLessThan(0.21);
  const solids = fitted.solidsBalance.stored / plain.solidsBalance.stored;
  expect(fitted.fit).toMatchObject({
    converged: true,
    solidsChange: expect.closeTo(solids - 1, 9),
  });
  expect(fitted.notes).toEqual([
    expect.stringMatching(/fitted to the run's tops.* 3\d.*% less solids/),
  ]);
  expectBalanced(fitted);
});

test('every top of an eroded basin is honoured', async () => {
  const { sand, mud } = basin().lithologies;
  const model = hillyBasin({
    lithologies: {
      sand: { ...sand, ...rock(2650, 0.4, 0.3, 1e-7) },
      mud: { ...mud, ...rock(2700, 0.6, 1, 1e-7, 0.1) },
    },
  });
  const from = await run(model);
  const burial = await bury(model, { from, layers: 5, fit: true });
  const gaps = [0, 1, 2, 3, 4].map((layer) =>
    largestGap(baseOf(burial, layer), from.strata.horizon(burial.layerTimes[layer])),
  );
  expect(burial.fit.misfit).toBeCloseTo(Math.max(...gaps), 6);
  expect(burial.fit.misfit).toBeLessThan(
    Math.min(1e-4 * burial.maxThickness, burial.fit.misfitBefore / 100),
  );
  expect(burial.solidsBalance.eroded).toBeGreaterThan(0);
  expectBalanced(burial);
});

test('the horizons of a stack are honoured, also after resuming', async () => {
  const burial = await bury({ ...STACK, fit: true }, { layers: 12 });
  expect(burial.fit.misfitBefore).toBeGreaterThan(100);
  const topSand = burial.layerTimes.indexOf(-5e6);
  expect(largestGap(baseOf(burial, topSand), [-1500, -1900, NaN])).toBeLessThan(0.23);
  expect(largestGap(baseOf(burial, 0), [-2400, -1900, NaN])).toBeLessThan(0.23);
  expectBalanced(burial);

  const out = join(scratch(), 'burial.nc');
  const options = { layers: 40, step: '20 ky', fit: true, out, resume: true };
  const controller = new AbortController();
  const onProgress = () => controller.abort();
  await rejection(bury(STACK, { ...options, signal: controller.signal, onProgress }));
  const resumed = await bury(STACK, options);
  expect(resumed.statistics.resumedFromStep).toBeGreaterThan(0);
  expect(resumed.fit.converged).toBe(true);
  expect((await readBurial(out)).fit).toEqual(resumed.fit);
});

test('a fit that cannot converge keeps its closest pass, and says so', () => {
  const unit = { first: 0, end: 1, thickness: Float64Array.of(100) };
  const prepared = {
    materials: { lithologies: [{}] },
    layerTimes: [0, 1],
    history: { stages: [], deposited: 50, eroded: 0 },
    basin: unit,
    units: [unit],
  };
  const buried = [200, 125];
  const fitted = fitSolids(prepared, () => [buried.shift() ?? 140]);
  const fit = judgeFit(prepared, fitted, [125], 25);
  expect(fit).toMatchObject({ converged: false, misfit: 25, leastFactor: 0.5 });
  expect(fitNote(fit, true)).toMatch(
    'did not converge in 20 passes: the horizons are still up to 25 m out',
  );
});

test("a note says when a stack's steps miss its sea level", async () => {
  const seaLevel = { sinusoids: [{ period: '100 ky', amplitude: '50 m' }] };
  const { notes } = await bury({ ...STACK, seaLevel }, { layers: 12 });
  expect(notes[0]).toMatch(/^seaLevel: .*do not resolve.*step of 10 ky/);
});
