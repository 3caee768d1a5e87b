// Builds the addon alone: node scripts/build-addon.js [--sanitize]
import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';

import { buildAddon } from './addon.js';
import { root } from './commands.js';

if (process.argv.includes('--sanitize')) {
  buildAddon({ folder: 'build-sanitize', sanitize: true });
} else if (process.argv.includes('--for-node-gyp')) {
  // node-gyp has its own Makefile in build/.
  const addon = buildAddon({ folder: 'build/cmake' });
  mkdirSync(join(root, 'build/Release'), { recursive: true });
  copyFileSync(addon, join(root, 'build/Release/clinoform.node'));
} else {
  buildAddon();
}
