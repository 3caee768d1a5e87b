import { definitionJson } from './definition-json.js';
import type { ForcingDefinition } from './definition.js';
import { Entry, pairsOf } from './entry.js';
import type { Model } from './model.js';
import { withoutFiles } from './reading.js';
import { FORCING_KEYS, resolveForcing } from './resolve/forcing.js';
import { FORCING } from './schema.js';

/** Each key given replaces the model's own, whole. Null removes it. No files can be named. */
export type ForcingChanges = { [Key in keyof ForcingDefinition]?: ForcingDefinition[Key] | null };

/**
 * A model with other forcing, which shares its unchanged parts with `model`. New curves and dated
 * maps must cover the run from the time `from`, in years.
 */
export function withForcing(model: Model, changes: ForcingChanges, from = model.time.start): Model {
  const entry = new Entry(changes);
  entry.allowOnly(Object.keys(FORCING.properties), 'forcing');
  const keys = FORCING_KEYS.filter((key) => entry.get(key).value !== undefined);
  const names = model.lithologies.map(({ name }) => name);
  const start = new Entry(from, undefined, ['from']).number();
  const { grid, topography } = model;
  const setting = { grid, topography, span: { ...model.time, start }, names, maxCells: 0 };
  const forcing = withoutFiles(resolveForcing(entry, keys, setting));

  const definition = new Map(pairsOf(JSON.parse(model.definition)));
  // JSON.parse moves names such as `2` to the front.
  const lithologies = new Map(pairsOf(definition.get('lithologies')));
  definition.set('lithologies', new Map(names.map((name) => [name, lithologies.get(name)])));
  for (const key of keys) definition.set(key, entry.get(key).value);
  return { ...model, ...forcing, definition: definitionJson(definition) };
}
