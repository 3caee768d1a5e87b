// The `parameters` of a study: what each path means, and its bounds.

import { describeValue, Entry, pairsOf } from '../../core/entry.js';
import { formatNumber } from '../../core/units.js';
import { splitPath, startsWith, valueIn } from '../../model/overrides.js';
import type { ModelFacts, ModelKind } from '../model-kind.js';
import { pointOf } from '../places.js';
import type { Operation } from './operation.js';
import { checkWithin, numberIn, type Parameter, quantityOf } from './parameter.js';
import { keysOf, partsOf } from './path.js';
import type { Variation } from './variation.js';

/** One key of `parameters`. With control points it makes several parameters. */
export interface Declared {
  entry: Entry;
  variation: Variation;
  /** A start that the study does not give is NaN. */
  parameters: Parameter[];
}

function boundsOf(entry: Entry, name: string, integer: boolean, mayBeFixed: boolean): Parameter {
  entry.allowOnly(['min', 'max', 'scale', 'start', 'at']);
  const [least, most, start] = ['min', 'max', 'start'].map((key) => entry.get(key));
  const { value: min, unit } =
    quantityOf(least.value) ?? least.expected('the lower bound, such as 0.5 or "500 m2/yr"');
  const max = numberIn(most, unit);
  if (max < min || (max === min && !mayBeFixed))
    most.expected(`a bound above min, which is ${String(least.value)}`);
  if (!Number.isFinite(max - min)) most.fail('the bounds are too far apart');
  const scale = entry.get('scale').optional((own) => own.choice(['linear', 'log'] as const));
  if (scale === 'log' && min <= 0) least.expected('a bound above 0, for a log scale');
  if (integer && !Number.isInteger(min)) least.expected('a whole number');
  if (integer && !Number.isInteger(max)) most.expected('a whole number');
  const parameter = { name, unit, min, max, scale: scale ?? 'linear', start: NaN, integer };
  if (start.given) {
    parameter.start = numberIn(start, unit);
    start.check(() => checkWithin(parameter, parameter.start));
  }
  return parameter;
}

function targetOf(name: string, entry: Entry, definition: unknown, kind: ModelKind) {
  const path = keysOf(
    definition,
    entry.check(() => splitPath(name)),
  );
  if (path.includes('')) entry.fail('found an empty key in the path', 'key');
  // A misspelt name would add a lithology.
  const names = pairsOf(valueIn(definition, ['lithologies']))?.map(([own]) => own);
  if (path[0] === 'lithologies' && path.length > 1 && names) {
    entry.check(() => new Entry({ [path[1]]: true }).allowOnly(names, 'lithology'));
  }
  const last = path[path.length - 1];
  // The model's own keys come first, should one have either name. Not every curve can state a shift.
  const ofCurve = kind.keyAt(path.slice(0, -1))?.takesCurve;
  const isOwn = path.length === 1 || (!ofCurve && kind.keyAt(path) !== undefined);
  if (isOwn || (last !== 'factor' && last !== 'shift'))
    return { path, operation: 'set' as Operation };
  return { path: path.slice(0, -1), operation: last as Operation };
}

function controlsOf<T>(at: Entry, read: (item: Entry) => T): T[] {
  const items = at.items('a list of control points');
  if (items.length === 0) at.expected('at least one control point');
  const seen = new Set<string>();
  return items.map((item) => {
    const control = read(item);
    const key = JSON.stringify(control);
    if (seen.has(key)) item.fail('found this control point twice; expected each once');
    seen.add(key);
    return control;
  });
}

function checkOperation(
  entry: Entry,
  path: string[],
  operation: Operation,
  unit: string,
  own: unknown,
  kind: ModelKind,
) {
  const target = path.join('.');
  if (operation === 'factor' && unit !== '')
    entry.get('min').expected('a bare number, for a factor');
  const isZero = operation === 'shift' && kind.formsAt(path).some((form) => form.zeroIfAbsent);
  if (own === undefined && operation !== 'set' && !isZero) {
    entry.fail(
      `found no ${target} in the model, so there is nothing to put a ${operation} on`,
      'key',
    );
  }
  if (operation === 'shift' && new Entry(own).get('cumulative').given) {
    entry.fail('a shift of all the cumulative maps changes no rate; shift one of them', 'key');
  }
}

interface Setting {
  definition: unknown;
  kind: ModelKind;
  model: ModelFacts;
  /** Whether a parameter may have one value only, as a column of a table of cases may. */
  mayBeFixed: boolean;
}

function declare(
  name: string,
  entry: Entry,
  first: number,
  { definition, kind, model, mayBeFixed }: Setting,
): Declared {
  const { path, operation } = targetOf(name, entry, definition, kind);
  const key = kind.keyAt(path);
  const parameter = boundsOf(
    entry,
    name,
    operation === 'set' && key?.takesWholeNumbers === true,
    mayBeFixed,
  );
  const place = { path, first, unit: parameter.unit };
  const at = entry.get('at');
  const own = valueIn(definition, path);
  const declared = (variation: Variation, labels?: string[]) => ({
    entry,
    variation,
    parameters: labels?.map((label) => ({ ...parameter, name: `${name}@${label}` })) ?? [parameter],
  });
  checkOperation(entry, path, operation, parameter.unit, own, kind);

  if (operation === 'set' && !at.given) {
    const parent = path.slice(0, -1);
    if (kind.keyAt(parent)?.takesComposition) {
      return declared({ ...place, kind: 'share' });
    }
    const isWhole = quantityOf(valueIn(definition, parent)) !== undefined;
    const parts = isWhole ? partsOf(kind, parent, path[parent.length]) : undefined;
    const outer = valueIn(definition, parent);
    if (!parts && outer !== undefined && typeof outer !== 'object') {
      entry.fail(
        `the model gives ${parent.join('.')} as ${describeValue(outer)}, which this would replace; write that out in full, or vary it whole`,
        'key',
      );
    }
    return declared({ ...place, kind: 'value', parts });
  }
  if (key?.takesCurve) {
    const times = at.optional(() => controlsOf(at, (item) => item.time().years));
    const labels = times && (at.value as string[]).map((time) => time.trim());
    return declared({ ...place, kind: 'curve', operation, times }, labels);
  }
  if (key?.takesMap) {
    const points = at.optional(() => controlsOf(at, (item) => pointOf(item, model)));
    const labels = points?.map(({ x, y }) => `${formatNumber(x, 12)}:${formatNumber(y, 12)}`);
    return declared({ ...place, kind: 'map', operation, points }, labels);
  }
  if (operation === 'factor' && !at.given && quantityOf(own))
    return declared({ ...place, kind: 'multiple' });
  return entry.fail(
    `found ${at.given ? 'control points' : `a ${operation}`} on ${path.join('.')}; expected the ` +
      'path of a map or a curve, such as subsidence, seaLevel or sources.0.rate',
    'key',
  );
}

const replaces = (variation: Variation) =>
  'operation' in variation ? variation.operation === 'set' : variation.kind !== 'multiple';

export function readParameters(section: Entry, setting: Setting): Declared[] {
  const example = 'bounds by path, such as { sources.0.rate: { min: 50 km3/My, max: 800 km3/My } }';
  const pairs = section.pairs(example);
  if (pairs.length === 0) section.expected(example);
  const all: Declared[] = [];
  for (const [name, entry] of pairs) {
    const first = all.reduce((count, { parameters }) => count + parameters.length, 0);
    const { variation } = all[all.push(declare(name, entry, first, setting)) - 1];
    const conflict = all.slice(0, -1).find(({ variation: other }) => {
      const nested =
        startsWith(variation.path, other.path) || startsWith(other.path, variation.path);
      const [outer, inner] = [other, variation].sort((a, b) => a.path.length - b.path.length);
      return (
        nested && replaces(outer) && (replaces(inner) || inner.path.length > outer.path.length)
      );
    });
    if (conflict)
      entry.fail(`this and ${conflict.entry.path.at(-1) ?? ''} set the same value`, 'key');
  }
  return all;
}
