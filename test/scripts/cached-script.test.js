// The loader of the command's bundles, in a package of its own.
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';

import { ROOT, scratchFolders } from '../run/basin.js';

const scratch = scratchFolders();

function packageWithScript() {
  const root = scratch();
  const bundles = join(root, 'dist/bundle');
  fs.mkdirSync(bundles, { recursive: true });
  fs.copyFileSync(join(ROOT, 'scripts/cached-script.cjs'), join(bundles, 'loader.cjs'));
  const write = (word) =>
    fs.writeFileSync(
      join(bundles, 'a.js'),
      `(function (module, require, requireLazily, importModule) {
        module.exports = importModule('node:path').then((path) => path.basename('/${word}'));
      })`,
    );
  const print = (value, flags) => {
    const code = `const loader = require('./loader.cjs'); Promise.resolve(${value}).then(console.log)`;
    const options = { cwd: bundles, encoding: 'utf8' };
    const { stdout, stderr } = spawnSync(process.execPath, [...flags, '-e', code], options);
    return (stdout + stderr).trim();
  };
  // In two processes, since V8 does not look at saved code for a script that it has just compiled.
  const launch = (...flags) =>
    `${print("loader.run('a')", flags)} ${print("loader.isCached('a')", flags)}`;
  write('sand');
  expect(launch()).toBe('sand false');
  print("loader.run('a').then(loader.saveCode)", []);
  const folder = join(root, '.cache/code');
  return {
    write,
    launch,
    source: join(bundles, 'a.js'),
    cache: join(folder, fs.readdirSync(folder)[0]),
  };
}

test('saved code is used, until its source changes by as little as a letter', () => {
  const { write, launch } = packageWithScript();
  expect(launch()).toBe('sand true');
  write('sane');
  expect(launch()).toBe('sane false');
});

test('saved code is passed over under other flags of V8, or when it is cut short', () => {
  const { launch, cache } = packageWithScript();
  expect(launch('--no-lazy')).toBe('sand false');
  fs.truncateSync(cache, fs.statSync(cache).size - 20);
  expect(launch()).toBe('sand false');
});

test('saved code is passed over when a part of it is damaged', () => {
  const { launch, source, cache } = packageWithScript();
  const pastHeader = fs.statSync(source).size + 64;
  fs.writeFileSync(cache, fs.readFileSync(cache).fill(0, pastHeader, pastHeader + 200));
  expect(launch()).toBe('sand false');
});
