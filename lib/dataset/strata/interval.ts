import { InputError } from '../../core/errors.js';
import { parseTime } from '../../core/time.js';

/** Years, running forward so that an age is negative, or text with a unit such as `'120 ka'`. */
export type Time = number | string;

/** A span of time. It starts with the run and ends with it unless told otherwise. */
export interface Interval {
  from?: Time;
  to?: Time;
}

/** Converts to years a time that must lie within the ascending `bounds`. */
export function timeWithin(bounds: Float64Array, time: Time): number {
  const years = typeof time === 'string' ? parseTime(time) : time;
  if (!Number.isFinite(years)) {
    throw new InputError(`expected a time in years, or text such as '120 ka', found ${years}`);
  }
  const [start, end] = [bounds[0], bounds[bounds.length - 1]];
  const rounding = 1e-12 * Math.max(Math.abs(start), Math.abs(end));
  if (years < start - rounding || years > end + rounding) {
    const found = typeof time === 'string' ? `${time} (${years} yr)` : `${years} yr`;
    throw new InputError(
      `the time ${found} is outside the run, which goes from ${start} to ${end} yr; ` +
        'times run forward, so an age is negative',
    );
  }
  return bounds.find((bound) => Math.abs(bound - years) <= rounding) ?? years;
}

/** Where an interval starts and ends in each layer, as shares of the layer's time span. */
export function layerSpans(
  bounds: Float64Array,
  { from, to }: Interval,
): Record<'from' | 'to', Float64Array> {
  const start = from === undefined ? bounds[0] : timeWithin(bounds, from);
  const end = to === undefined ? bounds[bounds.length - 1] : timeWithin(bounds, to);
  if (start > end) {
    throw new InputError(`the interval runs backward: 'from' (${from}) is after 'to' (${to})`);
  }
  const sharesAt = (time: number) =>
    bounds.subarray(1).map((next, layer) => {
      return Math.min(Math.max((time - bounds[layer]) / (next - bounds[layer]), 0), 1);
    });
  return { from: sharesAt(start), to: sharesAt(end) };
}

/** The share of each layer's time span that falls within an interval. */
export function layerWeights(bounds: Float64Array, interval: Interval): Float64Array {
  const { from, to } = layerSpans(bounds, interval);
  return to.map((end, layer) => end - from[layer]);
}
