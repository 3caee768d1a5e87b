import { types } from 'node:util';
import { parseEsriAscii, type Raster } from '../../formats/esri-ascii.js';
import { describeSign, describeValue, hasSign, type Entry, type Sign } from '../entry.js';
import type { DatedMaps, Grid } from '../model.js';
import { readFile, type Reading } from '../reading.js';
import { resample } from '../resample.js';
import { DATED_MAP, HELD_MAPS, MAP_FILE, MAP_VALUES } from '../schema.js';
import { describeMeasure, LENGTH, splitQuantity, unitFactor, type Measure } from '../units.js';
import { describeCell, describeExtent } from './grid.js';
import { checkCover, inTimeOrder } from './series.js';
import type { Setting } from './setting.js';

/** Without a topography, the map being resolved is the one that draws the basin. */
type MapSetting = Pick<Setting, 'grid' | 'maxCells'> & Partial<Pick<Setting, 'topography'>>;

/** Text is a quantity if it starts with a number and has no extension, unlike `2020.asc`. */
export function isFileName(value: unknown): boolean {
  return typeof value === 'string' && (!splitQuantity(value) || /\.[a-z]{3,}$/i.test(value));
}

/** The entry that names a map's file, if it has one. */
export function fileOf(map: Entry): Entry | undefined {
  if (isFileName(map.value)) return map;
  return map.get('file').given ? map.get('file') : undefined;
}

export function readRaster(entry: Entry, maxCells: number) {
  const parse = (bytes: Buffer, file: string): Raster => parseEsriAscii(bytes, file, maxCells);
  return readFile({ entry, kind: 'grid', parse });
}

function isOutside({ topography }: MapSetting, cell: number): boolean {
  return topography !== undefined && Number.isNaN(topography[cell]);
}

/** The smallest part of the grid that holds the whole basin. */
function basinExtent(setting: MapSetting): Grid {
  const { nx, ny, dx, dy, x0, y0 } = setting.grid;
  let [west, east, south, north] = [nx, 0, ny, 0];
  for (let row = 0; row < ny; row++) {
    for (let column = 0; column < nx; column++) {
      if (isOutside(setting, row * nx + column)) continue;
      west = Math.min(west, column);
      east = Math.max(east, column + 1);
      south = Math.min(south, row);
      north = row + 1;
    }
  }
  return { nx: east - west, ny: north - south, dx, dy, x0: x0 + west * dx, y0: y0 + south * dy };
}

function covers(map: Grid, basin: Grid): boolean {
  // Headers round their corners and cell sizes.
  const slack = 1e-2 * Math.min(map.dx, map.dy, basin.dx, basin.dy);
  return (
    map.x0 <= basin.x0 + slack &&
    map.y0 <= basin.y0 + slack &&
    map.x0 + map.nx * map.dx >= basin.x0 + basin.nx * basin.dx - slack &&
    map.y0 + map.ny * map.dy >= basin.y0 + basin.ny * basin.dy - slack
  );
}

function* fileValues(entry: Entry, sign: Sign, setting: MapSetting): Reading<Float64Array> {
  const { file, content: raster } = yield* readRaster(entry, setting.maxCells);
  const basin = basinExtent(setting);
  if (!covers(raster.grid, basin)) {
    entry.fail(
      `found that ${file} spans ${describeExtent(raster.grid)}; ` +
        `expected it to cover the basin, ${describeExtent(basin)}`,
    );
  }
  // Averaging could hide a wrong value, so the file's own are checked.
  const wrong = sign === 'any' ? -1 : raster.values.findIndex((value) => value < 0);
  if (wrong >= 0) {
    entry.fail(
      `found ${raster.values[wrong]} in ${file} at ${describeCell(raster.grid, wrong)}; ` +
        `expected ${describeSign('values', sign)}`,
    );
  }
  return resample(raster, setting.grid, setting.topography ? 0 : 0.5);
}

/** Takes one number a cell from a user's array or function. */
function collect(entry: Entry, setting: MapSetting, get: (cell: number) => unknown): Float64Array {
  const { grid } = setting;
  const values = new Float64Array(grid.nx * grid.ny);
  for (let cell = 0; cell < values.length; cell++) {
    if (isOutside(setting, cell)) continue;
    const value = get(cell);
    if (typeof value !== 'number') {
      entry.fail(`found ${describeValue(value)} at ${describeCell(grid, cell)}; expected a number`);
    }
    values[cell] = value;
  }
  return values;
}

function arrayValues(entry: Entry, setting: MapSetting): Float64Array {
  const { nx, ny } = setting.grid;
  const array = entry.value as ArrayLike<unknown>;
  if (!(Array.isArray(array) || types.isTypedArray(array)) || array.length !== nx * ny) {
    entry.expected(`${nx * ny} numbers: ${ny} rows of ${nx}, from the south-west`);
  }
  return collect(entry, setting, (cell) => array[cell]);
}

function functionValues(entry: Entry, setting: MapSetting): Float64Array {
  const { nx, dx, dy, x0, y0 } = setting.grid;
  const user = entry.value as (x: number, y: number) => unknown;
  return collect(entry, setting, (cell) =>
    user(x0 + ((cell % nx) + 0.5) * dx, y0 + (Math.floor(cell / nx) + 0.5) * dy),
  );
}

/** A map's values as given, and the factor that brings them to the measure's unit. */
function* givenValues(
  entry: Entry,
  measure: Measure,
  sign: Sign,
  setting: MapSetting,
): Reading<[Float64Array, number]> {
  const { value } = entry;
  const forms = `${describeMeasure(measure)}, or { file, unit }`;
  if (typeof value === 'function') return [functionValues(entry, setting), 1];
  if (types.isTypedArray(value)) return [arrayValues(entry, setting), 1];
  if (isFileName(value)) {
    if (measure !== LENGTH) entry.expected(`${forms}: only heights have a default unit`);
    return [yield* fileValues(entry, sign, setting), 1];
  }
  if (!entry.isMapping) {
    if (typeof value !== 'string') entry.expected(forms);
    const cells = setting.grid.nx * setting.grid.ny;
    return [new Float64Array(cells).fill(entry.quantity(measure, sign)), 1];
  }

  entry.allowOnly(Object.keys({ ...MAP_FILE.properties, ...MAP_VALUES.properties }));
  const [file, values, unit] = ['file', 'values', 'unit'].map((key) => entry.get(key));
  if (file.given === values.given) entry.expected(`${forms}, or { values, unit }`);
  const factor =
    !unit.given && measure === LENGTH
      ? 1
      : unit.parse(`the unit of the values, as in "${measure.example}"`, (text) =>
          unitFactor(text, measure),
        );
  return [
    file.given ? yield* fileValues(file, sign, setting) : arrayValues(values, setting),
    factor,
  ];
}

/** One value a cell. Outside the basin it is NaN for the topography, and 0 for any other map. */
export function* resolveMap(
  entry: Entry,
  measure: Measure,
  sign: Sign,
  setting: MapSetting,
): Reading<Float64Array> {
  const [values, factor] = yield* givenValues(entry, measure, sign, setting);
  for (let cell = 0; cell < values.length; cell++) {
    const value = isOutside(setting, cell) ? 0 : values[cell] * factor;
    const noData = Number.isNaN(value);
    if (noData ? setting.topography : !hasSign(value, sign)) {
      entry.fail(
        `found ${noData ? 'no data' : values[cell]} at ${describeCell(setting.grid, cell)}; ` +
          `expected ${describeSign(measure.name, sign)} everywhere in the basin`,
      );
    }
    values[cell] = value;
  }
  return values;
}

/** The `{ time, map }` items of a varying map; undefined when it is a single map. */
export function datedItems(entry: Entry): Entry[] | undefined {
  const held = entry.get('maps').given || entry.get('hold').given;
  if (!held && !Array.isArray(entry.value)) return undefined;
  const list = held ? entry.fields(HELD_MAPS).maps : entry;
  const items = list.items('a list of { time, map }');
  return items.length > 0 ? items : list.expected('at least one { time, map }');
}

export function* resolveDatedMaps(
  entry: Entry,
  measure: Measure,
  sign: Sign,
  setting: Setting,
): Reading<DatedMaps> {
  const items = datedItems(entry);
  if (!items) {
    return { times: Float64Array.of(0), maps: [yield* resolveMap(entry, measure, sign, setting)] };
  }
  const series = inTimeOrder(
    items.map((item) => {
      const { time, map } = item.fields(DATED_MAP);
      return { time: time.time().years, map, fail: (problem: string) => time.fail(problem) };
    }),
    setting.span,
  );
  if (!entry.get('hold').flag()) {
    checkCover(entry, series, setting.span, 'write { maps: [...], hold: true }');
  }
  const maps: Float64Array[] = [];
  for (const { map } of series) maps.push(yield* resolveMap(map, measure, sign, setting));
  return { times: Float64Array.from(series, ({ time }) => time), maps };
}
