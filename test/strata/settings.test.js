// Where and when beds were laid must hardly depend on the step, or on a cap on the layers.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { Past } from '../../dist/dataset/strata/past.js';
import { defineModel, exportResult, readResult, run, Simulation } from '../../dist/index.js';
import { largestGap, scratchFolders } from '../run/basin.js';

const folder = scratchFolders()();
const sum = (values) => values.reduce((total, value) => total + (value || 0), 0);
const FACIES = [
  { name: 'land', elevation: { min: '0 m' } },
  { name: 'shallow', elevation: { min: '-20 m' }, net: true },
  { name: 'deep' },
];
const sand = { diffusivity: { continental: '5 km2/ky', marine: '0.02 km2/ky' } };
const cycle = Array.from({ length: 101 }, (_, n) => [
  `${1000 - 10 * n} ka`,
  `${20 * (Math.cos((2 * Math.PI * n) / 100) - 1)} m`,
]);

const delta = (ky, changes) => ({
  grid: { cellSize: '1 km', width: '80 km', height: '1 km' },
  time: { start: '1 Ma', end: '0 Ma', step: `${ky} ky` },
  topography: (x) => -20 - x / 800,
  lithologies: { sand },
  sources: [{ side: 'west', rate: '5 km3/My' }],
  facies: FACIES,
  ...changes,
});
const FALL_AND_RISE = { subsidence: '30 m/My', seaLevel: { points: cycle } };

/** One cell that fills at 100 m/My from 60 m of water, and sinks at 20 m/My. */
const pit = (changes) =>
  delta(1000, {
    grid: { cellSize: '1 km', width: '1 km', height: '1 km' },
    topography: '-60 m',
    subsidence: '20 m/My',
    sources: [{ side: 'west', rate: '0.1 km3/My' }],
    ...changes,
  });
const CENTRE = { x: 500, y: 500 };

async function strataOf(definition) {
  const simulation = new Simulation(await defineModel(definition), { threads: 1 });
  simulation.runUntil();
  const strata = simulation.strata();
  simulation.dispose();
  return strata;
}

const closeTo = (values) => values.map((value) => expect.closeTo(value, 4));
const landShare = (strata) => sum(strata.thickness({ facies: 'land' })) / sum(strata.thickness());

describe('a bed that fills 60 m of water in one step', () => {
  test('is divided at the depths that it passed', async () => {
    const strata = await strataOf(pit());
    const [bed] = strata.well(CENTRE).beds;
    expect(bed.parts.map(({ facies }) => facies)).toEqual(['deep', 'shallow', 'land']);
    expect(
      bed.parts.map(({ base, top, start, environmentAtBase, environmentAtTop }) => [
        base,
        top,
        start / 1e6,
        environmentAtBase.elevation,
        environmentAtTop.waterDepth,
      ]),
    ).toEqual(
      [
        [-80, -30, -1, -60, 20],
        [-30, -5, -0.5, -20, 0],
        [-5, 20, -0.25, 0, 0],
      ].map(closeTo),
    );
    expect(bed.facies).toBe('deep');
    expect([bed.environment.elevation, bed.environment.waterDepth]).toEqual(closeTo([-20, 22.5]));
    const laid = (query) =>
      FACIES.map(({ name }) => strata.thickness({ facies: name, ...query })[0]);
    expect([laid({}), laid({ from: '600 ka', to: '300 ka' })]).toEqual(
      [
        [25, 25, 50],
        [0, 20, 10],
      ].map(closeTo),
    );
  });

  test('counts toward each facies in exports', async () => {
    const result = await run(pit(), { threads: 1 });
    const textOf = async (name, options) =>
      readFileSync((await exportResult(result, join(folder, name), options)).files[0], 'utf8');
    const map = await textOf('net.asc', { map: 'net-to-gross' });
    expect(Number(map.trim().split(/\s+/).at(-1))).toBeCloseTo(0.25, 5);
    const grid = await textOf('grid.grdecl', { layers: ['600 ka', '300 ka'] });
    const values = (keyword) =>
      new RegExp(`^${keyword}\\s+([^/]*)/`, 'm').exec(grid)[1].trim().split(/\s+/).map(Number);
    expect([values('FACIES'), values('NTG')]).toEqual([[1, 2, 3], closeTo([1 / 6, 2 / 3, 0])]);
    expect((await textOf('well.csv')).match(/land|shallow|deep/g)).toEqual([
      'land',
      'shallow',
      'deep',
    ]);
  });

  test('is one row of a table if it has one facies', async () => {
    const result = await run(pit({ facies: [{ name: 'all' }] }), { threads: 1 });
    const { files } = await exportResult(result, join(folder, 'one.csv'));
    const [header, ...rows] = readFileSync(files[0], 'utf8')
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(','));
    const wanted = ['thickness (m)', 'top age (Ma)', 'water depth (m)'].map((name) =>
      header.indexOf(name),
    );
    expect(rows.map((row) => wanted.map((n) => Number(row[n])))).toEqual([closeTo([100, 0, 22.5])]);
  });

  test('keeps only the depths of what erosion has left', async () => {
    const { data } = await strataOf(pit());
    const past = new Past(data);
    const whole = past.settingsOf(0)(0).at(1).elevation;
    expect([whole, past.settingsOf(0)(0, 25).at(1).elevation]).toEqual(closeTo([20, -40]));
  });
});

test.each([
  ['a prograding delta', { subsidence: '60 m/My' }, 0.438],
  ['a falling and rising sea', FALL_AND_RISE, 0.469],
  [
    'a delta that compacts',
    {
      subsidence: '60 m/My',
      lithologies: { sand: { ...sand, porosity: 'shale' } },
      sources: [{ side: 'west', rate: '3 km3/My' }],
    },
    0.49,
  ],
])('the share laid on land hardly depends on the step: %s', async (_, changes, converged) => {
  for (const [ky, within] of [
    [250, 0.07],
    [100, 0.025],
    [20, 0.01],
    [2, 0.005],
  ]) {
    expect(Math.abs(landShare(await strataOf(delta(ky, changes))) - converged)).toBeLessThan(
      within,
    );
  }
});

test('a front that passes within a step gives its slope to the bed below sea level alone', async () => {
  const facies = [{ name: 'steep', slope: { min: 0.009 } }, { name: 'gentle' }];
  const [long, short] = await Promise.all(
    [250, 2].map((ky) => strataOf(delta(ky, { subsidence: '60 m/My', facies }))),
  );
  const steep = (strata) => sum(strata.thickness({ facies: 'steep' }));
  expect(steep(long) / steep(short)).toBeGreaterThan(0.7);
  const { parts } = long.well({ x: 8500, y: 500 }).beds[0];
  expect(parts.map((part) => part.facies)).toEqual(['gentle', 'steep', 'gentle']);
  expect(parts[1].environmentAtTop.elevation).toBeCloseTo(0, 6);
});

describe('merged beds', () => {
  const at = { x: 8500, y: 500 };
  let free, capped;
  beforeAll(async () => {
    free = await strataOf(delta(20, FALL_AND_RISE));
    const out = join(folder, 'capped.nc');
    await run(delta(20, { ...FALL_AND_RISE, maxLayers: 4 }), { threads: 1, out });
    capped = (await readResult(out)).strata;
  });

  test.each([{ from: '430 ka' }, { facies: 'land' }, { facies: 'shallow', to: '700 ka' }])(
    'have the thickness of unmerged ones: %j',
    (query) =>
      expect(largestGap(capped.thickness(query), free.thickness(query))).toBeLessThan(1e-3),
  );

  test('span the dates of all their steps, and have the parts of each', () => {
    const [few, all] = [capped, free].map((strata) => strata.well(at).beds);
    expect(few.length).toBeLessThanOrEqual(4);
    expect(all.length).toBeGreaterThan(20);
    for (const { start, end, base, top } of few) {
      const held = all.filter((bed) => bed.base > base - 1e-6 && bed.top < top + 1e-6);
      expect([start, end]).toEqual([held[0].start, held.at(-1).end]);
    }
    const partsOf = (beds) => beds.flatMap(({ parts }) => parts);
    expect(partsOf(few)).toMatchObject(
      partsOf(all).map(({ layer, facies, top }) => ({
        layer,
        facies,
        top: expect.closeTo(top, 3),
      })),
    );
  });

  test('have the history that burial replays', () => {
    const [merged, apart] = [capped, free].map(({ past }) => past.eventsOf(8));
    expect(largestGap(merged.laid, apart.laid)).toBeLessThan(1e-3);
    expect(largestGap(merged.eroded, apart.eroded)).toBeLessThan(1e-3);
  });
});
