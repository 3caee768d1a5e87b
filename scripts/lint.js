// Runs every check, or those named: node scripts/lint.js [tsc] [eslint] [prettier] ...
// With --fix, rewrites the files with the two formatters instead.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { configureAddon, jobs } from './addon.js';
import { fail, root, statusOf, toolPath } from './commands.js';
import { filesIn } from './files.js';
import { installPackages } from './npm-packages.js';

const cppFiles = ['native', 'test', 'bench'].flatMap(filesIn).filter((f) => /\.(cpp|h)$/.test(f));
const passes = (program, ...args) => statusOf(program, args) === 0;
const nodePasses = (...args) => passes(process.execPath, ...args);

function tidyFile(file) {
  return new Promise((resolve) => {
    const options = { cwd: root, maxBuffer: Infinity };
    // Only the addon's sources are in CMake's list of commands.
    const args = /(^|[\\/])native[\\/]/.test(file)
      ? ['-p', 'build', file]
      : [file, '--', '-std=c++20'];
    execFile('clang-tidy', ['--quiet', ...args], options, (error, findings, log) => {
      if (error?.code === 'ENOENT') fail('clang-tidy is needed, and is not on the PATH');
      if (error) console.error(findings + log);
      resolve(!error);
    });
  });
}

/** Headers are checked through the sources that include them. */
async function tidy() {
  configureAddon();
  // Picks up sources added since the last build.
  if (statusOf('cmake', ['build'], { stdio: ['ignore', 'ignore', 2] }) !== 0) return false;
  const waiting = cppFiles.filter((file) => file.endsWith('.cpp'));
  const results = [];
  const work = async () => {
    while (waiting.length > 0) results.push(await tidyFile(waiting.shift()));
  };
  await Promise.all(Array.from({ length: jobs }, work));
  return results.every(Boolean);
}

/** A download address would tie the lock file to the registry of whoever wrote it. */
function lockFileIsPortable() {
  const { packages } = JSON.parse(readFileSync(join(root, 'package-lock.json'), 'utf8'));
  const tied = Object.keys(packages).filter((name) => 'resolved' in packages[name]);
  for (const name of tied) console.error(`package-lock.json: ${name} has a download address`);
  return tied.length === 0;
}

const checks = {
  tsc: () => nodePasses(toolPath('typescript', 'tsc'), '--noEmit'),
  eslint: () => nodePasses(toolPath('eslint'), '--max-warnings=0', '.'),
  prettier: () => nodePasses(toolPath('prettier'), '--check', '.'),
  'lock-file': lockFileIsPortable,
  'clang-format': () => passes('clang-format', '--dry-run', '--Werror', ...cppFiles),
  'clang-tidy': tidy,
};
const formatters = {
  prettier: () => nodePasses(toolPath('prettier'), '--write', '--list-different', '.'),
  'clang-format': () => passes('clang-format', '-i', ...cppFiles),
};

const tools = process.argv.includes('--fix') ? formatters : checks;
const named = process.argv.slice(2).filter((arg) => arg !== '--fix');
const unknown = named.find((name) => !Object.hasOwn(tools, name));
if (unknown) fail(`found "${unknown}"; expected any of ${Object.keys(tools).join(', ')}`, 2);

installPackages();
const failed = [];
for (const name of named.length > 0 ? named : Object.keys(tools)) {
  console.error(`Running ${name}`);
  if (!(await tools[name]())) failed.push(name);
}
if (failed.length > 0) fail(`failed: ${failed.join(', ')}`);
