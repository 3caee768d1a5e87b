import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { deserialize, serialize } from 'node:v8';

import { inProject, SHARED_CASES } from './paths.js';
import { execute } from './process.js';
import { writeStandIn } from './stand-ins.js';

const QUICK = { coarsening: 4, skip: 2, steps: 5 };

/** What a suite measures with. Every measurement is a fresh process, and suites share those that they can. */
export class Bench {
  #standIns;
  #scratch = mkdtempSync(join(tmpdir(), 'clinoform-bench-'));
  #files = 0;
  #cases = new Map();
  #measured = new Map();
  #used;

  constructor({ quick, seeds, standIns }) {
    this.quick = quick;
    this.seeds = seeds;
    this.#standIns = standIns;
  }

  /** Runs a suite, and tells which cases and measurements its tables rest on. */
  async record(suite) {
    const used = (this.#used = { cases: {}, runs: new Set() });
    return { result: await suite(this), cases: used.cases, runs: [...used.runs] };
  }

  /** A case's `{ file, standIn }`, or undefined if it is absent and has no stand-in. */
  findCase(name) {
    if (!this.#cases.has(name)) {
      const file = join(SHARED_CASES, name, 'model.yaml');
      const shared = !this.#standIns && existsSync(file);
      this.#cases.set(name, shared ? { file, standIn: false } : writeStandIn(name, this.#scratch));
    }
    const found = this.#cases.get(name);
    this.#used.cases[name] = found ? (found.standIn ? 'stand-in' : 'reference case') : 'absent';
    return found;
  }

  scratchFile(extension = '') {
    return join(this.#scratch, `${++this.#files}${extension}`);
  }

  /** The cell size that is run, in km, when `km` is asked for. */
  cellSize(km) {
    return this.quick ? km * QUICK.coarsening : km;
  }

  /** Calls the default export of bench/jobs/NAME.js. Past `timeLimit` seconds, it has a `failure`. */
  async job(name, input, timeLimit) {
    const key = JSON.stringify([name, input]);
    if (!this.#measured.has(key)) {
      const file = this.scratchFile();
      writeFileSync(file, serialize(input));
      const args = [inProject('bench/harness/child.js'), name, file];
      const output = await execute(process.execPath, args, { timeLimit }).then(
        () => deserialize(readFileSync(file)),
        (error) => {
          if (error.timedOut) return { failure: `over ${timeLimit} s` };
          throw error;
        },
      );
      this.#measured.set(key, { job: name, input, output });
    }
    this.#used.runs.add(this.#measured.get(key));
    return this.#measured.get(key).output;
  }

  /**
   * Times `steps` nominal steps of a case (by default, all) at a cell size in km. The first `skip`
   * steps are taken beforehand by the default solver. A run that stops early has a `failure`.
   * With `keep`, a run returns its state after that many nominal steps as `kept`, which others may
   * start `from` in place of skipping. A `variant` is another model in the case's folder.
   */
  async attempt(name, settings) {
    const { from, set = {}, solver = {}, threads = 1, timeLimit, variant, round } = settings;
    let { km, skip = 0, steps, keep } = settings;
    if (this.quick) {
      skip = Math.min(skip, QUICK.skip);
      keep &&= Math.min(keep, QUICK.skip);
      steps = Math.min(steps ?? Infinity, QUICK.steps);
    }
    km = this.cellSize(km);
    const { file: main } = this.findCase(name);
    const file = variant ? join(dirname(main), `${variant}.yaml`) : main;
    const model = { file, set: { ...set, 'grid.cellSize': `${km} km` } };
    const input = { ...model, solver, threads, lastStep: steps && (from?.step ?? skip) + steps };
    if (round) input.round = round;
    if (keep) input.keep = { step: keep, snapshot: this.scratchFile() };
    if (from) input.snapshot = from.snapshot;
    else if (skip > 0) {
      const folder = this.#scratch;
      input.snapshot = (await this.job('approach', { ...model, lastStep: skip, folder })).snapshot;
    }
    return { km, ...(await this.job('simulate', input, timeLimit)) };
  }

  /** The same, for a run without which the suite has nothing to show. */
  async run(name, settings) {
    const run = await this.attempt(name, settings);
    if (run.failure) throw new Error(`${name} at ${run.km} km: ${run.failure}`);
    return run;
  }

  /** The fastest run of each of the `settings`, which take turns so that a drifting host favours none. */
  async fastest(name, settings, rounds) {
    const best = [];
    for (let round = 0; round < rounds; round++) {
      for (const [i, own] of settings.entries()) {
        const run = await this.run(name, { ...own, round });
        if (!(best[i]?.seconds <= run.seconds)) best[i] = run;
      }
    }
    return best;
  }

  /** Times `clinoform run`, and returns its JSON with `wallSeconds` and `peakBytes`. */
  async command(file, flags = []) {
    const [out, memory] = [this.scratchFile('.nc'), this.scratchFile()];
    const hook = pathToFileURL(inProject('bench/harness/memory-on-exit.js')).href;
    const args = ['--import', hook, inProject('dist/cli/main.js'), 'run', file, ...flags];
    args.push('--out', out, '--threads', '1', '--json');
    const started = performance.now();
    const json = await execute(process.execPath, args, { env: { BENCH_MEMORY_FILE: memory } });
    const wallSeconds = (performance.now() - started) / 1e3;
    rmSync(out);
    const peakBytes = Number(readFileSync(memory, 'utf8'));
    const output = { ...JSON.parse(json), wallSeconds, peakBytes };
    this.#used.runs.add({ job: 'clinoform run', input: { file, flags }, output });
    return output;
  }

  dispose() {
    rmSync(this.#scratch, { recursive: true, force: true });
  }
}
