import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

import { readResult } from '../../dist/index.js';
import {
  basin,
  clinoform,
  COMMAND,
  ROOT,
  scratchFolders,
  start,
  writeModel,
} from '../run/basin.js';

const scratch = scratchFolders();
const STACK_TRACE = /^\s+at /m;

function folderWithModel(definition) {
  const folder = scratch();
  writeModel(folder, definition);
  return folder;
}

test('--version and --help', async () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  expect(await clinoform(['--version'])).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(await clinoform(['--help'])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/run.*init.*validate/s),
  });
});

test('the starter model validates and runs, to a file named after it', async () => {
  const folder = scratch();
  expect((await clinoform(['init', 'models/delta.yaml'], folder)).status).toBe(0);
  const validated = await clinoform(['validate', 'models/delta.yaml', '--json'], folder);
  const ran = await clinoform(['run', 'models/delta.yaml'], folder);
  expect(ran).toMatchObject({ status: 0, stdout: '' });
  const { statistics, model } = await readResult(join(folder, 'delta.nc'));
  expect(JSON.parse(validated.stdout).steps).toBe(statistics.steps);
  expect(ran.stderr).toContain(`${statistics.steps} steps`);
  expect(ran.stderr).toContain(`${statistics.newtonIterations} Newton`);
  for (const name of model.lithologies)
    expect(ran.stderr).toMatch(new RegExp(`^${name} +\\d`, 'm'));
});

test('--json prints one object, after --set has changed the model', async () => {
  const flags = [
    '--set',
    'grid.cellSize=2 km',
    '--set',
    'sources.0.rate=10 km3/My',
    '--threads',
    '2',
  ];
  const { status, stdout, stderr } = await clinoform(
    ['run', 'model.json', '--out', 'a.nc', '--json', '--quiet', '--resume', ...flags],
    folderWithModel(),
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const summary = JSON.parse(stdout);
  expect(summary).toMatchObject({
    cells: 24,
    steps: 20,
    rejectedSteps: 0,
    resumedFromStep: 0,
    threads: 2,
  });
  for (const key of ['newtonIterations', 'seconds']) expect(summary[key]).toBeGreaterThan(0);
  expect(summary.linearIterations).toEqual(expect.any(Number));
  expect(summary.massBalance.sand.supplied / 1e9).toBeCloseTo(10 * 0.2 * 0.4, 9);
  expect(summary.massBalance.mud.relativeError).toBeLessThan(1e-8);
});

test.each([
  [[], /Usage/],
  [['rnu'], /Did you mean run/],
  [['run', 'absent.yaml'], /absent\.yaml/],
  [['run', 'model.json', '--threads', '0'], /whole number/],
  [['run', 'model.json', '--set', 'time.step=3'], /time\.step/],
  [['run', 'model.json', '--out', 'absent/a.nc'], /folder does not exist/],
  [['run', 'model.json', '--out', './model.json'], /would replace the model/],
  [['validate', 'model.json', '--set', 'seaLvel=1 m'], /seaLevel/],
  [['init', 'model.json'], /--force/],
])('%j exits 2 with a message, and writes nothing', async (args, message) => {
  const folder = folderWithModel();
  const { status, stdout, stderr } = await clinoform(args, folder);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(STACK_TRACE);
  expect(readdirSync(folder)).toEqual(['model.json']);
});

test('a run that cannot converge exits 1, and keeps both its work and the earlier result', async () => {
  const folder = folderWithModel(
    basin({ solver: { maxNewtonIterations: 1, onFailure: 'stop', tolerance: '1e-12 m' } }),
  );
  writeFileSync(join(folder, 'model.nc'), 'earlier');
  const { status, stdout, stderr } = await clinoform(['run', 'model.json', '--json'], folder);
  expect(status).toBe(1);
  expect(JSON.parse(stdout).error.code).toBe('NO_CONVERGENCE');
  expect(stderr).toContain('model.incomplete.nc');
  expect(stderr).not.toMatch(STACK_TRACE);
  expect(readFileSync(join(folder, 'model.nc'), 'utf8')).toBe('earlier');
  expect((await readResult(join(folder, 'model.incomplete.nc'))).complete).toBe(false);
});

const onLinux = process.platform === 'linux' ? describe : describe.skip;

onLinux('with too little room', () => {
  const run = [process.execPath, COMMAND, 'run', 'model.json'];

  test('the earlier result survives, wherever the writing stops', async () => {
    const folder = folderWithModel();
    await clinoform(['run', 'model.json'], folder);
    const earlier = readFileSync(join(folder, 'model.nc'));
    for (const share of [0.01, 0.3, 0.7, 0.99]) {
      const blocks = Math.floor((share * earlier.length) / 512);
      const { status, stderr } = await start(
        'sh',
        ['-c', `ulimit -f ${blocks}; exec "$@"`, 'sh', ...run],
        folder,
      ).ended;
      expect({ status, stderr }).toEqual({
        status: 1,
        stderr: expect.stringMatching(/^error: cannot write .*model\.nc: file too large\n$/),
      });
      expect(readFileSync(join(folder, 'model.nc')).equals(earlier)).toBe(true);
      expect(readdirSync(folder).sort()).toEqual(['model.json', 'model.nc']);
    }
  });

  // A mount in a namespace of its own needs no root, where the system allows it at all.
  const mount = 'mount -t tmpfs -o size=64k tmpfs "$PWD/disk"';
  const canMount =
    spawnSync('unshare', ['-rm', 'sh', '-c', `mkdir disk && ${mount}`], { cwd: scratch() })
      .status === 0;

  (canMount ? test : test.skip)('a full disk is named as the cause', async () => {
    const script = `mkdir disk && ${mount} && echo earlier > disk/a.nc && "$@" --out disk/a.nc; echo $?; ls disk; cat disk/a.nc`;
    const { stdout, stderr } = await start(
      'unshare',
      ['-rm', 'sh', '-c', script, 'sh', ...run],
      folderWithModel(),
    ).ended;
    expect(stdout).toBe('1\na.nc\nearlier\n');
    expect(stderr).toMatch(/no space left on device/);
  });
});

const hasScript = process.platform === 'linux' && spawnSync('script', ['--version']).status === 0;

(hasScript ? test : test.skip)('a terminal gets a progress bar', async () => {
  const command = `"${process.execPath}" "${COMMAND}" run model.json`;
  const { status, stdout } = await start(
    'script',
    ['-qec', command, '/dev/null'],
    folderWithModel(),
  ).ended;
  expect(status).toBe(0);
  expect(stdout).toMatch(/░+ 0%.*Wrote model\.nc/s);
});

test('a result never replaces a map that the model reads, even by its default name', async () => {
  const folder = folderWithModel(basin({ grid: undefined, topography: 'model.nc', sources: [] }));
  const map = 'ncols 2\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1000\n-20 -30\n';
  writeFileSync(join(folder, 'model.nc'), map);
  const { status, stderr } = await clinoform(['run', 'model.json'], folder);
  expect(status).toBe(2);
  expect(stderr).toMatch(/model\.nc: the result would replace .* inputs/);
  expect(readFileSync(join(folder, 'model.nc'), 'utf8')).toBe(map);
});
