// Where runs execute: on a pool of threads, through a queue, or beside the caller's own functions.

import { ClinoformError } from '../../core/errors.js';
import type { Failure } from '../store.js';

export interface Task {
  values: number[];
  /** In seconds. */
  timeout?: number;
  /** Where this machine wants the whole result, if it does. */
  out?: string;
}

export interface Outcome {
  outputs?: Float64Array[];
  /** The notes of the run and of its model. */
  notes?: readonly string[];
  failure?: Failure;
  seconds: number;
}

export interface Executor {
  /** How many runs to hand over at once, to keep every worker busy. */
  readonly capacity: number;
  /** To be called when the capacity may have grown. */
  onCapacity?: () => void;
  /** A run that fails has an outcome. This rejects only when the study cannot go on. */
  execute(task: Task): Promise<Outcome>;
  /** Stops what is running, and rejects it. */
  close(): Promise<void>;
}

/** Failures of the machine, which every later run would meet too. */
const FATAL = ['NO_ADDON', 'WRITE_FAILED'];

export function stopped(): ClinoformError {
  return new ClinoformError('ABORTED', 'the study was stopped');
}

export function timedOut(seconds: number): Failure {
  return { code: 'TIMEOUT', message: `the run took more than ${seconds} s` };
}

export function failureOf(error: unknown): Failure {
  if (error instanceof ClinoformError) return { code: error.code, message: error.message };
  return {
    code: 'CRASHED',
    message: (error as Partial<Error> | undefined)?.message ?? String(error),
  };
}

/** Throws a failure that is not the run's own. */
export function unlessFatal(outcome: Outcome): Outcome {
  const { failure } = outcome;
  if (failure && FATAL.includes(failure.code))
    throw new ClinoformError(failure.code, failure.message);
  return outcome;
}
