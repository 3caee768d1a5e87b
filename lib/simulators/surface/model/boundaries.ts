// Sources and outlets: which cells they serve, and at what rate.

import type { Entry } from '../../../core/entry.js';
import { DISCHARGE, FLUX, formatLength, LENGTH } from '../../../core/units.js';
import { meanOver, sample, valueAt } from '../../../model/curve.js';
import {
  list,
  pickFields,
  section,
  withoutAbsent,
  type Written,
} from '../../../model/keys/sections.js';
import { choice, quantity } from '../../../model/keys/values.js';
import { type Position, toGridPoint } from '../../../model/position.js';
import { note, type Reading } from '../../../model/reading.js';
import { axesOf, overlaps } from '../../../model/resample.js';
import { VARYING_COMPOSITION } from '../../../model/resolve/composition.js';
import { curve } from '../../../model/resolve/curves.js';
import { describeExtent } from '../../../model/resolve/grid.js';
import {
  GLOBE_KEYS,
  PLANE_KEYS,
  POINT,
  type PointDefinition,
} from '../../../model/resolve/point.js';
import { NEEDS_WATER, type Setting } from '../../../model/resolve/setting.js';
import type { Curve } from '../../../model/types.js';

interface Cells {
  /** Map indices of the cells served, all inside the basin. */
  cells: Int32Array;
  /** Each cell's share of the rate; the shares sum to 1. */
  shares: Float64Array;
}

export interface Outlet extends Cells {
  /** m³/yr of solids. An open outlet has none. */
  rate?: Curve;
}

export interface Source extends Cells {
  /** m³/yr of solids. */
  rate: Curve;
  /** One fraction for each lithology. */
  composition: Curve[];
  /** m³/yr of water. */
  discharge?: Curve;
}

/** A stretch of the map's edge. */
export const SEGMENT_KEYS = {
  side: choice(['west', 'east', 'south', 'north']).about('The side of the map.'),
  from: quantity(LENGTH).default('0 m').about('Distance from the south or west end of the side.'),
  to: quantity(LENGTH)
    .optional()
    .about('Distance from the south or west end of the side; default its length.'),
};

export function segmentCells(entry: Entry, { grid, topography }: Setting): Cells {
  const fields = pickFields(entry, SEGMENT_KEYS);
  const side = fields.side.read();
  const { nx, ny } = grid;
  const eastward = side === 'south' || side === 'north';
  const axis = { ...axesOf(grid)[eastward ? 0 : 1], origin: 0 };
  const length = axis.count * axis.size;
  const distance = (field: typeof fields.to) => {
    const value = field.read() ?? length;
    if (value < 0 || value > length * (1 + 1e-9)) {
      field.expected(`a distance along the ${side} side, from 0 m to ${formatLength(length)}`);
    }
    return value;
  };
  const [from, to] = [distance(fields.from), distance(fields.to)];
  const { first, weights } = overlaps(axis, from, to);
  if (from >= to || weights.length === 0) {
    entry.fail(
      `found a segment from ${formatLength(from)} to ${formatLength(to)}; ` +
        'expected "to" to be greater than "from"',
    );
  }

  const corner = { west: 0, south: 0, east: nx - 1, north: (ny - 1) * nx }[side];
  const inside = weights
    .map((weight, i) => ({ weight, cell: corner + (first + i) * (eastward ? 1 : nx) }))
    .filter(({ cell }) => !Number.isNaN(topography[cell]));
  if (inside.length === 0) {
    entry.fail(
      `found only no-data cells on the ${side} side from ${formatLength(from)} to ` +
        `${formatLength(to)}; expected a segment that touches the basin`,
    );
  }
  const total = inside.reduce((sum, { weight }) => sum + weight, 0);
  return {
    cells: Int32Array.from(inside, ({ cell }) => cell),
    shares: Float64Array.from(inside, ({ weight }) => weight / total),
  };
}

function pointCell(given: Position, entry: Entry, { grid, topography }: Setting): Cells {
  const { x, y } = entry.check(() => toGridPoint(grid, given));
  const point = [x, y];
  const onGrid = `the point x = ${formatLength(x)}, y = ${formatLength(y)}`;
  const found =
    'longitude' in given
      ? `found longitude ${String(given.longitude)} and latitude ${String(given.latitude)}, which is ${onGrid}`
      : `found ${onGrid}`;
  const [column, row] = axesOf(grid).map(({ count, size, origin }, axis) => {
    const position = (point[axis] - origin) / size;
    if (position < -1e-9 || position > count + 1e-9) {
      entry.fail(`${found}; expected one on the map, ${describeExtent(grid)}`);
    }
    return Math.min(Math.floor(position + 1e-9), count - 1);
  });
  const cell = row * grid.nx + column;
  if (Number.isNaN(topography[cell])) {
    entry.fail(`${found}, in a no-data cell; expected one inside the basin`);
  }
  return { cells: Int32Array.of(cell), shares: Float64Array.of(1) };
}

function noSolids({ names }: Setting): Pick<Source, 'rate' | 'composition'> {
  return {
    rate: { kind: 'constant', value: 0 },
    composition: names.map(() => ({ kind: 'constant', value: 1 / names.length })),
  };
}

const RATE = curve(FLUX, 'not negative');

const INFLOW_KEYS = {
  rate: RATE.implied().about(
    'Volume of solids per time, such as 400 km3/My. May be left out when there is a discharge.',
  ),
  composition: VARYING_COMPOSITION.implied().about(
    'Fractions by lithology, each a number or a curve. May be left out when there is one lithology.',
  ),
  discharge: curve(DISCHARGE, 'not negative')
    .optional()
    .about('Volume of water per time, such as 6000 m3/s.'),
};

const SOURCE = section(
  {
    ...SEGMENT_KEYS,
    side: SEGMENT_KEYS.side.optional(),
    at: POINT.before((entry) => entry.allowOnly(Object.keys({ ...PLANE_KEYS, ...GLOBE_KEYS })))
      .convert(pointCell)
      .optional()
      .about('A point, in place of a side.'),
    ...INFLOW_KEYS,
  },
  function* (
    { side, from, to, at, rate, composition, discharge },
    setting: Setting,
    entry,
  ): Reading<Source> {
    if (at.given ? side.given || from.given || to.given : !side.given) {
      entry.expected('either "side" (with "from" and "to", if need be) or "at"');
    }
    if (discharge.given && !setting.hasWater) {
      discharge.fail(`found a discharge; expected ${NEEDS_WATER}`, 'key');
    }
    const waterOnly = discharge.given && !rate.given && !composition.given;
    return withoutAbsent({
      ...((yield* at.resolve(setting)) ?? segmentCells(entry, setting)),
      ...(waterOnly
        ? noSolids(setting)
        : { rate: yield* rate.resolve(setting), composition: yield* composition.resolve(setting) }),
      discharge: yield* discharge.resolve(setting),
    });
  },
).writtenAs<
  (Written<typeof SEGMENT_KEYS> | { at: PointDefinition }) & Written<typeof INFLOW_KEYS>
>();

export const SOURCES = list(SOURCE, 'a list of sources')
  .default([])
  .about('Inflows of sediment and water, on a side or at a point.');

const OUTLET = section(
  {
    ...SEGMENT_KEYS,
    type: choice(['limited', 'open'])
      .default('limited')
      .about('A limited outlet takes up to its rate; an open one passes on what arrives.'),
    rate: RATE.implied().about(
      'For a limited outlet: its outflow of solids over the whole segment.',
    ),
  },
  function* ({ type, rate }, setting: Setting, entry): Reading<Outlet> {
    const cells = segmentCells(entry, setting);
    if (type.read() === 'open') {
      if (rate.given)
        rate.fail('found a rate on an open outlet; expected none, or type: limited', 'key');
      return cells;
    }
    if (!rate.given) rate.expected('a rate such as "10 km3/My", or type: open in its place');
    return { ...cells, rate: yield* rate.resolve(setting) };
  },
);

export const OUTLETS = list(OUTLET, 'a list of outlets')
  .default([])
  .about('Outflows of sediment, on a side.');

/** An open outlet that is put on the wrong side runs without a fault, and gives a puzzling basin. */
export function* noteOpenOutlets(
  entry: Entry,
  { sources, outlets }: { sources: Source[]; outlets: Outlet[] },
  topography: Float64Array,
): Reading<void> {
  for (const [number, { cells, rate }] of outlets.entries()) {
    if (rate) continue;
    const own = entry.items('a list of outlets')[number];
    const open = new Set(cells);
    const source = sources.findIndex((other) => other.cells.every((cell) => open.has(cell)));
    if (topography.every((ground, cell) => Number.isNaN(ground) || open.has(cell))) {
      yield* note(
        own,
        'every cell of the basin is on this side, so none keeps what others send it',
      );
    } else if (source >= 0) {
      yield* note(
        own,
        `sources.${source} lies on this open edge, whose cells keep what is supplied in them, ` +
          'so that supply does not leave here',
      );
    }
  }
}

/** Each lithology's mean supply from `t0` to `t1`, in m³/yr. They sum to the mean rate. */
export function supplyOver(source: Source, t0: number, t1: number): Float64Array {
  const { rate, composition } = source;
  const supply = new Float64Array(composition.length);
  sample([rate, ...composition], t0, t1, (time, weight) => {
    const volume = weight * valueAt(rate, time);
    composition.forEach((fraction, i) => (supply[i] += volume * valueAt(fraction, time)));
  });
  // Fractions that vary need only sum to 1 within 1e-3.
  const total = supply.reduce((sum, value) => sum + value, 0);
  if (total === 0) return supply;
  const correction = meanOver(rate, t0, t1) / total;
  return supply.map((value) => value * correction);
}
