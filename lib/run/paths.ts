import { existsSync, realpathSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

import { InputError } from '../errors.js';

/** Fixes a path now, since the working folder may change before a worker opens it. */
export function absolutePath(path: unknown, key: string): string {
  if (typeof path === 'string' && path !== '') return resolve(path);
  if (isFileUrl(path)) return fileURLToPath(path.href);
  throw new InputError(`found ${JSON.stringify(path)}, expected the name of a file`, { key });
}

export function isFileUrl(value: unknown): value is URL {
  return (value as URL | undefined)?.protocol === 'file:';
}

export function checkpointPath(out: string): string {
  return `${out}.checkpoint`;
}

/** Where a run that stops early leaves what it computed: `basin.incomplete.nc` for `basin.nc`. */
export function incompletePath(out: string): string {
  const extension = extname(out);
  return `${out.slice(0, out.length - extension.length)}.incomplete${extension}`;
}

export function checkNotModelFile(out: string, modelFile: string): void {
  const real = (path: string) => (existsSync(path) ? realpathSync(path) : resolve(path));
  if (real(out) === real(modelFile)) {
    throw new InputError('the result would replace the model file', { file: out });
  }
}
