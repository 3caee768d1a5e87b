// `check` and its command: what they measure, on models of every shape.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { check, defineModel, run } from '../../dist/index.js';
import { StepError } from '../../dist/numerics/richardson.js';
import { compareBasins } from '../../dist/simulators/surface/convergence/compare.js';
import {
  shorelineDistance,
  shorelineOf,
} from '../../dist/simulators/surface/convergence/shoreline.js';
import { clinoform, rejection, scratchFolders, writeModel } from '../run/basin.js';
import { delta, relativeChange } from './models.js';

const scratch = scratchFolders();
const gridOf = (nx, ny, size) => ({ nx, ny, dx: size, dy: size, x0: 0, y0: 0 });
const mapOf = ({ nx, ny, dx, dy }, at) =>
  new Float64Array(nx * ny).map((_, n) =>
    at(((n % nx) + 0.5) * dx, (Math.floor(n / nx) + 0.5) * dy),
  );

test('the change with the step is that between two runs, and a section keeps its one row', async () => {
  const reports = [];
  const found = await check(delta(), { onProgress: (progress) => reports.push(progress) });
  const [own, halved] = [
    await run(delta()),
    await run(await defineModel(delta(), { set: { 'time.step': '50 ky' } })),
  ].map(({ strata }) => strata.thickness());
  expect(found.step.thickness).toBeCloseTo(relativeChange(own, halved), 12);
  expect(found).toMatchObject({
    model: { step: 1e5, steps: 8 },
    step: { step: 5e4, steps: 16 },
    grid: { nx: 10, ny: 1, dx: 4000, dy: 2000, steps: 8 },
    notes: [],
  });
  expect(Math.min(found.step.composition, found.step.shoreline)).toBeGreaterThan(0);
  const fractions = reports.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(reports.at(-1)).toMatchObject({ run: 'other grid', fraction: 1 });
});

test('shorelines are apart by their true distance, across grids', () => {
  const [fine, coarse] = [gridOf(21, 12, 100), { ...gridOf(11, 6, 200), dx: 2100 / 11 }];
  const at = (grid, x0) =>
    shorelineOf(
      grid,
      mapOf(grid, (x) => x0 - x),
      5,
    );
  expect(shorelineDistance(at(fine, 1000), at(coarse, 1030))).toBeCloseTo(30, 9);
  expect(shorelineDistance(at(fine, 1000), at(coarse, 1e4))).toBeNull();
});

test('a column that turns from 50% to 60% sand has changed by 10%', () => {
  const basin = (grid, sand) => {
    const thickness = mapOf(grid, () => 10);
    const parts = [sand, 1 - sand].map((share) => thickness.map((own) => share * own));
    return { grid, thickness, parts, rise: thickness, shoreline: [] };
  };
  const moved = compareBasins(basin(gridOf(3, 3, 2), 0.5), basin(gridOf(2, 2, 3), 0.6));
  expect([moved.composition, moved.thickness]).toEqual([0.1, 0].map((n) => expect.closeTo(n, 12)));
});

test('an error that goes as the step is recovered, and one that does not fall has no estimate', () => {
  const error = StepError.estimate({ wholeToHalf: 4, halfToQuarter: 2, wholeToQuarter: 6 }, 1, 0);
  for (const share of [1, 0.7, 0.3, 0.01]) expect(error.at(share)).toBeCloseTo(8 * share, 12);
  const steady = { wholeToHalf: 4, halfToQuarter: 4, wholeToQuarter: 8 };
  expect(StepError.estimate(steady, 1, 1)).toBeUndefined();
});

test.each([
  ['grow', { firstStep: '5 ky' }],
  ['follow a tolerance', { step: undefined, tolerance: '3 m' }],
  ['are longer than the run', { step: '5 My' }],
])('steps that %s are halved too', async (_, time) => {
  const { model, step } = await check(delta({ time: { ...delta().time, ...time } }));
  expect(step.steps / model.steps).toBeGreaterThan(1.6);
  expect(step.steps / model.steps).toBeLessThan(2.6);
});

describe('a map of 9 × 9 cells with a corner of no data', () => {
  const grid = gridOf(9, 9, 1000);
  const ground = (x, y) => (x > 6000 && y > 6000 ? NaN : 20 - x / 100);
  const onMap = (changes) =>
    delta({
      grid: { cellSize: '1 km', width: '9 km', height: '9 km' },
      time: { start: '0 ky', end: '20 ky', step: '10 ky' },
      topography: mapOf(grid, ground),
      subsidence: { values: [...mapOf(grid, (x) => x / 10)], unit: 'm/My' },
      ...changes,
    });

  test('is resampled, with its other inline maps', async () => {
    const still = { sand: { diffusivity: '0 m2/yr' } };
    const subsidence = { values: [...mapOf(grid, (x, y) => 0 * ground(x, y) + 100)], unit: 'm/My' };
    const found = await check(onMap({ lithologies: still, sources: [], subsidence }));
    expect(found.grid).toMatchObject({ nx: 5, ny: 5, dx: 1800, thickness: 0, composition: null });
    expect(found.grid.elevation).toBeLessThan(1e-12);
    expect(found.grid.shoreline).toBeLessThan(100);
    expect(found.recommended).toMatchObject({ measure: 'elevation', set: {} });
  });

  test('is refined if larger cells would leave a point source outside', async () => {
    const sources = [{ ...delta().sources[0], side: undefined, at: { x: '5.9 km', y: '8.5 km' } }];
    const found = await check(onMap({ sources }));
    expect(found.grid).toMatchObject({ nx: 18, ny: 18 });
    expect(found.notes[0]).toMatch(/cannot be put on cells of 1.8 km.*sources.0.at/);
    const error = await rejection(check(onMap({ sources }), { cellSize: '2 km' }));
    expect(error.place).toEqual({ key: 'cellSize' });
  });
});

test('one cell under the sea has no other grid and no shoreline', async () => {
  const grid = { cellSize: '40 km', width: '40 km', height: '40 km' };
  expect(await check(delta({ grid }))).toMatchObject({
    step: { shoreline: null },
    grid: null,
    notes: [expect.stringMatching(/^The grid is not checked/)],
  });
});

describe('a resolved model', () => {
  const grid = gridOf(8, 8, 1000);
  const varying = (at, unit) => ({ values: mapOf(grid, at), unit });
  const rate = (scale) => varying((x, y) => scale * (1 + (x + y) / 8000), 'm/My');
  const production = { pelagic: '20 m/My', mapFactor: varying((x) => x / 8000) };
  const definition = delta({
    grid: { cellSize: '1 km', width: '8 km', height: '8 km' },
    time: { start: '0 ky', end: '40 ky', step: '20 ky' },
    topography: mapOf(grid, (x, y) => (x > 6000 && y > 6000 ? NaN : 20 - x / 100)),
    lithologies: { ...delta().lithologies, mud: { ...delta().lithologies.mud, production } },
    substrate: [
      { thickness: varying((x) => x / 4000, 'm'), composition: { mud: 1 } },
      { composition: { sand: 1 } },
    ],
    subsidence: rate(100),
    maxErosionRate: rate(80),
    water: { rain: rate(1e5), evaporation: rate(1e4), open: [{ side: 'south' }] },
    sources: [{ ...delta().sources[0], from: '1 km', to: '4 km', rate: '9 km3/My' }],
    outlets: [{ side: 'east', type: 'open' }],
  });

  test.each([undefined, '500 m'])(
    'is checked as its definition is, on cells of %s',
    async (cellSize) => {
      const options = { cellSize, threads: 1 };
      const written = (await check(definition, options)).grid;
      const resolved = (await check(await defineModel(definition), options)).grid;
      expect(written.thickness).toBeGreaterThan(0.01);
      expect(resolved.nx).toBe(cellSize ? 16 : 4);
      for (const key of ['thickness', 'elevation', 'composition']) {
        expect(resolved[key] / written[key]).toBeCloseTo(1, 2);
      }
    },
  );

  test('refuses cells that are too many to hold', async () => {
    const error = await rejection(check(await defineModel(definition), { cellSize: '1 mm' }));
    expect(error.message).toMatch(/^cellSize: .*expected at most 4000000/);
  });
});

test('runs that agree because all miss a cycle claim no error', async () => {
  const seaLevel = { sinusoids: [{ period: '25 ky', amplitude: '30 m' }] };
  expect((await check(delta({ seaLevel }))).recommended).toMatchObject({
    presentError: null,
    error: null,
    set: { 'time.step': '2 ky' },
  });
});

test('it can be cancelled, and refuses what it cannot check', async () => {
  const controller = new AbortController();
  const onProgress = ({ run }) => run === 'half step' && controller.abort('enough');
  const stopped = await rejection(check(delta(), { signal: controller.signal, onProgress }));
  expect(stopped).toMatchObject({ code: 'ABORTED', cause: 'enough' });
  for (const options of [{ target: 2 }, { cellSize: '2 km' }, { cellSize: '2 ky' }, { out: 'a' }]) {
    expect((await rejection(check(delta(), options))).place.key).toBe(Object.keys(options)[0]);
  }
  expect((await rejection(check({ horizons: [] }))).message).toMatch('only a surface model');
});

test('the command reports in words or in JSON, and writes no file', async () => {
  const folder = scratch();
  const file = writeModel(folder, delta());
  writeFileSync(join(folder, 'model.nc'), 'mine');
  const flags = ['--set', 'time.step=200 ky', '--threads', '1', '--target', '1%'];
  const words = await clinoform(['check', file, ...flags], folder);
  const { step, recommended } = JSON.parse(
    (await clinoform(['check', file, ...flags, '--json'], folder)).stdout,
  );
  expect(step.steps).toBe(8);
  expect(words.stdout).toMatch(
    new RegExp(`thickness +${Number((100 * step.thickness).toPrecision(3))}%`),
  );
  expect(words.stdout).toMatch(`--set time.step="${recommended.set['time.step']}"`);
  expect(readdirSync(folder).sort()).toEqual(['model.json', 'model.nc']);
  expect(readFileSync(join(folder, 'model.nc'), 'utf8')).toBe('mine');
});

test('the target may be a percentage, as for the command', async () => {
  expect((await check(delta(), { target: '5%' })).recommended.target).toBeCloseTo(0.05, 12);
  expect((await rejection(check(delta(), { target: '200%' }))).place.key).toBe('target');
});
