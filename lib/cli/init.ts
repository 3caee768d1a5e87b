// clinoform init: write a starter model.

import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError } from '../errors.js';
import { parseYaml } from '../model/document.js';
import { definitionJson } from '../model/definition-json.js';
import { starterModel } from '../model/starter.js';

/** Relative where the package is installed beside the model, so that the project can be moved. */
function schemaAddress(folder: string): string {
  const url = new URL('../../model.schema.json', import.meta.url);
  const path = relative(folder, fileURLToPath(url)).split(sep).join('/');
  return !isAbsolute(path) && /^(\.\.\/)*node_modules\//.test(path) ? path : url.href;
}

export async function init(path = 'model.yaml', options: { force?: boolean } = {}): Promise<void> {
  const folder = dirname(resolve(path));
  const schema = schemaAddress(folder);
  const yaml = starterModel(schema);
  const json = () => ({
    $schema: schema,
    ...(JSON.parse(definitionJson(parseYaml(yaml).value)) as object),
  });
  const text = /\.json$/i.test(path) ? `${JSON.stringify(json(), null, 2)}\n` : yaml;
  try {
    await mkdir(folder, { recursive: true });
    await writeFile(path, text, { flag: options.force ? 'w' : 'wx' });
  } catch (error) {
    const { code = '', syscall, message } = error as NodeJS.ErrnoException;
    if (code === 'EEXIST' && syscall === 'open') {
      throw new InputError('this exists already; give another name, or --force to replace it', {
        file: path,
      });
    }
    if (!['EEXIST', 'EISDIR', 'ENOTDIR', 'ENOENT', 'EACCES', 'EROFS'].includes(code)) throw error;
    throw new InputError(`a model cannot be written here (${message})`, { file: path });
  }
  const shown = /^[\w./-]+$/.test(path) ? path : `"${path}"`;
  process.stderr.write(`Wrote ${path}. Run it with: clinoform run ${shown} --out result.nc\n`);
}
