// Imports next to nothing, so that the command can start its thread before it loads anything else.
import type { Worker } from 'node:worker_threads';

import { startWorker } from '../core/worker/start.js';

/** What a command will ask of its thread: to run a model, to read a result, or one after the other. */
export type CommandWork = 'run' | 'read' | 'read and run';

/** A thread that will read for a command tunes V8 for the whole process. */
export function startJobThread(forCommand?: CommandWork): Worker {
  return startWorker(new URL('./worker.js', import.meta.url), { forCommand });
}
