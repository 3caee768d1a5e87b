// Resolving a definition is asynchronous when it names files and synchronous when it cannot, as in
// a running simulation. So the resolvers are generators that yield what they must wait for, and the
// two drivers here run the same code either way.

import { isAbsolute, join, resolve } from 'node:path';

import type { Entry } from '../core/entry.js';
import { InputError } from '../core/errors.js';

interface FileRequest<T = unknown> {
  /** Holds the name of the file. */
  entry: Entry;
  /** A file is read once for each kind, which so must tell the reader's options apart. */
  kind: string;
  read: (file: string) => Promise<T>;
}

/** A map or a curve from a file or from code, in the form that a definition gives it in place. */
export interface InPlace {
  path: readonly string[];
  definition: () => unknown;
}

type Request = FileRequest | { note: string } | { inPlace: InPlace };

/** Lets several readings share the files that they have parsed, and tells where each was named. */
export interface FileCache {
  parsed: Map<string, unknown>;
  onFile?: (name: Entry, kind: string, file: string) => void;
  onInPlace?: (values: InPlace) => void;
}

export type Reading<T> = Generator<Request, T, unknown>;

export function* readFile<T>(request: FileRequest<T>): Reading<{ file: string; content: T }> {
  return (yield request) as { file: string; content: T };
}

/** Records what was assumed, merged or filled in while reading an entry. */
export function* note(entry: Entry, ...sentences: string[]): Reading<void> {
  for (const sentence of sentences) yield { note: `${entry.path.join('.')}: ${sentence}` };
}

/** Offers what could stand in for an entry, to a driver that wants a definition without files. */
export function* offerInPlace({ path }: Entry, definition: () => unknown): Reading<void> {
  yield { inPlace: { path, definition } };
}

async function readNamedFile({ entry, read }: FileRequest, file: string): Promise<unknown> {
  try {
    return await read(file);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return entry.fail(error.message);
  }
}

export async function withFiles<T>(
  reading: Reading<T>,
  directory: string,
  earlierNotes: string[] = [],
  { parsed, onFile, onInPlace }: FileCache = { parsed: new Map() },
): Promise<T & { notes: string[]; files: string[] }> {
  const notes = new Set(earlierNotes);
  const files = new Set<string>();
  try {
    let step = reading.next();
    while (!step.done) {
      const request = step.value;
      if (!('entry' in request)) {
        if ('note' in request) notes.add(request.note);
        else onInPlace?.(request.inPlace);
        step = reading.next();
        continue;
      }
      // Models written on Windows are run elsewhere.
      const name = request.entry.parse('the name of a file', (text) => text.replaceAll('\\', '/'));
      const file = isAbsolute(name) ? name : join(directory, name);
      files.add(resolve(file));
      onFile?.(request.entry, request.kind, resolve(file));
      const key = `${request.kind}:${file}`;
      if (!parsed.has(key)) parsed.set(key, await readNamedFile(request, file));
      step = reading.next({ file, content: parsed.get(key) });
    }
    return { ...step.value, notes: [...notes], files: [...files] };
  } catch (error) {
    // A wrong assumption, such as degrees for metres, often shows only in a later key.
    if (error instanceof InputError) for (const text of notes) error.message += `\nnote: ${text}`;
    throw error;
  }
}

/** Opens nothing, whatever the definition names. Notes are dropped, unless `notes` takes them. */
export function withoutFiles<T>(reading: Reading<T>, notes?: Set<string>): T {
  for (;;) {
    const step = reading.next();
    if (step.done) return step.value;
    if ('note' in step.value) notes?.add(step.value.note);
    if ('entry' in step.value) {
      step.value.entry.expected('values given in place, since no file is read during a run');
    }
  }
}
