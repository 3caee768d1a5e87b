// Saves what V8 compiles during a small run, for this version of Node. See cached-script.cjs.
import * as fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { root, statusOf } from './commands.js';

/** Uses the common keys, since V8 compiles only the functions that are called. */
const MODEL = `# A shelf.
grid: { cellSize: 1 km, width: 6 km, height: 4 km }
time: { start: 3 ka, end: 0 ka, step: 1 ky }
topography: -5 m
subsidence: 50 m/My
lithologies:
  sand:
    diffusivity: { continental: 100 m2/yr, marine: 10 m2/yr }
  mud:
    diffusivity: 200 m2/yr
substrate: { sand: 0.5, mud: 0.5 }
sources:
  - side: west
    rate: 1 km3/My
    composition: { sand: 0.4, mud: 0.6 }
`;

function runAndSave() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'clinoform-'));
  try {
    fs.writeFileSync(join(folder, 'model.yaml'), MODEL);
    const hook = `--require ${JSON.stringify(join(root, 'scripts', 'save-code.cjs'))}`;
    const env = { ...process.env, NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${hook}` };
    const args = [join(root, 'dist', 'cli', 'main.js'), 'run', 'model.yaml'];
    return statusOf(process.execPath, args, { cwd: folder, env, stdio: 'ignore' }) === 0;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Does nothing if the cache is up to date. A failure costs only time, so it stops nothing. */
export function writeCodeCache({ quiet = false } = {}) {
  try {
    const { isCached } = createRequire(import.meta.url)('../dist/bundle/cached-script.cjs');
    if (['command', 'worker'].every(isCached) || runAndSave()) return;
  } catch {
    // Such as a temporary folder that cannot be written.
  }
  if (!quiet) console.error('clinoform: could not save compiled code, so runs will start later');
}
