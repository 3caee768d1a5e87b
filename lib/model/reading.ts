// Resolving a definition is asynchronous when it names files and synchronous when it cannot, as in
// a running simulation. So the resolvers are generators that yield the files they need, and the
// two drivers here run the same code either way.

import { isAbsolute, join } from 'node:path';
import { InputError } from '../errors.js';
import { readInput } from '../formats/text.js';
import type { Entry } from './entry.js';

interface FileRequest<T = unknown> {
  /** Holds the name of the file. */
  entry: Entry;
  /** A file is parsed once for each kind. */
  kind: string;
  parse: (bytes: Buffer, file: string) => T | Promise<T>;
}

export type Reading<T> = Generator<FileRequest, T, unknown>;

export function* readFile<T>(request: FileRequest<T>): Reading<{ file: string; content: T }> {
  return (yield request) as { file: string; content: T };
}

async function serve({ entry, parse }: FileRequest, file: string): Promise<unknown> {
  try {
    return await parse(await readInput(file), file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return entry.fail(error.message);
  }
}

export async function withFiles<T>(reading: Reading<T>, directory: string): Promise<T> {
  const parsed = new Map<string, unknown>();
  let step = reading.next();
  while (!step.done) {
    const { entry, kind } = step.value;
    // Models written on Windows are run elsewhere.
    const name = entry.parse('the name of a file', (text) => text.replaceAll('\\', '/'));
    const file = isAbsolute(name) ? name : join(directory, name);
    const key = `${kind}:${file}`;
    if (!parsed.has(key)) parsed.set(key, await serve(step.value, file));
    step = reading.next({ file, content: parsed.get(key) });
  }
  return step.value;
}

export function withoutFiles<T>(reading: Reading<T>): T {
  const step = reading.next();
  if (step.done) return step.value;
  return step.value.entry.expected('values given in place, since no file is read during a run');
}
