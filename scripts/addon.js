import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';

import { fail, root, step } from './commands.js';

/** CMake reads these from the environment only when it starts from an empty cache. */
const CACHED_VARIABLES = ['CXX', 'CMAKE_PREFIX_PATH', 'VCPKG_ROOT', 'VCPKG_DEFAULT_TRIPLET'];

/** How many compilers may run at once. */
export const jobs = Math.max(
  1,
  Number(process.env.CMAKE_BUILD_PARALLEL_LEVEL) || availableParallelism(),
);

/** Configures a build folder, unless it was configured in this place with these settings. */
export function configureAddon({ folder = 'build', sanitize = false } = {}) {
  const out = resolve(root, folder);
  const cmakeJs = createRequire(import.meta.url).resolve('cmake-js/bin/cmake-js');
  const args = [
    cmakeJs,
    'configure',
    '--log-level=error',
    `--out=${out}`,
    `--arch=${process.env.npm_config_arch || process.arch}`,
    `--CDCLINOFORM_SANITIZE=${sanitize ? 'ON' : 'OFF'}`,
    `--CDCLINOFORM_DEPENDENCIES=${process.env.CLINOFORM_DEPENDENCIES || 'auto'}`,
  ];
  const settings = JSON.stringify([args, CACHED_VARIABLES.map((name) => process.env[name])]);
  const stamp = join(out, 'settings.json');
  const cache = join(out, 'CMakeCache.txt');
  if (existsSync(cache) && existsSync(stamp) && readFileSync(stamp, 'utf8') === settings) return;

  if (spawnSync('cmake', ['--version']).error) {
    fail('building the addon needs CMake 3.20 or later on the PATH, and a C++20 compiler');
  }
  for (const file of [stamp, cache]) rmSync(file, { force: true });
  step('configuring the addon', process.execPath, args);
  writeFileSync(stamp, settings);
}

/** Builds what is out of date, and returns the path of the addon. */
export function buildAddon({ folder = 'build', sanitize = false } = {}) {
  configureAddon({ folder, sanitize });
  const args = ['--build', folder, '--config', 'Release', '--parallel', String(jobs)];
  step('compiling the addon', 'cmake', args);
  return resolve(root, folder, 'Release', 'clinoform.node');
}
