import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** A valid definition of 4 × 3 cells of 1 km, over 1000 years. */
export function definition(changes = {}) {
  return {
    grid: { cellSize: '1 km', width: '4 km', height: '3 km' },
    time: { start: '0 yr', end: '1 ky', step: '100 yr' },
    topography: '-10 m',
    lithologies: {
      sand: { diffusivity: { continental: '100 m2/yr', marine: '10 m2/yr' } },
      mud: { diffusivity: '50 m2/yr' },
    },
    substrate: { sand: 0.25, mud: 0.75 },
    ...changes,
  };
}

/** An ESRI ASCII grid whose `rows` run from north to south. */
export function asciiGrid(rows, { size = 1000, x = 0, y = 0 } = {}) {
  const header = `ncols ${rows[0].length}\nnrows ${rows.length}\nxllcorner ${x}\nyllcorner ${y}`;
  return `${header}\ncellsize ${size}\nNODATA_value -9999\n${rows.map((row) => row.join(' ')).join('\n')}\n`;
}

/** Returns a function that writes files to a new folder, which goes when the tests end. */
export function scratchFolders() {
  const root = mkdtempSync(join(tmpdir(), 'clinoform-'));
  afterAll(() => rmSync(root, { recursive: true }));
  return (files = {}) => {
    const folder = mkdtempSync(join(root, 'case-'));
    for (const [name, content] of Object.entries(files)) writeFileSync(join(folder, name), content);
    return folder;
  };
}

/** The InputError that a promise rejects with. */
export async function refusal(promise) {
  const error = await promise.then(
    () => new Error('the input was accepted'),
    (cause) => cause,
  );
  if (error.code !== 'BAD_INPUT') throw error;
  return error;
}

export function expectClose(actual, expected, digits = 10) {
  expect([...actual]).toEqual(
    expected.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, digits))),
  );
}
