// The values of the parameters that give the model as it was written.

import { Entry } from '../../core/entry.js';
import { cellAt } from '../../formats/grids/grid.js';
import { valueAt } from '../../model/curve.js';
import { valueIn } from '../../model/overrides.js';
import type { AnyModel } from '../../simulators/simulator.js';
import type { ModelKind } from '../model-kind.js';
import { gridOf } from '../places.js';
import type { PortableModel } from '../portable.js';
import { ownCurve, ownShift } from './curves.js';
import { mapsWithin, ownMap } from './maps.js';
import { convert, fromUnit, type Parameter, quantityOf } from './parameter.js';
import type { Variation } from './variation.js';

const MOST_GUESSES = 4;

/** What the definition states, for each parameter of a variation. It must hold its maps in place. */
export function statedValues(
  kind: ModelKind,
  variation: Variation,
  definition: unknown,
  model: AnyModel,
) {
  const { path, unit } = variation;
  const entry = new Entry(valueIn(definition, path), undefined, path);
  if (variation.kind === 'multiple') return [1];
  if (variation.kind === 'value' || variation.kind === 'share') {
    const whole =
      variation.kind === 'share' ? 0 : variation.parts && valueIn(definition, path.slice(0, -1));
    const own = quantityOf(entry.value ?? whole);
    return [own && convert(own.value, own.unit, unit)];
  }
  const controls = (variation.kind === 'curve' ? variation.times : variation.points) ?? [0];
  const shift = variation.kind === 'curve' ? ownShift(kind, entry) : 0;
  if (variation.operation === 'shift' && shift !== 0)
    return controls.map(() => convert(shift, kind.measureAt(path).unit, unit));
  if (variation.operation !== 'set')
    return controls.map(() => Number(variation.operation === 'factor'));
  const measure = kind.measureAt(path);
  if (variation.kind === 'curve') {
    const curve = ownCurve(kind, entry, unit, model.time);
    return (variation.times ?? []).map((time) =>
      convert(valueAt(curve, time) + shift, measure.unit, unit),
    );
  }
  if (mapsWithin(definition, path)[0] !== path) return [];
  const own = ownMap(entry, unit, measure);
  return (variation.points ?? []).map((at) =>
    convert(own.at(cellAt(gridOf(model), at)), own.unit, unit),
  );
}

/** Every number in a model, in a fixed order, but those within `skipped`. */
function numbersIn(value: unknown, skipped: unknown, found: number[] = []): number[] {
  if (value === skipped) return found;
  if (typeof value === 'number') found.push(Number.isNaN(value) ? 0 : value);
  else if (ArrayBuffer.isView(value))
    for (const item of value as Float64Array) numbersIn(item, skipped, found);
  else if (typeof value === 'object' && value)
    for (const item of Object.values(value)) numbersIn(item, skipped, found);
  return found;
}

/**
 * The value of a key that the definition leaves to a default: the one that changes nothing in the
 * resolved model. Undefined if there is none, as for a limit that is absent.
 */
export async function impliedValue(
  parameter: Parameter,
  { model, earlierResult }: PortableModel,
  resolveWith: (value: number) => Promise<AnyModel | undefined>,
): Promise<number | undefined> {
  const own = numbersIn(model, earlierResult);
  const numbersWith = async (value: number) => numbersIn(await resolveWith(value), earlierResult);
  const [low, high] = [parameter.min, fromUnit(parameter, 1)];
  const [atLow, atHigh] = [await numbersWith(low), await numbersWith(high)];
  if (atLow.length !== own.length || atHigh.length !== own.length) return undefined;
  // Of the numbers that the key moves, some may be derived from it and so not follow it in a line.
  const moved = [...own.keys()].filter((index) => atLow[index] !== atHigh[index]);
  for (const at of moved.slice(0, MOST_GUESSES)) {
    const exact = low + ((own[at] - atLow[at]) / (atHigh[at] - atLow[at])) * (high - low);
    const value = Math.abs(exact) < 1e-12 * (high - low) ? 0 : Number(exact.toPrecision(11));
    const check = await numbersWith(value);
    const agrees = (number: number, index: number) =>
      Math.abs(number - check[index]) <= 1e-9 * Math.abs(number);
    if (own.every(agrees)) return value;
  }
  return undefined;
}
