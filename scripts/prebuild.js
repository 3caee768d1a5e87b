// Puts this platform's addon into prebuilds/, where node-gyp-build finds it on users' machines.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

import { buildAddon } from './addon.js';
import { fail, root } from './commands.js';
import { installPackages } from './npm-packages.js';

installPackages();
buildAddon();
if (readFileSync(join(root, 'build/CMakeCache.txt'), 'utf8').includes('LINKAGE:INTERNAL=shared')) {
  fail('a prebuild needs a static KLU; set CLINOFORM_DEPENDENCIES to vcpkg or debian');
}

const { default: prebuildify } = await import('prebuildify');
process.chdir(root);
await promisify(prebuildify)({
  napi: true,
  strip: true,
  tagLibc: process.platform === 'linux',
  nodeGyp: 'node scripts/build-addon.js',
  shell: true,
  quiet: true,
});
// prebuildify moved the addon out of build/, where the clone's own scripts load it.
buildAddon();
