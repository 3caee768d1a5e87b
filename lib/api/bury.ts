import { Entry } from '../core/entry.js';
import { absolutePath } from '../core/paths.js';
import type { Progress } from '../core/worker/progress.js';
import type { Overrides } from '../model/overrides.js';
import type { ModelSource } from '../run/jobs.js';
import type { HorizonStackDefinition } from '../simulators/burial/model/horizon-stack.js';
import {
  type BurialSettings,
  resolveSettings,
  SETTING_KEYS,
  settingsAsKeys,
} from '../simulators/burial/model/settings.js';
import { isModel, type ModelDefinition } from '../simulators/surface/model/load.js';
import type { Model } from '../simulators/surface/model/model.js';
import type { Burial } from './burial.js';
import { checkSupervision, earlierRun, finish, sourceOf } from './perform.js';
import type { Result } from './result.js';

export interface BuryOptions extends BurialSettings {
  /** The result of the model's run, or its file. A stack of horizons needs none. */
  from?: Result | string | URL;
  /** A NetCDF-4 file to write. */
  out?: string | URL;
  /** Keeps checkpoints beside `out`, and goes on from the last one if there is one. */
  resume?: boolean;
  /** Values that replace the model's or the stack's own, by dotted path. */
  set?: Overrides;
  /** Stops the burial, which then rejects with the code `ABORTED`. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

type Basin = Model | ModelDefinition | HorizonStackDefinition | string | URL;

async function burialOfModel(model: Model, options: Entry, keys: object): Promise<ModelSource> {
  const { set, from: given } = options.value as BuryOptions;
  const from = earlierRun(given) ?? options.get('from').expected("the result of the model's run");
  if (set) options.get('set').fail('a resolved model cannot be changed');
  const { burialOfRun } = await import('../simulators/burial/model/model.js');
  const files = typeof from === 'string' ? [...model.files, from] : model.files;
  const own = burialOfRun({ model, from }, resolveSettings(new Entry(keys)));
  return { model: { ...own, kind: 'burial', notes: [], files } };
}

/**
 * Replays a basin's history with compaction and the flow of its pore water, on a worker thread.
 * The basin is a model with the result of its run, or a stack of horizons.
 */
export async function bury(basin: Basin, options: BuryOptions = {}): Promise<Burial> {
  const entry = new Entry(options);
  const known = ['from', 'out', 'resume', 'set', 'signal', 'onProgress'];
  entry.allowOnly([...known, ...Object.keys(SETTING_KEYS), 'threads'], 'option');
  const keys = settingsAsKeys(options);
  checkSupervision(entry);
  const { set, threads } = options;
  const out = options.out === undefined ? undefined : absolutePath(options.out, 'out');
  const resume = entry.get('resume').flag();
  if (resume && out === undefined)
    entry.get('resume').fail("expected 'out' too, to find the checkpoint");
  const source = isModel(basin)
    ? await burialOfModel(basin, entry, keys)
    : await sourceOf(basin, {
        set,
        kind: 'burial',
        keys: { ...keys, from: earlierRun(options.from) },
      });
  return (await finish(source, { threads, out, resume, checkpoints: resume }, options)) as Burial;
}
