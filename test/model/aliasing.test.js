// Steps that are too long for a curve: the note, averaging, and steps that follow a tolerance.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { defineModel, loadModel, run, runEnsemble, Simulation } from '../../dist/index.js';
import { aliasingOf } from '../../dist/model/aliasing.js';
import { valueAt } from '../../dist/model/curve.js';
import { StepEnds } from '../../dist/model/step-ends.js';
import { loadStudy } from '../../dist/study/study.js';
import { clinoform, writeModel } from '../run/basin.js';
import { fingerprint } from './fingerprint.js';
import { refusal, scratchFolders } from './fixtures.js';

const scratch = scratchFolders();
const sinusoid = (period, amplitude) => ({
  period: `${period} ky`,
  amplitude: `${amplitude} m`,
  peak: '0 ka',
});
const SHELF = {
  grid: { cellSize: '2 km', width: '40 km', height: '2 km' },
  time: { start: '2 Ma', end: '0 Ma', step: '100 ky' },
  topography: '-60 m',
  seaLevel: { sinusoids: [sinusoid(100, 50)] },
  lithologies: { sand: { diffusivity: { continental: '5 km2/ky', marine: '0.01 km2/ky' } } },
  sources: [{ side: 'west', rate: '1 km3/My' }],
};
const shelf = (set) => defineModel(SHELF, { set });
const notesAt = async (seaLevel, step, more) =>
  (await shelf({ seaLevel, 'time.step': step, ...more })).notes;

const sum = (cycles) => (years) =>
  cycles.reduce((z, [ky, height]) => z + height * Math.cos((2e-3 * Math.PI * years) / ky), 0);
const table = (at, every = 2) => ({
  points: Array.from({ length: 2000 / every + 1 }, (_, n) => [n * every, at(-1e3 * n * every)]),
  timeUnit: 'ka',
  unit: 'm',
});
const FORMS = {
  sinusoids: (cycles) => ({ sinusoids: cycles.map((cycle) => sinusoid(...cycle)) }),
  'a table': (cycles) => table(sum(cycles)),
  'a function': sum,
};

function stepped(model) {
  const simulation = new Simulation(model, { threads: 1 });
  simulation.runUntil();
  return simulation.strata();
}

test('validate, run and studies say that a cycle at the step vanishes', async () => {
  const expected = /^seaLevel: .*sampled range is 0 m, and the true range 100 m.*step of 10 ky/;
  const folder = scratch();
  const file = writeModel(folder, SHELF);
  for (const command of ['validate', 'run']) {
    const { stdout } = await clinoform([command, file, '--json'], folder);
    expect(JSON.parse(stdout).notes).toEqual([expect.stringMatching(expected)]);
  }
  expect((await run(SHELF)).notes).toEqual([expect.stringMatching(expected)]);
  const study = await loadStudy({
    model: SHELF,
    parameters: { slopeExponent: { min: 2, max: 3 } },
  });
  expect(study.notes).toEqual([expect.stringMatching(expected)]);
});

describe.each(Object.entries(FORMS))('%s', (_, form) => {
  test.each([
    ['a cycle at the step', '100 ky', [[100, 50]]],
    ['a false cycle of the whole range', '90 ky', [[100, 50]]],
    ['samples on every peak and trough', '50 ky', [[100, 50]]],
    // prettier-ignore
    ['a small cycle on a large one', '20 ky', [[1000, 100], [20, 8]]],
  ])('has a note for %s, and none at the step that it advises', async (_, step, cycles) => {
    const [note] = await notesAt(form(cycles), step);
    const [, advised] = /time\.step of ([^,]+),/.exec(note);
    expect(cycles.at(-1)[0] / parseFloat(advised)).toBe(10);
    expect(await notesAt(form(cycles), advised)).toEqual([]);
  });

  test.each([
    ['six steps to a cycle', '17 ky', [[100, 50]]],
    // prettier-ignore
    ['a wiggle on a resolved cycle', '20 ky', [[400, 50], [20, 1]]],
    ['a wiggle alone', '20 ky', [[20, 0.1]]],
  ])('has no note for %s', async (_, step, cycles) => {
    expect(await notesAt(form(cycles), step)).toEqual([]);
  });

  test('is seen by steps that follow a tolerance', async () => {
    const set = { seaLevel: form([[100, 50]]), 'time.tolerance': '20 m' };
    const { times, seaLevels } = stepped(await shelf(set));
    for (let cycle = 1; cycle < 20; cycle++) {
      const levels = seaLevels.filter((_, n) => Math.ceil(-times[n] / 1e5 - 0.25) === cycle);
      expect(Math.max(...levels) - Math.min(...levels)).toBeGreaterThan(98);
    }
  });
});

test('five steps to a cycle have no note, wherever in it the run starts', async () => {
  for (let phase = 0; phase < 360; phase += 15) {
    const sinusoids = [{ period: '100 ky', amplitude: '50 m', phase }];
    expect(await notesAt({ sinusoids }, '19.7 ky')).toEqual([]);
  }
});

test('the note gives the period of a false cycle', async () => {
  expect((await notesAt(SHELF.seaLevel, '90 ky'))[0]).toMatch('a false one of 900 ky');
});

test('a jump, and a zigzag with a row at each step, hide nothing', async () => {
  const [jump, zigzag] = [
    table((years) => (years < -1.05e6 ? 0 : 80)),
    table(sum([[200, 50]]), 100),
  ];
  expect([await notesAt(jump, '100 ky'), await notesAt(zigzag, '100 ky')]).toEqual([[], []]);
});

test('one brief fall is missed by long steps, but not by short first ones', async () => {
  const fall = table((years) => Math.min(Math.abs(years + 1.98e6) / 200 - 50, 0));
  expect((await notesAt(fall, '100 ky'))[0]).toMatch('They miss 50 m');
  expect(await notesAt(fall, '100 ky', { 'time.firstStep': '0.1 ky' })).toEqual([]);
});

test('a curve of a million rows is judged whole', () => {
  const times = new Float64Array(1e6 + 1).map((_, n) => n);
  const values = times.map((time, n) => 50 * Math.sin(time / 2e4) + (n % 2));
  const ends = StepEnds.growing({ start: 0, end: 1e6, step: 5000 });
  const judge = () => aliasingOf({ kind: 'table', times, values }, ends, { dx: 1e3, dy: 1e3 });
  expect(judge()).toBeUndefined();
  values[777_777] -= 40;
  expect(judge().worst.missed).toBeGreaterThan(35);
});

test('averaged steps take the mean level, and build what a steady sea would', async () => {
  const model = await shelf({ seaLevelSampling: 'mean' });
  const [averaged, steady] = [stepped(model), stepped(await shelf({ seaLevel: '0 m' }))];
  expect(model.notes).toEqual([]);
  expect(Math.max(...averaged.seaLevels.subarray(1).map(Math.abs))).toBeLessThan(1e-9);
  expect(averaged.thickness()[0]).toBeCloseTo(steady.thickness()[0], 2);
  const [note] = await notesAt(SHELF.seaLevel, '66 ky', { seaLevelSampling: 'mean' });
  expect(note).toMatch(/even when averaged.*false one of 194 ky/);
  expect(fingerprint(await shelf({ seaLevelSampling: 'end' }))).toBe(fingerprint(await shelf()));
});

test('steps that follow a tolerance see cycles of supply', async () => {
  const rate = { mean: '1 km3/My', sinusoids: [{ period: '100 ky', amplitude: '1 km3/My' }] };
  const set = { seaLevel: '500 m', 'sources.0.rate': rate, 'time.tolerance': '2 m' };
  const { times } = stepped(await shelf(set));
  expect(Math.max(...times.subarray(1).map((time, n) => time - times[n]))).toBeLessThan(25_001);
});

test('cycles that no allowed number of steps could land on have a note', async () => {
  const set = { 'time.tolerance': '1 m', 'limits.steps': 50 };
  expect((await shelf(set)).notes).toEqual([expect.stringMatching(/^seaLevel: .*limits\.steps/)]);
});

describe('shift', () => {
  const folder = scratch({ 'sea.csv': 'age (Ma),level (ft)\n0,100\n2,0\n' });
  const file = join(folder, 'sea.csv');

  test.each([
    [{ file }, 30.48],
    [table(() => 7, 1000), 7],
    [SHELF.seaLevel, 50],
    [{ mean: '7 m' }, 7],
  ])('is added to a curve, as a study adds it, after any factor (%#)', async (curve, today) => {
    const seaLevel = { ...curve, shift: '-0.02 km' };
    expect(valueAt((await shelf({ seaLevel })).seaLevel, 0)).toBeCloseTo(today - 20, 9);
    const study = await loadStudy({
      model: { ...SHELF, seaLevel },
      parameters: { 'seaLevel.shift': { min: '-50 m', max: '50 m' } },
    });
    expect(study.start).toEqual([-20]);
    expect(valueAt((await study.modelAt([5])).seaLevel, 0)).toBeCloseTo(today + 5, 9);
    const scaled = await loadStudy({
      model: { ...SHELF, seaLevel },
      parameters: { 'seaLevel.factor': { min: 0, max: 3 } },
    });
    expect(valueAt((await scaled.modelAt([2])).seaLevel, 0)).toBeCloseTo(2 * today - 20, 9);
  });

  test('is in the unit of its curve, and may not make a rate negative', async () => {
    const points = { points: [['0 Ma', '1 km3/My']], hold: true };
    const cycles = { mean: '1 km3/My', sinusoids: [] };
    for (const curve of [points, cycles, { mean: '1 km3/My' }]) {
      const shifted = (shift) => shelf({ 'sources.0.rate': { ...curve, shift } });
      expect(valueAt((await shifted('-400 m3/yr')).sources[0].rate, 0)).toBeCloseTo(600, 9);
      expect((await refusal(shifted('-2 km3/My'))).message).toMatch('-1000 m3/yr');
      expect((await refusal(shifted('2 m'))).place.key).toBe('sources.0.rate.shift');
    }
  });
});

describe('a study', () => {
  const PERIOD = 'seaLevel.sinusoids.0.period';
  async function notesOf(period, more) {
    const notices = [];
    const study = {
      model: { ...SHELF, seaLevel: { sinusoids: [{ period, amplitude: '30 m' }] } },
      parameters: { [PERIOD]: { min: '10 ky', max: '2000 ky' } },
      design: { type: 'grid', levels: { [PERIOD]: ['2000 ky', '100 ky', '41 ky'] } },
      ...more,
    };
    const onNotice = (text) => notices.push(text);
    const { warnings } = await runEnsemble(study, { workers: 1, onNotice });
    return [notices, warnings].map((all) => all.filter((text) => text.includes('do not resolve')));
  }

  test.each([
    ['on a pool', {}],
    ['beside the caller', { set: { 'sources.0.rate': () => 1000 } }],
  ])('counts the runs whose parameters hide the curve, %s', async (_, more) => {
    expect(await notesOf('2000 ky', more)).toEqual([
      [],
      [expect.stringMatching(/^2 of 3 runs .* of run 1: seaLevel: Steps of 100 ky/)],
    ]);
  });

  test('says once that its own model hides the curve', async () => {
    expect(await notesOf('100 ky')).toEqual([[expect.stringMatching(/^seaLevel: /)], []]);
  });
});

test('--set gives a shift, or any other key, to a file that is named alone', async () => {
  const folder = scratch();
  writeFileSync(join(folder, 'sea.csv'), 'age (Ma),level (m)\n9,4\n0,4\n');
  const file = writeModel(folder, { ...SHELF, seaLevel: 'sea.csv' });
  const { seaLevel } = await loadModel(file, { set: { 'seaLevel.shift': '-20 m' } });
  expect(valueAt(seaLevel, 0)).toBe(-16);
});

test.each([
  ['4 m', -16],
  [undefined, -20],
])('--set gives a shift to the constant curve %s', async (seaLevel, value) => {
  const model = await defineModel({ ...SHELF, seaLevel }, { set: { 'seaLevel.shift': '-20 m' } });
  expect(model.seaLevel).toEqual({ kind: 'constant', value });
});
