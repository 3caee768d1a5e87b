import { dirname, join } from 'node:path';

import { exportResult, run } from '../../dist/index.js';
import { basin, largestGap, scratchFolders, wetBasin } from '../run/basin.js';
import {
  CORNER,
  NAMES,
  oddlyNamedBasin,
  placedBasin,
  porousBasin,
  SHAPES,
  towerBasin,
} from './basins.js';
import { readGrdecl, readVts, readXml } from './grid-readers.js';

const scratch = scratchFolders();
const READERS = { vts: readVts, grdecl: readGrdecl };
const FORMATS = Object.keys(READERS);
const AREA = 1e6;

const sum = (values) => values.reduce((total, value) => total + (value || 0), 0);
const volumeOf = (thickness) => sum(thickness) * AREA;
const weighed = ({ volumes }, shares) => sum(volumes.map((volume, n) => volume * shares[n]));

async function exported(result, format, options) {
  const out = join(scratch(), `a.${format}`);
  const { notes } = await exportResult(result, out, options);
  return { ...READERS[format](out), notes };
}

/** Each bed that is thick enough to show, with its index in a grid of one layer a step. */
function bedsOf({ grid: { nx, ny, x0, y0 }, surface }, well) {
  return [...surface.keys()].flatMap((cell) => {
    if (Number.isNaN(surface[cell])) return [];
    const at = { x: x0 + (cell % nx) * 1000 + 1, y: y0 + Math.floor(cell / nx) * 1000 + 1 };
    const beds = well(at).beds.filter(({ thickness }) => thickness > 0.001);
    // A grid shows the steps of a merged bed apart.
    const single = beds.filter(({ layer, parts }) => parts.every((part) => part.layer === layer));
    return single.map((bed) => ({ ...bed, n: bed.layer * nx * ny + cell }));
  });
}

/** The cells of a VTK grid hold what wells find in the strata. */
function expectBeds({ cells, fields }, strata) {
  const beds = bedsOf(strata, (at) => strata.well(at));
  expect(beds.length).toBeGreaterThan(10);
  const gap = (name, of) =>
    largestGap(
      beds.map(({ n }) => cells[name][n]),
      beds.map(of),
    );
  expect(gap('active', () => 1)).toBe(0);
  expect(gap('thickness', (bed) => bed.thickness)).toBeLessThan(1e-5);
  expect(gap('sand_fraction', (bed) => bed.fractions.sand)).toBeLessThan(1e-6);
  expect(gap('mud_fraction', (bed) => bed.fractions.mud)).toBeLessThan(1e-6);
  expect(gap('time', (bed) => (bed.start + bed.end) / 2)).toBeLessThan(1e-6);
  expect(gap('water_depth', (bed) => bed.environment.waterDepth)).toBeLessThan(1e-4);
  expect(gap('facies', (bed) => fields.facies_names.indexOf(bed.facies) + 1)).toBe(0);
  const isNet = (bed) => strata.facies.find(({ name }) => name === bed.facies).net;
  const net = (bed) => bed.parts.filter(isNet).reduce((sum, part) => sum + part.thickness, 0);
  expect(gap('net_to_gross', (bed) => net(bed) / bed.thickness)).toBeLessThan(1e-6);
  if (beds[0].porosity > 0) expect(gap('porosity', (bed) => bed.porosity)).toBeLessThan(1e-6);
}

let placed;
beforeAll(async () => {
  // Enough steps for the beds to be gathered several at a time.
  const time = { start: '200 ka', end: '0 ka', step: '4 ky' };
  placed = await run(placedBasin(scratch(), { time }));
});

test.each(Object.keys(SHAPES))('grids keep the bulk volume with %s', async (shape) => {
  const result = await run(SHAPES[shape]);
  for (const format of FORMATS) {
    const grid = await exported(result, format);
    expect(grid).toMatchObject({ nx: result.grid.nx, ny: result.grid.ny, layers: 20 });
    expect(grid.isFolded).toBe(false);
    expect(weighed(grid, grid.active) / volumeOf(result.strata.thickness())).toBeCloseTo(1, 4);
    const isOutside = (n) => Number.isNaN(result.strata.surface[n % (grid.nx * grid.ny)]);
    expect([...grid.active]).toEqual(grid.volumes.map((size, n) => +(size > 0 && !isOutside(n))));
  }
});

test('a film of deposit keeps its volume, with a warning about single precision', async () => {
  const result = await run(towerBasin('1e-6 km3/My'));
  const grid = await exported(result, 'grdecl');
  expect(weighed(grid, grid.active) / volumeOf(result.strata.thickness())).toBeCloseTo(1, 4);
  expect(grid.notes.join()).toMatch(/single precision/);
});

describe.each(FORMATS)('%s', (format) => {
  test('stands on the corners of the cells, with the ground on top', async () => {
    const { x, y, corner, layers } = await exported(placed, format);
    expect(
      largestGap(
        x,
        x.map((_, i) => CORNER.x + 1000 * i),
      ),
    ).toBeLessThan(1e-6);
    expect(
      largestGap(
        y,
        y.map((_, j) => CORNER.y + 1000 * j),
      ),
    ).toBeLessThan(1e-6);
    const { strata } = placed;
    const around = (map) => (map[1] + map[2] + map[13] + map[14]) / 4;
    expect(corner(2, 1, layers - 1, 0, 1)).toBeCloseTo(around(strata.surface), 4);
    expect(corner(2, 1, 0, 0, 0)).toBeCloseTo(around(strata.horizon('200 ka')), 4);
    expect(corner(0, 0, layers - 1, 0, 1)).toBeCloseTo(strata.surface[0], 4);
  });

  test.each([
    [{ layers: 2 }, [200, 100, 0]],
    [{ layers: { every: 20 } }, [200, 120, 40, 0]],
    [{ layers: { every: '75 ky' } }, [200, 125, 50, 0]],
    [{ layers: ['33 ka', '150 ka'] }, [200, 150, 33, 0]],
    [{ from: '150 ka', to: '141 ka' }, [150, 148, 144, 141]],
  ])('groups the layers by %j', async (options, ages) => {
    const grid = await exported(placed, format, options);
    expect(grid.layers).toBe(ages.length - 1);
    for (let k = 0; k < grid.layers; k++) {
      const found = weighed(
        grid,
        grid.active.map((on, n) => (Math.floor(n / 96) === k ? on : 0)),
      );
      const laid = placed.strata.thickness({ from: `${ages[k]} ka`, to: `${ages[k + 1]} ka` });
      expect(found / volumeOf(laid)).toBeCloseTo(1, 4);
    }
    const top = placed.strata.horizon(`${ages.at(-1)} ka`)[0];
    expect(grid.corner(0, 0, grid.layers - 1, 0, 1)).toBeCloseTo(top, 4);
  });

  test('says so when nothing was deposited', async () => {
    const { active, notes } = await exported(await run(basin({ sources: [] })), format);
    expect(sum(active)).toBe(0);
    expect(notes.join()).toMatch(/No deposits/);
  });
});

test('VTK cells hold the values of their beds, and the others are hidden', async () => {
  const grid = await exported(placed, 'vts');
  expectBeds(grid, placed.strata);
  expect(grid.cells.porosity).toBeUndefined();
  expect(grid.cells.vtkGhostType).toEqual(grid.active.map((on) => (on ? 0 : 32)));
  const { sand_fraction: sand, mud_fraction: mud, facies } = grid.cells;
  expect(
    largestGap(
      sand.map((share, n) => share + mud[n]),
      grid.active,
    ),
  ).toBeLessThan(1e-6);
  expect(facies.map((code) => code > 0)).toEqual(grid.active);
});

test('GRDECL holds the values of the VTK grid, within the columns that Eclipse reads', async () => {
  const [{ cells, text, notes }, vtk] = [
    await exported(placed, 'grdecl'),
    await exported(placed, 'vts'),
  ];
  const twins = { ACTNUM: 'active', FACIES: 'facies', NTG: 'net_to_gross' };
  Object.assign(twins, { V_SAND: 'sand_fraction', V_MUD: 'mud_fraction' });
  expect(Object.keys(cells)).toEqual(Object.keys(twins));
  for (const [keyword, name] of Object.entries(twins)) {
    expect(largestGap(cells[keyword], vtk.cells[name])).toBeLessThan(1e-6);
  }
  expect(text.split('\n').filter((line) => line.length > 132)).toEqual([]);
  expect(notes.join()).toMatch(/OPM/);
  const deck = await exported(placed, 'grdecl', { properties: ['net-to-gross'] });
  expect([Object.keys(deck.cells), deck.notes]).toEqual([['ACTNUM', 'NTG'], []]);
});

test('a grouped cell has its thickest facies, and the mean of its shares', async () => {
  const { strata } = placed;
  const { cells } = await exported(placed, 'vts', { layers: 1 });
  const [whole, sand] = [strata.thickness(), strata.fraction({ lithology: 'sand' })];
  const parts = strata.facies.map(({ name }) => strata.thickness({ facies: name }));
  const filled = [...whole.keys()].filter((cell) => whole[cell] > 0.01);
  expect(new Set(filled.map((cell) => cells.facies[cell])).size).toBeGreaterThan(1);
  for (const cell of filled) {
    const own = parts.map((map) => map[cell]);
    expect(cells.facies[cell]).toBe(own.indexOf(Math.max(...own)) + 1);
    expect(cells.sand_fraction[cell]).toBeCloseTo(sand[cell], 6);
    const net = sum(own.filter((_, code) => strata.facies[code].net));
    expect(cells.net_to_gross[cell]).toBeCloseTo(net / whole[cell], 6);
  }
});

test('a cell where a layer wedges out has the rock of the bed beside it', async () => {
  const { cells } = await exported(await run(towerBasin()), 'vts', { to: '190 ka' });
  expect([...cells.active.keys()].filter((n) => cells.active[n])).toEqual([0, 1, 12, 13]);
  expect(cells.thickness[13]).toBeLessThan(1e-9);
  expect(cells.sand_fraction[13]).toBeCloseTo(0.7, 6);
  expect(cells.facies[13]).toBe(cells.facies[0]);
});

test('blending keeps the volume of each lithology', async () => {
  const sand = volumeOf(placed.strata.thickness({ lithology: 'sand' }));
  const error = async (options) => {
    const grid = await exported(placed, 'vts', options);
    return Math.abs(weighed(grid, grid.cells.sand_fraction) / sand - 1);
  };
  expect(await error({ blend: true })).toBeLessThan(1e-5);
  expect(await error({})).toBeGreaterThan(1e-3);
});

test('exaggeration stretches a VTK grid, and is recorded in it', async () => {
  const { corner, fields } = await exported(placed, 'vts', { layers: 1, exaggeration: 50 });
  expect(corner(0, 0, 0, 0, 1) / 50).toBeCloseTo(placed.strata.surface[0], 4);
  expect(fields.vertical_exaggeration).toBe(50);
});

async function series(result, options) {
  const out = join(scratch(), 'a & b.pvd');
  const { files } = await exportResult(result, out, options);
  const sets = readXml(out).filter(({ tag }) => tag === 'DataSet');
  const paths = sets.map(({ file }) => join(dirname(out), file));
  expect(files).toEqual([...paths, out]);
  return sets.map(({ timestep }, n) => ({ time: Number(timestep), ...readVts(paths[n]) }));
}

test.each([
  ['a basin that erodes', () => placed],
  ['a basin that compacts', () => run(porousBasin())],
  ['a river with merged layers', () => run(wetBasin())],
])('a series shows the deposits of %s as they stood', async (_, make) => {
  const result = await make();
  const frames = await series(result);
  expect(frames.map(({ time }) => time)).toEqual([...result.times.slice(1)]);
  for (const [n, frame] of frames.entries()) {
    const then = result.strata.at(frame.time);
    expectBeds(frame, then);
    expect(frame.fields.TimeValue).toBe(frame.time);
    expect(weighed(frame, frame.active) / volumeOf(then.thickness())).toBeCloseTo(1, 4);
    expect(frame.corner(0, 0, frame.layers - 1, 0, 1)).toBeCloseTo(result.elevation[n + 1][0], 4);
  }
  const { time, cells } = frames[1];
  const leftToday = volumeOf(result.strata.thickness({ to: time }));
  expect(volumeOf(cells.thickness)).toBeGreaterThan(1.001 * leftToday);
});

test.each(FORMATS)('%s can show an earlier time', async (format) => {
  const grid = await exported(placed, format, { time: '100 ka' });
  const then = placed.strata.at('100 ka').thickness();
  expect(grid.layers).toBe(25);
  expect(weighed(grid, grid.active) / volumeOf(then)).toBeCloseTo(1, 4);
});

test('a thinned series ends with the last time', async () => {
  const frames = await series(placed, { frames: 2, layers: ['50 ka'] });
  expect(frames).toMatchObject([
    { time: -100_000, layers: 1 },
    { time: 0, layers: 2 },
  ]);
});

test('names stay text in XML and in GRDECL', async () => {
  const result = await run(oddlyNamedBasin());
  const { cells, fields } = await exported(result, 'vts', { layers: 1 });
  expect(fields).toMatchObject({ model: [NAMES.model], facies_names: NAMES.facies });
  expect(Object.keys(cells).filter((name) => name.endsWith('_fraction'))).toEqual([
    '=sand, "fin" <b>&_fraction',
    '砂 ~ASCII_fraction',
  ]);
  const eclipse = await exported(result, 'grdecl', { layers: 1 });
  expect(Object.keys(eclipse.cells)).toEqual(['ACTNUM', 'FACIES', 'NTG', 'V_SANDFI', 'V_ASCII']);
  expect(eclipse.text.match(/^(ZCORN|PORO)/gm)).toEqual(['ZCORN']);
  expect(eclipse.text).toContain(`--   1 = ${NAMES.facies[0]} (net)\n`);
});
