import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';

import { root, step } from './commands.js';

const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

function matchesLockFile() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, locked]) => {
    if (folder === '') return true;
    if (!existsSync(join(root, folder, 'package.json'))) return locked.optional === true;
    return readJson(folder, 'package.json').version === locked.version;
  });
}

/** Brings node_modules in line with package-lock.json. */
export function installPackages() {
  if (matchesLockFile()) return;
  // The last three undo settings inherited from an npm command that is running this script.
  const args = ['install', '--no-save', '--ignore-scripts', '--no-audit', '--no-fund'];
  args.push('--include=dev', '--global=false', '--dry-run=false');
  const npm = process.env.npm_execpath ?? '';
  const description = 'installing the npm packages';
  if (basename(npm) === 'npm-cli.js') step(description, process.execPath, [npm, ...args]);
  else step(description, 'npm', args, { shell: process.platform === 'win32' });
}
