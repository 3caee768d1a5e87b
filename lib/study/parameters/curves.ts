// Factors, shifts and control points on a curve.

import { Entry } from '../../core/entry.js';
import { isUnitOf, scale, unitFactor } from '../../core/units.js';
import { knotsBetween, valueAt } from '../../model/curve.js';
import { valueIn } from '../../model/overrides.js';
import { tableDefinition } from '../../model/resolve/curves.js';
import { isShiftedConstant } from '../../model/resolve/shifted-constant.js';
import type { Span } from '../../model/resolve/setting.js';
import type { Curve } from '../../model/types.js';
import type { ModelKind } from '../model-kind.js';
import { combine, multiplied } from './operation.js';
import { written } from './parameter.js';
import type { CurveVariation } from './variation.js';

/** Straight pieces to a cycle of a sinusoid, which then errs by 0.03% of its amplitude. */
const PIECES_PER_CYCLE = 128;
/** Straight pieces between two control points, for a product with a curve that varies too. */
const PIECES_PER_CONTROL = 64;
const MOST_PIECES = 1e6;

/** Of a model with the usual `time` section. */
export function spanOf(definition: unknown): Span {
  const time = (key: string) =>
    new Entry(valueIn(definition, ['time', key]), undefined, ['time', key]).time();
  return { start: time('start').years, end: time('end').years, unit: time('end').unit };
}

/** Without its shift. An absent curve is 0. */
export function ownCurve(kind: ModelKind, entry: Entry, unit: string, span: Span): Curve {
  if (isShiftedConstant(entry))
    return ownCurve(kind, entry.withValue(entry.get('mean').value), unit, span);
  if (entry.given && typeof entry.value !== 'function') return kind.curveIn(entry, span);
  if (unit && !isUnitOf(unit, kind.measureAt(entry.path)))
    entry.fail(`found the unit ${unit}, which this curve cannot have`);
  const at = entry.value as (time: number) => number;
  return entry.given ? { kind: 'function', at } : { kind: 'constant', value: 0 };
}

/** Times close enough that straight lines between them follow the changed curve. */
function sampleTimes(entry: Entry, own: Curve, control: Curve, isProduct: boolean, span: Span) {
  const knots = knotsBetween([control], span.start, span.end);
  const periods = own.kind === 'sinusoids' ? own.terms.map(({ period }) => period) : [];
  const spacing = Math.min(...periods) / PIECES_PER_CYCLE;
  if ((span.end - span.start) / spacing > MOST_PIECES) {
    entry.fail('found too many cycles in the run to put control points on them');
  }
  const least = isProduct && own.kind !== 'constant' ? PIECES_PER_CONTROL : 1;
  const times = new Set(knotsBetween([own, control], span.start, span.end));
  for (let next = 1; next < knots.length; next++) {
    const length = knots[next] - knots[next - 1];
    const pieces = Math.max(Math.ceil(length / spacing), least);
    for (let piece = 1; piece < pieces; piece++)
      times.add(knots[next - 1] + (length * piece) / pieces);
  }
  return [...times].sort((a, b) => a - b);
}

/** Keeps the form of the curve, so that the change is exact. */
function changeEvenly(
  entry: Entry,
  own: Curve,
  unit: string,
  operation: 'factor' | 'shift',
  by: number,
) {
  const change = (value: number) => combine(operation, value, by);
  if (own.kind === 'table') {
    return tableDefinition(own.times, own.values.map(change), unit, entry.get('hold').flag());
  }
  if (own.kind !== 'sinusoids') {
    const changed = written(change(valueAt(own, 0)), unit);
    if (operation === 'shift') return changed;
    return isShiftedConstant(entry) ? { mean: changed } : multiplied(entry, by);
  }
  const factor = operation === 'factor' ? by : 1;
  return {
    mean: written(change(own.mean), unit),
    sinusoids: own.terms.map(({ period, amplitude, phase }) => ({
      period: `${period} yr`,
      amplitude: written(amplitude * Math.abs(factor), unit),
      phase: (phase * 180) / Math.PI + (factor < 0 ? 180 : 0),
    })),
  };
}

/** The `shift` that a curve states, in the unit of its measure. */
export function ownShift(kind: ModelKind, entry: Entry): number {
  return entry.get('shift').optional((own) => own.quantity(kind.measureAt(entry.path))) ?? 0;
}

/**
 * The new definition of a curve. Control points are joined by lines, level beyond the ends. A factor
 * acts before the curve's own shift, and a shift takes its place.
 */
export function varyCurve(
  kind: ModelKind,
  entry: Entry,
  { operation, times, first, unit }: CurveVariation,
  values: readonly number[],
  spanOfRun: () => Span,
): unknown {
  const dated = (times ?? [0])
    .map((time, i) => [time, values[first + i]])
    .sort((a, b) => a[0] - b[0]);
  const [dates, given] = [0, 1].map((part) => Float64Array.from(dated, (pair) => pair[part]));
  if (operation === 'set') return tableDefinition(dates, given, unit, true);

  const span = spanOfRun();
  const [own, measure] = [ownCurve(kind, entry, unit, span), kind.measureAt(entry.path)];
  const toOwn = operation === 'factor' ? 1 : entry.check(() => unitFactor(unit, measure));
  const controls = given.map((value) => scale(value, toOwn));
  const control: Curve = { kind: 'table', times: dates, values: controls };
  const at = (time: number) => combine(operation, valueAt(own, time), valueAt(control, time));
  if (own.kind === 'function') return at;
  const shift = operation === 'factor' ? entry.get('shift').value : undefined;
  const withShift = (changed: object | string | number) =>
    shift && typeof changed === 'object' ? { ...changed, shift } : changed;
  if (!times) return withShift(changeEvenly(entry, own, measure.unit, operation, controls[0]));
  const samples = sampleTimes(entry, own, control, operation === 'factor', span);
  return withShift(tableDefinition(samples, samples.map(at), measure.unit, true));
}
