import { MessageChannel, type Worker } from 'node:worker_threads';

import { ClinoformError } from '../errors.js';
import { unpackError } from './errors.js';
import { extractFunctions } from './functions.js';
import {
  ABORTED,
  ANSWERED,
  type Assignment,
  FLAG_COUNT,
  type Report,
  WANTS_PROGRESS,
} from './messages.js';
import type { Progress } from './progress.js';

export interface Supervision {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** A job can fail and still leave something. */
export type Ending<Value> =
  { value: Value; failure?: undefined } | { value?: Value; failure: { error: unknown } };

export function valueOf<Value>(ending: Ending<Value>): Value {
  if (ending.failure) throw ending.failure.error;
  return ending.value;
}

/**
 * A thread whose entry calls `serveJobs`. It does one job at a time, and while it has none it does
 * not keep the process alive.
 */
export class WorkerThread<Job extends object> {
  readonly #worker: Worker;
  #death?: ClinoformError;
  #onDeath?: (error: ClinoformError) => void;

  constructor(worker: Worker) {
    this.#worker = worker;
    this.#worker.on('error', (cause) => this.#died(cause.message, cause));
    this.#worker.on('exit', (status) => this.#died(`exit status ${status}`));
    this.#worker.unref();
  }

  get alive(): boolean {
    return !this.#death;
  }

  /** Rejects only if the thread dies. Functions in the job are called back on this thread. */
  async perform<Value>(
    whole: Job,
    { signal, onProgress }: Supervision = {},
  ): Promise<Ending<Value>> {
    const { rest: job, found: functions } = extractFunctions(whole);
    const flags = new Int32Array(new SharedArrayBuffer(FLAG_COUNT * Int32Array.BYTES_PER_ELEMENT));
    const { port1: answers, port2 } = new MessageChannel();
    const abort = () => Atomics.store(flags, ABORTED, 1);
    // An error from the caller's own code stops the job, and is given back as it was thrown.
    let thrown: { error: unknown } | undefined;

    const serve = (report: Exclude<Report, { kind: 'end' }>) => {
      try {
        if (report.kind === 'call') {
          answers.postMessage({ value: functions[report.index].call(...report.values) });
        } else if (!thrown) {
          onProgress?.(report.progress);
          Atomics.store(flags, WANTS_PROGRESS, 1);
        }
      } catch (error) {
        thrown ??= { error };
        abort();
        if (report.kind === 'call') answers.postMessage({ failed: true });
      }
      if (report.kind === 'call') {
        Atomics.store(flags, ANSWERED, 1);
        Atomics.notify(flags, ANSWERED);
      }
    };

    if (onProgress) flags[WANTS_PROGRESS] = 1;
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    this.#worker.ref();
    try {
      return await new Promise<Ending<Value>>((resolve, reject) => {
        if (this.#death) throw this.#death;
        this.#onDeath = reject;
        this.#worker.on('message', (report: Report) => {
          if (report.kind !== 'end') {
            serve(report);
            return;
          }
          const { value, error } = report;
          const failure = thrown ?? (error && { error: unpackError(error) });
          resolve({ value, failure } as Ending<Value>);
        });
        const functionPaths = functions.map(({ path }) => path);
        const assignment: Assignment = { job, functionPaths, flags, answers: port2 };
        this.#worker.postMessage(assignment, [port2]);
      });
    } finally {
      this.#worker.unref();
      signal?.removeEventListener('abort', abort);
      this.#worker.removeAllListeners('message');
      this.#onDeath = undefined;
      answers.close();
    }
  }

  async terminate(): Promise<void> {
    await this.#worker.terminate();
  }

  #died(reason: string, cause?: Error): void {
    this.#death ??= new ClinoformError('WORKER_FAILED', `the worker thread stopped (${reason})`, {
      cause,
    });
    this.#onDeath?.(this.#death);
  }
}
