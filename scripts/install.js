// npm's install hook: keeps a prebuild that loads, and otherwise compiles the addon. Then saves
// compiled JavaScript for the Node that installs it.
import { existsSync } from 'node:fs';
import { join } from 'node:path';

import { buildAddon } from './addon.js';
import { writeCodeCache } from './code-cache.js';
import { root, statusOf } from './commands.js';

/** Tried in another process, since a binary for another system may crash instead of throwing. */
function addonLoads() {
  const load = "require('node-gyp-build')(process.cwd())";
  return (
    statusOf(process.execPath, ['--input-type=commonjs', '-e', load], { stdio: 'ignore' }) === 0
  );
}

const isClone = existsSync(join(root, 'lib'));
if (isClone) {
  // For a git dependency npm packs a temporary clone, then runs this hook again on the package.
  const isTemporary = '_PACOTE_NO_PREPARE_' in process.env;
  if (!isTemporary) {
    const { installPackages } = await import('./npm-packages.js');
    installPackages();
    buildAddon();
  }
} else {
  if (process.env.npm_config_build_from_source === 'true' || !addonLoads()) {
    console.error(`clinoform: compiling the addon for ${process.platform}-${process.arch}`);
    buildAddon();
  }
  writeCodeCache();
}
