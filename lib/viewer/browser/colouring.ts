// The ways to colour a bed, each with its legend.

import { timeLabel, withUnit } from '../../plot/labels.js';
import { blend, ramp, RAMPS, type Rgb, toRgb } from '../../plot/palettes.js';
import { multiples, type Range, roundStep } from '../../plot/scale.js';
import type { ViewerField, BedMap, Swatch, ViewerBasin } from '../update.js';
import { type Basin, type Slice, span } from './basin.js';
import { numberText } from './format.js';

export interface Legend {
  swatches?: Swatch[];
  bar?: { label: string; colours: readonly string[]; ticks: { value: number; share: number }[] };
}

export interface Colouring {
  /** False for classes, whose colours must not be mixed between cells. */
  continuous: boolean;
  legend: Legend;
  field?: ViewerField;
  /** The bed's `voids`, where known, give its porosity at the time. */
  colourOf(layer: number, cell: number, voids?: number, slice?: Slice): Rgb;
  /** Whether the slices of a bed differ in it. */
  sliced?: boolean;
  /** For a field of the surface: how far along its ramp a cell or a node stands. */
  shareOf?: (index: number) => number;
}

const SHADES = 255;
export const UNKNOWN = toRgb('#bbbbbb');

export type Choice = [id: string, label: string];

export const choicesOf = (fields: ViewerField[]) =>
  fields.map(({ id, label }): Choice => [id, label]);

export const hasBeds = ({ kind }: ViewerBasin) => kind === 'strata' || kind === 'layers';

export function colouringChoices({ about }: Basin): Choice[] {
  if (!hasBeds(about)) return choicesOf(about.surfaceFields);
  const { lithologies, facies, fields } = about;
  const single = lithologies.length === 1 ? lithologies[0].field : undefined;
  const choices: Choice[] = [];
  if (lithologies.length > 0) choices.push(['lithology', 'Lithology']);
  if (facies.length > 0) choices.push(['facies', 'Facies']);
  if (!fields.some(({ id }) => id === 'age')) choices.push(['age', 'Age']);
  return [...choices, ...choicesOf(fields.filter(({ id }) => id !== single))];
}

export function firstColouring({ about }: Basin): string {
  if (about.kind !== 'strata') return [...about.fields, ...about.surfaceFields].at(0)?.id ?? '';
  // One lithology would be one colour.
  return about.lithologies.length === 1 ? 'facies' : 'lithology';
}

/** A table of colours, for speed, for the values from `from` to `to`, which may run downward. */
export function colourTable(
  label: string,
  colours: readonly string[],
  [from, end]: Range,
  squareRoot = false,
) {
  const to = end === from ? from + 1 : end;
  const shade = ramp(colours);
  const shades = Array.from({ length: SHADES + 1 }, (_, n) => shade(n / SHADES));
  const shareOf = (value: number) => {
    const share = Math.min(Math.max((value - from) / (to - from), 0), 1);
    return squareRoot ? Math.sqrt(share) : share;
  };
  const [low, high] = span([from, to]);
  const step = roundStep(high - low, squareRoot ? 40 : 5);
  const ticks: { value: number; share: number }[] = [];
  for (const [n, value] of multiples(low, high, step).entries()) {
    const share = shareOf(value);
    const round = !squareRoot || [0, 1, 2, 5, 10, 20, 30, 40].includes(n);
    const spacing = Math.max(0.17, 0.06 * numberText(value, 6).length);
    if (round && ticks.every((tick) => Math.abs(tick.share - share) > spacing)) {
      ticks.push({ value, share });
    }
  }
  return {
    bar: { label, colours, ticks },
    shareOf,
    colourOf: (value: number): Rgb => shades[Math.round(SHADES * shareOf(value))] ?? UNKNOWN,
  };
}

export function colouringOf(basin: Basin, id: string, at: number): Colouring {
  const { about, layers } = basin;
  const field = about.fields.find((candidate) => candidate.id === id);
  if (field) return byField(basin, field, at);
  const onSurface = about.surfaceFields.find((candidate) => candidate.id === id);
  if (onSurface) return bySurface(basin, onSurface, at);
  if (id === 'facies') {
    const colours = about.facies.map(({ colour }) => toRgb(colour));
    return {
      continuous: false,
      legend: { swatches: about.facies },
      sliced: true,
      colourOf: (layer, cell, _, slice) => colours[(slice ?? layers[layer]).facies?.[cell] ?? 0],
    };
  }
  if (id === 'age') {
    const { years } = about.timeUnit;
    const range: Range = [about.start.time / years, about.end / years];
    const { bar, colourOf } = colourTable(timeLabel(about.timeUnit), RAMPS.viridis, range);
    const colours = basin.bedTimes().map((time) => colourOf(time / years));
    return { continuous: true, legend: { bar }, colourOf: (layer) => colours[layer] };
  }
  return byLithology(basin, at);
}

function byLithology(basin: Basin, at: number): Colouring {
  const { lithologies } = basin.about;
  const colours = lithologies.map(({ colour }) => toRgb(colour));
  const maps = lithologies.map(({ field }) => basin.field(field, at));
  const shares = new Float64Array(maps.length);
  return {
    continuous: true,
    legend: { swatches: lithologies },
    colourOf(layer, cell) {
      let sum = 0;
      for (let i = 0; i < maps.length; i++) sum += shares[i] = maps[i][layer]?.[cell] ?? 0;
      // A layered mesh does not keep the shares of a bed that is gone by its end.
      return sum > 0 ? blend(colours, shares) : UNKNOWN;
    },
  };
}

function fieldTable(field: ViewerField, [low, high]: Range) {
  const { squareRoot } = field;
  const range: Range = [squareRoot ? Math.min(low, 0) : low, high];
  return colourTable(withUnit(field), field.ramp, range, squareRoot);
}

function bySurface(basin: Basin, field: ViewerField, at: number): Colouring {
  const values = basin.layers[at].surface?.[field.id] ?? [];
  const { bar, shareOf, colourOf } = fieldTable(field, basin.surfaceRange(field));
  return {
    continuous: true,
    field,
    legend: { bar },
    colourOf: (_, index) => colourOf(values[index] * field.scale),
    shareOf: (index) => shareOf(values[index] * field.scale),
  };
}

function byField(basin: Basin, field: ViewerField, at: number): Colouring {
  const { id, upTo } = field;
  const maps = basin.field(id, at);
  const { bar, colourOf } = fieldTable(field, basin.fieldRange(field));
  const apart = upTo ? toRgb(upTo.colour) : UNKNOWN;
  return {
    continuous: true,
    field,
    legend: { bar, swatches: upTo && [upTo] },
    sliced: id === 'waterDepth',
    colourOf(layer, cell, voids, slice) {
      const value = bedValue(field, maps[layer], cell, voids, slice);
      return upTo && value <= upTo.limit ? apart : colourOf(value);
    },
  };
}

export function bedValue(
  field: ViewerField,
  map: BedMap | undefined,
  cell: number,
  voids?: number,
  slice?: Slice,
) {
  if (slice && field.id === 'waterDepth') return slice.waterDepth[cell];
  if (voids !== undefined && field.id === 'porosity') return (100 * voids) / (1 + voids);
  return map ? map[cell] * field.scale : NaN;
}
