// Runs other programs on behalf of the scripts. Needs no npm package, like everything that runs
// before they are installed.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Set-up reports on standard error, leaving standard output to the command that was asked for. */
export const toStandardError = { stdio: ['ignore', 2, 2] };

export function fail(message, status = 1) {
  console.error(`clinoform: ${message}`);
  process.exit(status);
}

/** Runs a program in the package's root, and returns its exit status. */
export function statusOf(program, args, options = {}) {
  const child = spawnSync(program, args, { cwd: root, stdio: 'inherit', ...options });
  if (child.error?.code === 'ENOENT') fail(`${program} is needed, and is not on the PATH`);
  if (child.error) fail(`cannot run ${program}: ${child.error.message}`);
  return child.status ?? 128 + constants.signals[child.signal];
}

/** Runs one step of the set-up, and ends the script if it fails. */
export function step(description, program, args, options = {}) {
  const status = statusOf(program, args, { ...toStandardError, ...options });
  if (status !== 0) fail(`${description} failed; see the messages above`, status);
}

/** The script behind the command of a development dependency. */
export function toolPath(packageName, command = packageName) {
  const folder = join(root, 'node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  return join(folder, typeof bin === 'string' ? bin : bin[command]);
}
