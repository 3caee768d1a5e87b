// `--set PATH=VALUE`: changes to a definition, made on a copy.

import { describeValue, Entry, type Locator, pairsOf } from '../core/entry.js';
import { InputError } from '../core/errors.js';
import { quote } from '../core/text.js';
import { parseYaml } from './document.js';

/** Values by dotted path, such as `{ 'sources.0.rate': '9 km3/My' }`. Null removes a key. */
export type Overrides = Record<string, unknown>;

/** Reads the command line's `PATH=VALUE` arguments, whose values are YAML. */
export function parseOverrides(assignments: readonly string[], flag = '--set'): Overrides {
  const overrides = new Map<string, unknown>();
  for (const assignment of assignments) {
    const [, key, text] = /^([^=]+)=(.*)$/s.exec(assignment)?.map((part) => part.trim()) ?? [];
    // An empty value is more often an unset shell variable than a wish to remove the key.
    if (!key || !text) {
      throw new InputError(
        `found ${flag} ${quote(assignment)}; expected PATH=VALUE` +
          (flag === '--set' ? ', such as grid.cellSize="2.5 km"' : ''),
      );
    }
    try {
      // A path given twice takes its later turn as well as its later value.
      overrides.delete(key);
      overrides.set(key, parseYaml(text).value);
    } catch (error) {
      if (error instanceof InputError)
        throw new InputError(`${error.problem} (from ${flag})`, { key });
      throw error;
    }
  }
  return Object.fromEntries(overrides);
}

/** A copy of `parent` with `value` under `parts`. The keys followed are added to `path`. */
function assign(parent: unknown, parts: string[], value: unknown, path: string[]): unknown {
  if (parts.length === 0) return value;
  const removing = value === null || value === undefined;
  const fail = (problem: string): never => {
    throw new InputError(problem, { key: [...path, ...parts].join('.') });
  };

  if (Array.isArray(parent)) {
    const index = /^\d+$/.test(parts[0]) ? Number(parts[0]) : NaN;
    // A whole new item may be added at the end.
    const last = parent.length - (parts.length === 1 && !removing ? 0 : 1);
    if (!(index <= last)) {
      fail(
        `found ${quote(parts[0])}; expected a position, counted from 0, in ${path.join('.')}, ` +
          `which is ${describeValue(parent)}`,
      );
    }
    path.push(String(index));
    if (removing && parts.length === 1) return parent.toSpliced(index, 1);
    return parent.toSpliced(index, 1, assign(parent[index], parts.slice(1), value, path));
  }

  if (parent === undefined || parent === null) {
    if (removing) return parent;
    if (path.length === 1 && parts[0] === '0') return assign([], parts, value, path);
  }
  const pairs = pairsOf(parent ?? {});
  if (!pairs) fail(`${path.join('.')} is ${describeValue(parent)}, so it can only be set whole`);
  const copy = new Map(pairs);
  // A lithology's name may hold dots, so the longest key that exists is taken.
  let length = parts.length;
  while (length > 1 && !copy.has(parts.slice(0, length).join('.'))) length--;
  const key = parts.slice(0, length).join('.');
  path.push(key);
  // A key that was never there stays as null, so that a misspelt one is still reported.
  if (removing && length === parts.length && copy.delete(key)) return copy;
  return copy.set(key, assign(copy.get(key), parts.slice(length), value, path));
}

export function splitPath(dotted: string): string[] {
  const parts = dotted.replace(/\[(\d+)\]/g, '.$1').split('.');
  if (parts.length > 32) throw new InputError('the path is too long');
  return parts;
}

/** A copy of a definition with one value replaced. What is unchanged is shared. */
export function withValue(definition: unknown, path: readonly string[], value: unknown): unknown {
  return assign(definition, [...path], value, []);
}

/** Undefined when the definition has nothing there. */
export function valueIn(definition: unknown, path: readonly string[]): unknown {
  return (
    path.reduce(
      (parent, key): unknown =>
        Array.isArray(parent) ? parent[Number(key)] : new Entry(parent).get(key).value,
      definition,
    ) ?? undefined
  );
}

export function startsWith(path: readonly string[], prefix: readonly string[]): boolean {
  return prefix.every((key, depth) => key === path[depth]);
}

/** So that it can take the key, a file named alone becomes `{ file }`, and a shifted value `{ mean }`. */
function withMappingFor(definition: unknown, key: string[]): unknown {
  const path = key.slice(0, -1);
  const own = valueIn(definition, path);
  const isFile = typeof own === 'string' && /\.[a-z][a-z\d]*$/i.test(own);
  if (isFile) return withValue(definition, path, { file: own });
  const isShifted = key.at(-1) === 'shift' && (typeof own === 'string' || typeof own === 'number');
  return isShifted ? withValue(definition, path, { shift: 0, mean: own }) : definition;
}

/** The definition with overrides applied, whose errors tell when an override is at fault. */
export function applyOverrides(definition: unknown, locate: Locator, set: Overrides = {}): Entry {
  let value = definition;
  const changed: string[][] = [];
  for (const [key, entry] of new Entry(set, undefined, ['set']).pairs('values by dotted path')) {
    const parts = entry.check(() => splitPath(key));
    const path: string[] = [];
    try {
      value = assign(withMappingFor(value, parts), parts, entry.value, path);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${error.problem} (from --set)`, error.place);
    }
    changed.push(path);
  }

  return new Entry(value, (path, part) => {
    const place = locate(path, part);
    if (changed.some((prefix) => startsWith(path, prefix))) {
      return { file: place.file, note: 'from --set' };
    }
    const within = changed.find((inner) => startsWith(inner, path));
    if (!within) return place;
    const inFile = path.reduce((entry, key) => entry.get(key), new Entry(definition)).given;
    const note = `after --set ${within.join('.')}`;
    return part === 'key' && !inFile ? { file: place.file, note } : { ...place, note };
  });
}
