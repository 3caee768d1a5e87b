// Runs the reference cases in ../shared, where that folder exists. PYTHON names an interpreter
// that has numpy and netCDF4.
import { existsSync } from 'node:fs';
import { join } from 'node:path';

import { clinoform, ROOT, scratchFolders, start } from '../run/basin.js';

const SHARED = join(ROOT, '..', 'shared');
const TIMEOUT = 900_000;
const scratch = scratchFolders();

async function runCase(name, ...options) {
  const out = join(scratch(), `${name}.nc`);
  const model = join(SHARED, 'cases', name, 'model.yaml');
  const ended = await clinoform(['run', model, '--out', out, '--json', ...options]);
  expect(ended).toMatchObject({ status: 0 });
  const summary = JSON.parse(ended.stdout);
  expect(summary.rejectedSteps).toBe(0);
  const errors = Object.values(summary.massBalance).map(({ relativeError }) => relativeError);
  expect(errors.length).toBeGreaterThan(0);
  for (const error of errors) expect(error).toBeLessThan(1e-8);
  return { out, summary };
}

(existsSync(join(SHARED, 'cases')) ? describe : describe.skip)('the reference cases', () => {
  test.each(['progradation', 'rift', 'paris', 'niger'])(
    '%s lies within 5 cm of its reference',
    async (name) => {
      const { out } = await runCase(name);
      const check = start(process.env.PYTHON ?? 'python3', [
        join(SHARED, 'check_result.py'),
        out,
        join(SHARED, 'cases', name, 'expected'),
      ]);
      const { status, stdout, stderr } = await check.ended;
      expect(`${status}: ${stdout}${stderr}`).toMatch(/^0: .*elevation/);
    },
    TIMEOUT,
  );

  test(
    'niger completes at its native 3.7 km',
    async () => {
      const { summary } = await runCase('niger', '--set', 'grid.cellSize=3.7 km');
      expect(summary.steps).toBe(159);
      expect(summary.cells).toBeGreaterThan(25_000);
    },
    TIMEOUT,
  );
});
