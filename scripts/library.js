import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';

import { root, step, toolPath } from './commands.js';
import { filesIn } from './files.js';

const STAMP = join(root, '.cache', 'library.sha256');
const SCHEMA_SCRIPT = 'scripts/write-schema.js';

/** Covers the outputs too, so that a deleted or overwritten one is made again. */
function fingerprint() {
  const settings = ['package.json', 'package-lock.json', 'tsconfig.json', SCHEMA_SCRIPT];
  const hash = createHash('sha256');
  for (const file of [...settings, ...filesIn('lib'), ...filesIn('dist'), 'model.schema.json']) {
    const path = join(root, file);
    if (fs.existsSync(path)) hash.update(`${file}\0`).update(fs.readFileSync(path));
  }
  return hash.digest('hex');
}

/** tsc leaves behind the output of a source that was renamed or deleted. */
function removeOrphans() {
  for (const file of filesIn('dist')) {
    const source = file.replace(/^dist/, 'lib').replace(/\.(?:d\.([cm]?)ts|([cm]?)js)$/, '.$1$2ts');
    if (!fs.existsSync(join(root, source))) fs.rmSync(join(root, file));
  }
}

/** Compiles lib/ into dist/ and writes the model's JSON Schema, unless both are up to date. */
export function buildLibrary() {
  if (fs.existsSync(STAMP) && fs.readFileSync(STAMP, 'utf8') === fingerprint()) return;
  console.error('Compiling TypeScript');
  removeOrphans();
  step('compiling TypeScript', process.execPath, [toolPath('typescript', 'tsc')]);
  fs.chmodSync(join(root, 'dist/cli/main.js'), 0o755);
  step('writing the JSON Schema', process.execPath, [SCHEMA_SCRIPT]);
  fs.mkdirSync(dirname(STAMP), { recursive: true });
  fs.writeFileSync(STAMP, fingerprint());
}
