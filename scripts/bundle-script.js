// Bundles an entry as one plain script, for cached-script.cjs: V8's cache cannot be given to an ES
// module. What the entry imports lazily is in the script too, and is still evaluated lazily.
import * as fs from 'node:fs';
import { join } from 'node:path';

import { build } from 'esbuild';

import { root } from './commands.js';

/** Those of Node's modules that are slow to load, and that one thread of a run imports in vain. */
const SELDOM_USED = /= require\(("node:(?:child_process|crypto|fs\/promises|zlib)")\);/g;

/** ASCII needs no decoding. esbuild leaves other characters in comments and regular expressions. */
function toAscii(code) {
  const escape = (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return code.replace(/[\x80-\uffff]/g, escape);
}

function isEsModule(name) {
  const manifest = join(root, 'node_modules', name, 'package.json');
  return fs.existsSync(manifest) && JSON.parse(fs.readFileSync(manifest, 'utf8')).type === 'module';
}

export async function bundleScript(entry, outfile, options) {
  const { outputFiles, metafile } = await build({
    ...options,
    entryPoints: [entry],
    format: 'cjs',
    define: { 'import.meta.url': 'scriptUrl' },
    // An escape in a raw template would be taken literally.
    supported: { 'template-literal': false },
    metafile: true,
    write: false,
  });
  let code = outputFiles[0].text;
  for (const { path, kind } of Object.values(metafile.outputs)[0].imports) {
    if (kind === 'dynamic-import') {
      // A script that comes from the cache has no `import()` of its own.
      code = code.replaceAll(`import("${path}")`, `importModule("${path}")`);
    } else if (isEsModule(path)) {
      throw new Error(`${path} is an ES module, which a script cannot require: use import()`);
    }
  }
  code = code.replace(SELDOM_USED, '= requireLazily($1);');
  const parameters = 'module, require, requireLazily, importModule, scriptUrl';
  fs.writeFileSync(outfile, toAscii(`(function (${parameters}) {"use strict";${code}})\n`));
}
