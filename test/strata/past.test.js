// The record of the steps, against what a simulation showed as it went.
import { join } from 'node:path';

import { joinMaps, splitMaps } from '../../dist/dataset/strata/step-record.js';
import { defineModel, readResult, run, Simulation } from '../../dist/index.js';
import { everything } from '../processes/models.js';
import { basin, largestGap, hillyBasin, scratchFolders, wetBasin } from '../run/basin.js';

const folder = scratchFolders()();
/** In metres. The record has single precision, and beds of up to 100 m. */
const RECORDED = 1e-4;
const sum = (values) => values.reduce((total, value) => total + value, 0);
const cellsOf = ({ surface }) => [...surface.keys()].filter((cell) => !Number.isNaN(surface[cell]));

/** Metres of solids by cell, layer and lithology. */
function solidsOf({ columns, lithologies, surface, times }) {
  const count = lithologies.length;
  const table = new Float64Array(surface.length * times.length * count);
  surface.forEach((_, cell) => {
    for (let bed = columns.start[cell]; bed < columns.start[cell + 1]; bed++) {
      if (columns.layer[bed] < 0) continue;
      const solids = columns.solids.subarray(bed * count, (bed + 1) * count);
      table.set(solids, (cell * times.length + columns.layer[bed]) * count);
    }
  });
  return table;
}

const turning = [
  { time: '200 ka', map: '100 m/My' },
  { time: '95 ka', map: '-150 m/My' },
  { time: '0 ka', map: '50 m/My' },
];

describe.each([
  ['a delta', basin()],
  ['a hilly basin that sinks and rises', hillyBasin({ subsidence: turning })],
  ['a basin with a river', wetBasin(undefined, { maxLayers: undefined })],
])('the past of %s', (name, definition) => {
  let result, strata;
  /** The strata at the start and after each step, from a run of their own. */
  const seen = [];
  beforeAll(async () => {
    const model = await defineModel(definition);
    result = await run(model, { threads: 1, out: join(folder, `${name}.nc`) });
    ({ strata } = result);
    const simulation = new Simulation(model, { threads: 1 });
    for (seen.push(simulation.strata()); !simulation.done; seen.push(simulation.strata())) {
      simulation.step();
    }
  });

  test('at each time is the run stopped at that time', () => {
    expect(seen).toHaveLength(strata.times.length);
    // Backward too, since the ground is remembered from one question to the next.
    for (const n of [...seen.keys(), 7, 3]) {
      const then = strata.at(strata.times[n] + (n < 7 ? 1 : 0));
      expect([then.times, then.seaLevels]).toEqual([seen[n].times, seen[n].seaLevels]);
      expect(largestGap(then.surface, seen[n].surface)).toBeLessThan(RECORDED);
      expect(largestGap(solidsOf(then), solidsOf(seen[n]))).toBeLessThan(RECORDED);
    }
  });

  test('has all that was laid either preserved or eroded', () => {
    const thickness = strata.thickness();
    const maps = seen.map((then) => then.thickness());
    let lost = 0;
    for (const cell of cellsOf(strata)) {
      const { laid, eroded, preserved } = strata.past.eventsOf(cell);
      const gains = laid.map((_, n) => maps[n + 1][cell] - maps[n][cell]);
      const recorded = laid.map((metres, n) => metres - eroded[n]);
      expect(largestGap(recorded, gains)).toBeLessThan(RECORDED);
      expect(sum(preserved)).toBeCloseTo(thickness[cell], 9);
      expect(sum(preserved) + sum(eroded)).toBeCloseTo(sum(laid), 9);
      lost += sum(eroded);
    }
    expect(lost).toBeGreaterThan(10);
  });

  test('has the volumes of the deposits at each step', () => {
    const { dx, dy } = strata.grid;
    for (const lithology of strata.lithologies) {
      const depths = seen.map((then) => sum(then.thickness({ lithology }).map((of) => of || 0)));
      const recorded = result.massHistory(lithology).deposited.map((volume) => volume / (dx * dy));
      expect(largestGap(recorded, depths.slice(1))).toBeLessThan(1e-8);
    }
  });

  test('has the setting in which each bed was laid', () => {
    const [saved, cell] = [2, 3 * 12 + 2];
    const layer = strata.times.indexOf(result.times[saved]) - 1;
    const ground = result.elevation[saved];
    const setting = strata.past.settingsOf(cell)(layer).end;
    const rise = (offset) => (ground[cell + offset] - ground[cell - offset]) / 2000;
    expect(setting.elevation).toBeCloseTo(ground[cell] - 5, 4);
    expect(setting.waterDepth).toBeCloseTo(result.waterDepth(saved)[cell], 4);
    expect(setting.slope / Math.hypot(rise(1), rise(12))).toBeCloseTo(1, 4);
    expect(setting.discharge / 1e5).toBeCloseTo(result.discharge(saved)[cell] / 1e5, 5);
  });

  test('is the same when read from a file', async () => {
    const read = await readResult(join(folder, `${name}.nc`));
    for (const time of ['200 ka', '120 ka', '40 ka']) {
      const [stored, kept] = [read.strata.at(time), strata.at(time)];
      expect(largestGap(stored.surface, kept.surface)).toBe(0);
      expect(largestGap(solidsOf(stored), solidsOf(kept))).toBeLessThan(1e-10);
      expect(largestGap(stored.bedFacies().codes, kept.bedFacies().codes)).toBe(0);
    }
    expect(read.massHistory('mud')).toEqual(result.massHistory('mud'));
    expect(largestGap(read.limiter(3), result.limiter(3))).toBe(0);
  });
});

test('the past of a compacting, flexing basin is the run stopped then', async () => {
  const simulation = new Simulation(await defineModel(everything(12, { ny: 2 })), { threads: 1 });
  const seen = [];
  while (!simulation.done) {
    simulation.step();
    seen.push(simulation.strata());
  }
  for (const stopped of seen) {
    const then = seen.at(-1).at(stopped.times.at(-1));
    expect(largestGap(solidsOf(then), solidsOf(stopped))).toBeLessThan(RECORDED);
    expect(largestGap(then.thickness(), stopped.thickness())).toBeLessThan(RECORDED);
    expect(largestGap(then.surface, stopped.surface)).toBeLessThan(RECORDED);
  }
});

test('maps that follow each other in memory are joined, and no others', () => {
  const [page, other] = [Float32Array.of(1, 2, 3, 4, 5, 6, 7, 8), Float32Array.of(9, 10)];
  const [a, b, , d] = splitMaps([page], 2);
  const joined = joinMaps([a, b, d, other]);
  expect(joined.map((values) => [...values])).toEqual([
    [1, 2, 3, 4],
    [7, 8],
    [9, 10],
  ]);
  expect(splitMaps(joined, 2)).toEqual([a, b, d, other]);
});
