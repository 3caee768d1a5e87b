import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';

/** Results that are slow to compute, kept in a folder from one benchmark to the next. */
export class KeptRuns {
  #folder;

  constructor(folder) {
    this.#folder = folder;
  }

  async get(name, compute) {
    const file = join(this.#folder, name);
    if (existsSync(file)) return deserialize(readFileSync(file));
    const result = await compute();
    mkdirSync(this.#folder, { recursive: true });
    writeFileSync(`${file}.partial`, serialize(result));
    renameSync(`${file}.partial`, file);
    return result;
  }

  clear() {
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
