// Vertical wells as files: logs sampled evenly as LAS, and layers as CSV.

import { join, parse } from 'node:path';

import type { Entry } from '../core/entry.js';
import { type TimeUnit, toYears } from '../core/time.js';
import { formatNumber, LENGTH } from '../core/units.js';
import { packageVersion } from '../core/version.js';
import type { LogItem } from '../formats/wells/types.js';
import { csvLine } from '../formats/writers/csv.js';
import { type LasCurve, lasFile, logItem } from '../formats/writers/las.js';
import type { Output } from '../formats/writers/output.js';
import { distinct, markFor } from '../formats/writers/spelling.js';
import { toLongitudeLatitude } from '../model/position.js';
import type { GridJob } from './job.js';
import type { Extent, Site } from './well-sites.js';

export interface Log<Layer> {
  parameters: LogItem[];
  /**
   * A curve is `linear` between the centres of the layers, or else level within each, unless it has
   * a `rise` from the layer's base to its top.
   */
  curves: (LasCurve & {
    of: (layer: Layer) => number;
    linear?: boolean;
    rise?: (layer: Layer) => number;
  })[];
}

/** The header of a column of a table, and its value in a layer. */
export type Field<Layer> = [header: string, of: (layer: Layer) => string | number];

/** The mnemonics that every log has. */
export const DEPTH_CURVES = ['DEPT', 'TVDSS'];

const USUAL_STEP = 0.1;
const FEWEST_ROWS = 100;
const MOST_ROWS = 10_000_000;

/** Times are given in the model's own unit. */
export function datingIn(unit: TimeUnit) {
  const years = toYears(1, unit);
  return { unit, word: years < 0 ? 'age' : 'time', date: (time: number) => time / years + 0 };
}

function readStep(entry: Entry, thickness: number): number {
  if (!entry.given) {
    const fine = Math.floor(Math.log10(thickness / FEWEST_ROWS));
    return thickness > 0 ? Math.min(USUAL_STEP, Number(`1e${Math.max(fine, -9)}`)) : USUAL_STEP;
  }
  const step =
    typeof entry.value === 'number' ? entry.number('positive') : entry.quantity(LENGTH, 'positive');
  if (thickness / step > MOST_ROWS) entry.expected(`a step that gives at most ${MOST_ROWS} rows`);
  return step;
}

/** Gives the curves' values at elevations that come from the top down. */
function samplerOf<Layer extends Extent>(layers: readonly Layer[], { curves }: Log<Layer>) {
  const values = layers.map((layer) => curves.map(({ of }) => of(layer)));
  const centres = layers.map(({ top, base }) => (top + base) / 2);
  let own = layers.length - 1;
  return (elevation: number): number[] => {
    if (own < 0) return curves.map(() => NaN);
    while (own > 0 && layers[own].base >= elevation) own--;
    const other = elevation > centres[own] ? own + 1 : own - 1;
    const share = (elevation - centres[own]) / (centres[other] - centres[own]);
    const { top, base } = layers[own];
    const height = top > base ? (Math.max(elevation, base) - centres[own]) / (top - base) : 0;
    return values[own].map((value, n) => {
      if (!curves[n].linear) return value + height * (curves[n].rise?.(layers[own]) ?? 0);
      return Number.isNaN(share) ? NaN : value + share * (values[other][n] - value);
    });
  };
}

function logOf<Layer extends Extent>(job: GridJob, site: Site<Layer>, log: Log<Layer>) {
  const { grid } = job.dataset.mesh;
  const { name, x, y, top, base, layers } = site;
  const step = readStep(job.options.get('step'), top - base);
  const degrees = toLongitudeLatitude(grid, x, y);
  const metres = (value: number) => formatNumber(value, 12);
  const sample = samplerOf(layers, log);
  return lasFile({
    name,
    step,
    rows: Math.floor((top - base) / step) + 1,
    well: [
      logItem('FLD', '', job.dataset.name, 'Model'),
      logItem('SRVC', '', `Clinoform ${packageVersion()}`, 'Synthetic log'),
      logItem('XCOORD', 'M', metres(x), 'Easting'),
      logItem('YCOORD', 'M', metres(y), 'Northing'),
      ...(grid.crs ? [logItem('CRS', '', grid.crs.name, 'Coordinate system')] : []),
      ...(degrees
        ? [
            logItem('LONG', 'DEG', degrees.longitude.toFixed(7), 'Longitude, WGS 84'),
            logItem('LATI', 'DEG', degrees.latitude.toFixed(7), 'Latitude, WGS 84'),
          ]
        : []),
    ],
    parameters: [
      logItem('EREF', 'M', metres(top), 'Elevation of depth 0'),
      logItem('TDL', 'M', metres(top - base), 'Depth of the base of the deposits'),
      ...log.parameters,
    ],
    curves: [
      { mnemonic: 'TVDSS', unit: 'M', description: 'Depth below elevation 0', decimals: 4 },
      ...log.curves,
    ],
    sample: (depth) => [depth - top, ...sample(top - depth)],
  });
}

/** A log holds one well, so several go to files named after them. */
export function lasOutputs<Layer extends Extent>(
  job: GridJob,
  sites: readonly Site<Layer>[],
  log: Log<Layer>,
): Output[] {
  const { dir, name, ext } = parse(job.out);
  const tags = distinct(
    sites.map((site) => site.name.normalize().replace(/[^\p{L}\p{N}-]+/gu, '_')),
    40,
  );
  return sites.map((site, n) => ({
    path: sites.length === 1 ? job.out : join(dir, `${name}_${tags[n]}${ext}`),
    pieces: logOf(job, site, log),
  }));
}

/** `names` are any text that the fields may give, which may need a byte-order mark. */
export function csvOutputs<Layer extends Extent & { thickness: number }>(
  { out }: GridJob,
  sites: readonly Site<Layer>[],
  fields: readonly Field<Layer>[],
  names: readonly string[] = [],
): Output[] {
  function* pieces() {
    const lengths = ['x', 'y', 'ground elevation', 'top', 'base', 'thickness'];
    const header = [
      'well',
      ...lengths.map((name) => `${name} (m)`),
      ...fields.map(([name]) => name),
    ];
    yield markFor([header, names, sites.map(({ name }) => name)].join()) + csvLine(header);
    for (const { name, x, y, top, layers } of sites) {
      const place = [name, x, y, top];
      if (layers.length === 0) yield csvLine([...place, 0, 0, 0, ...fields.map(() => NaN)]);
      const rows = layers.toReversed().map((layer) => {
        const depths = [top - layer.top, top - layer.base, layer.thickness];
        return csvLine([...place, ...depths, ...fields.map(([, of]) => of(layer))]);
      });
      yield rows.join('');
    }
  }
  return [{ path: out, pieces: pieces() }];
}
