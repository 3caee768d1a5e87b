import { Worker } from 'node:worker_threads';

export function startWorker(entry: URL, workerData?: unknown): Worker {
  // The caller's flags, such as --input-type, describe its own entry and not this one.
  return new Worker(entry, { execArgv: [], workerData });
}
