// How the numbers of a bed or a cell become a colour, and the key that explains it.

import { colourScale, type ColourScale, type Spacing } from './colour-scale.js';
import { NO_DATA, type Rgb } from './palettes.js';
import { extent, type Range, widened } from './scale.js';
import type { Attributes } from './svg.js';

/** The numbers that decide a colour. They are interpolated between cells before they are coloured. */
export type Values = ArrayLike<number>;

/** An entry of a legend: a patch of one colour or of several, or a line. */
export type KeyEntry = { name: string; startsRow?: boolean } & (
  { fill: string | string[] } | { stroke: Attributes }
);

export const OUTSIDE = { name: 'outside the basin', fill: NO_DATA };

export interface Key {
  entries: KeyEntry[];
  bar?: ColourScale;
}

export interface Paint {
  /** `height` is the share of the way up through a bed; by default, its top. */
  colourOf(values: Values, height?: number): Rgb;
  /** Whether a bed's colour may depend on the height in it. */
  varies?(values: Values): boolean;
  /** Asked for after painting, so that it can leave out what was never used. */
  key(): Key;
}

/** Makes a paint that suits all the values on show, or else the range that the user chose. */
export type PaintMaker = (shown: Values[], range?: Range) => Paint;

/** Colours by the first of the values. */
export function scalePaint(bar: ColourScale, shown: Values[] = []): Paint {
  const shares = extent(shown.map((values) => bar.shareOf(values[0])));
  return {
    colourOf: (values) => bar.colourAt(bar.shareOf(values[0])),
    key: () => ({
      entries: [],
      bar: { ...bar, beyond: [shares[0] < -1e-6, shares[1] > 1 + 1e-6] },
    }),
  };
}

/** Unless a range is given, a logarithmic scale spans this much at most, and leaves out the least values. */
const LOG = { span: 1e4, leftOut: 0.05 };

function logFloor(values: number[], high: number): number {
  const sorted = new Float64Array(values.filter((value) => value > 0)).sort();
  const low = sorted.at(Math.floor(LOG.leftOut * sorted.length)) ?? 0;
  return Math.min(Math.max(low, high / LOG.span), high / 10);
}

/** For one number to a bed or cell. `least` fixes the low end, as 0 does for an amount. */
export function rampPaint(
  label: string,
  colours: readonly string[],
  { spacing = 'linear', least }: { spacing?: Spacing; least?: number } = {},
): PaintMaker {
  return (shown, chosen) => {
    const firsts = shown.map((values) => values[0]);
    const [low, high] = extent(firsts);
    const [from, to] = widened(chosen ?? [least ?? low, Math.max(high, least ?? high)]);
    const isCut = spacing === 'log' && !(chosen && from > 0);
    const range: Range = [isCut ? logFloor(firsts, to) : from, to];
    return scalePaint(colourScale(label, colours, range, spacing), shown);
  };
}

/** A weighted mean of the values that are there, written into `mean`. False if none is. */
export function mixValues(
  parts: readonly (Values | undefined)[],
  weights: readonly number[],
  mean: Float64Array,
): boolean {
  let total = 0;
  for (let n = 0; n < parts.length; n++) if (parts[n]) total += weights[n];
  if (total === 0) return false;
  for (let i = 0; i < mean.length; i++) mean[i] = 0;
  for (let n = 0; n < parts.length; n++) {
    const values = parts[n];
    const weight = weights[n] / total;
    if (values && weight > 0) for (let i = 0; i < mean.length; i++) mean[i] += weight * values[i];
  }
  return true;
}
