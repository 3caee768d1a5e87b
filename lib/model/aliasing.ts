// What time steps miss of a sea-level curve, which they sample. Rates are integrated instead.

import { formatDuration, formatTime, type TimeUnit } from '../core/time.js';
import { formatNumber } from '../core/units.js';
import type { Grid } from '../formats/grids/grid.js';
import { meanOver, unevenTimes, valueAt } from './curve.js';
import { roundStep, StepEnds } from './step-ends.js';
import { type Trace, traceOf, turningPoints } from './turning-points.js';
import type { Curve } from './types.js';

/** What steps may miss of a rise or a fall, as a share of it, and the fewest of them in a cycle. */
interface Standard {
  missed: number;
  stepsPerCycle: number;
}

const TOLERATED: Standard = { missed: 0.25, stepsPerCycle: 3.9 };
const ADVISED: Standard = { missed: 0.1, stepsPerCycle: 7.9 };

// A rise or a fall is negligible under this share of the curve's range, kept within these metres.
const NEGLIGIBLE = { share: 0.05, least: 0.5, most: 10 };
/** In a laboratory's tank, the least is this share of a cell's width instead. */
const LEAST_PER_CELL_SIZE = 1e-3;
/** The share of the curve's range that false cycles may keep after averaging. */
const AVERAGED_ALIAS = 0.15;

export interface Aliasing {
  /** Metres, of the curve within the run and of what the steps take from it. */
  range: number;
  sampledRange: number;
  /** The rise or fall of which most is missed. Its `height` is negative for a fall. */
  worst?: { time: number; height: number; missed: number; period: number };
  /** Years: a step that resolves the curve. */
  advisedStep: number;
}

function rangeOf(values: Iterable<number>): number {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return high - low;
}

/** The rises and falls of a curve that are large enough to matter. */
class Swings {
  readonly range: number;
  readonly negligible: number;
  readonly #trace: Trace;
  readonly #turns: number[];

  constructor(
    private readonly curve: Curve,
    ends: StepEnds,
    least: number,
  ) {
    let trace = traceOf(curve, ends, least);
    const beyond = curve.kind === 'sinusoids' ? unevenTimes(ends) : new Float64Array();
    this.range = Math.max(rangeOf(trace.values), rangeOf(beyond.map((at) => valueAt(curve, at))));
    this.negligible = Math.max(Math.min(NEGLIGIBLE.share * this.range, NEGLIGIBLE.most), least);
    // Negligible short cycles must not use up the points that longer ones need.
    if (curve.kind === 'sinusoids') trace = traceOf(curve, ends, this.negligible);
    this.#trace = trace;
    this.#turns = turningPoints(trace.values, this.negligible);
  }

  /** Those that steps follow less well than `standard` asks, each worse than the one before. */
  *unresolved(ends: StepEnds, standard: Standard): Generator<NonNullable<Aliasing['worst']>> {
    const [{ times, values }, turns] = [this.#trace, this.#turns];
    const sizeOf = (n: number) => Math.abs(values[turns[n]] - values[turns[n - 1]]) || 0;
    let worstMissed = -Infinity;
    for (let n = 1; n < turns.length; n++) {
      const size = sizeOf(n);
      if (size <= worstMissed) continue;
      const [from, to] = [turns[n - 1], turns[n]];
      const sense = Math.sign(values[to] - values[from]);
      const [first, last] = [ends.around(times[from]), ends.around(times[to])];
      const levels = (step: number[]) => step.map((time) => sense * valueAt(this.curve, time));
      const [before, after] = [levels(first), levels(last)];
      const seen =
        first[0] === last[0] ? after[1] - before[0] : Math.max(...after) - Math.min(...before);
      const missed = Math.min(Math.max(size - seen, 0), size);
      // The run may start or end part of the way through a swing, whose neighbour then gives its size.
      const isCut = n === 1 || n === turns.length - 1;
      const whole = isCut ? Math.max(size, sizeOf(n - 1), sizeOf(n + 1)) : size;
      const period = isCut || n === 2 ? Infinity : times[to] - times[turns[n - 2]];
      const steps = period / (last[1] - last[0]);
      // A table with no more rows than steps has nothing between them to miss.
      const isBrief = steps < standard.stepsPerCycle && to - turns[n - 2] > Math.ceil(steps);
      const isMissed = missed > Math.max(standard.missed * whole, this.negligible);
      if (!(isBrief || isMissed) || missed <= worstMissed) continue;
      // Of swings that are all but equal, the first is named.
      worstMissed = 1.001 * missed + 1e-9 * this.range;
      yield { time: (times[from] + times[to]) / 2, height: sense * size, missed, period };
    }
  }

  advisedStep({ start, end, step: own }: StepEnds): number {
    const shortest = 1e-12 * (end - start);
    for (let step = roundStep(0.99 * own); ; step = roundStep(0.99 * step)) {
      const ends = StepEnds.growing({ start, end, step });
      if (step < shortest || this.unresolved(ends, ADVISED).next().done) return step;
    }
  }
}

function* levelsTaken(curve: Curve, ends: StepEnds, averaged: boolean): Generator<number> {
  if (!averaged) yield valueAt(curve, ends.start);
  for (let n = 1; n <= ends.count; n++) {
    yield averaged ? meanOver(curve, ends.at(n - 1), ends.at(n)) : valueAt(curve, ends.at(n));
  }
}

/** How far the running mean departs, between two steps, from what their own means suggest. */
function aliasOfMeans(curve: Curve, ends: StepEnds): number {
  let largest = 0;
  for (let n = 2; n <= ends.count; n++) {
    const [first, middle, last] = [ends.at(n - 2), ends.at(n - 1), ends.at(n)];
    const across = meanOver(curve, (first + middle) / 2, (middle + last) / 2);
    largest = Math.max(largest, Math.abs(across - meanOver(curve, first, last)));
  }
  return largest;
}

function measure(curve: Curve, ends: StepEnds, least: number, averaged: boolean) {
  const swings = new Swings(curve, ends, least);
  const { range, negligible } = swings;
  const worst = [...swings.unresolved(ends, TOLERATED)].at(-1);
  if (!worst) return undefined;
  if (averaged && aliasOfMeans(curve, ends) <= Math.max(AVERAGED_ALIAS * range, negligible)) {
    return undefined;
  }
  return {
    range,
    sampledRange: rangeOf(levelsTaken(curve, ends, averaged)),
    worst: averaged ? undefined : worst,
    advisedStep: swings.advisedStep(ends),
  };
}

/**
 * Undefined if the steps resolve the curve. Steps that take its `averaged` level leave out its short
 * cycles on purpose, so only the false cycles that remain count against them.
 */
export function aliasingOf(
  curve: Curve,
  ends: StepEnds,
  { dx, dy }: Grid,
  averaged = false,
): Aliasing | undefined {
  if (curve.kind === 'constant') return undefined;
  const isSlow = ({ period }: { period: number }) => period >= ADVISED.stepsPerCycle * ends.step;
  if (curve.kind === 'sinusoids' && curve.terms.every(isSlow)) return undefined;
  const least = Math.min(NEGLIGIBLE.least, LEAST_PER_CELL_SIZE * Math.min(dx, dy));
  try {
    return measure(curve, ends, least, averaged);
  } catch (error) {
    // The run reports a function that fails, when it reaches that time.
    if (curve.kind === 'function') return undefined;
    throw error;
  }
}

const roughly = (years: number) => formatDuration(Number(years.toPrecision(3)));

/** Of the largest sinusoid that has under two steps to a cycle, or of a table's worst cycle. */
function falseCycles(curve: Curve, { start, end, step }: StepEnds, period = Infinity): string[] {
  if (curve.kind !== 'sinusoids') {
    return period < 1.9 * step ? ['Its short cycles can appear as false, longer ones.'] : [];
  }
  return curve.terms
    .filter((term) => term.period < 2 * step)
    .sort((a, b) => b.amplitude - a.amplitude)
    .slice(0, 1)
    .map((term) => {
      const cycles = step / term.period;
      const alias = step / Math.abs(cycles - Math.round(cycles));
      const seen =
        alias > 10 * (end - start) ? 'a steady level' : `a false one of ${roughly(alias)}`;
      return `Its cycle of ${roughly(term.period)} appears as ${seen}.`;
    });
}

/** Sentences for a note, which leave the remedy to the caller. */
export function describeAliasing(
  { range, sampledRange, worst }: Aliasing,
  curve: Curve,
  ends: StepEnds,
  unit: TimeUnit,
): string {
  const metres = (value: number) => `${formatNumber(value < 1e-6 * range ? 0 : value, 3)} m`;
  const sentences = [
    `Steps of ${roughly(ends.step)} do not resolve the curve${worst ? '' : ', even when averaged'}: ` +
      `the sampled range is ${metres(sampledRange)}, and the true range ${metres(range)}.`,
  ];
  if (worst) {
    const { time, height, missed, period } = worst;
    const near = formatTime({ unit }, Number(time.toPrecision(5)));
    sentences.push(
      missed > ADVISED.missed * Math.abs(height)
        ? `They miss ${metres(missed)} of a ${height > 0 ? 'rise' : 'fall'} of ${metres(Math.abs(height))} near ${near}.`
        : `A cycle of ${roughly(period)} near ${near} has fewer than four steps.`,
    );
  }
  return [...sentences, ...falseCycles(curve, ends, worst?.period)].join(' ');
}
