import { existsSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';

import { root } from './commands.js';

/** The files below a folder, relative to the package's root. None if it does not exist. */
export function filesIn(folder) {
  if (!existsSync(join(root, folder))) return [];
  return readdirSync(join(root, folder), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(root, join(entry.parentPath, entry.name)))
    .sort();
}
