// npm run bench -- [SUITE]... [--quick] [--write] [--stand-ins] [--seeds RANGE]
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

import { Bench } from './harness/bench.js';
import { writeBlock } from './harness/docs.js';
import { describeMachine, renderReport } from './harness/markdown.js';
import { OUTPUT } from './harness/paths.js';

const PERFORMANCE = [
  ...['accuracy', 'speed', 'scaling', 'threads', 'lithologies', 'overhead', 'layers', 'million'],
  ...['bandwidth', 'solvers', 'amg', 'linear-diffusion', 'submarine-diffusion', 'reading'],
  ...['rivers', 'river-erosion', 'random-basins'],
];
const WATER = ['delta', 'lakes', 'estuary'];
const PUBLISHED = ['table-1', 'table-2', 'table-3', 'table-4', 'table-5', 'table-6', ...WATER];
const FEATURES = ['exports', 'viewer', 'ensembles', 'calibration', 'processes', 'burial'];
const SUITES = [...PERFORMANCE, ...PUBLISHED, ...FEATURES];
const GROUPS = new Map([
  ['performance', PERFORMANCE],
  ['published', PUBLISHED],
  ['water', WATER],
  ['features', FEATURES],
]);

const USAGE = `Usage: npm run bench -- [SUITE]... [--quick] [--write] [--stand-ins] [--seeds RANGE]

  performance  ${PERFORMANCE.join(' ')}
  published    ${PUBLISHED.join(' ')}
  water        ${WATER.join(' ')}
  features     ${FEATURES.join(' ')}

  --quick      coarse grids and a few steps, to check that the suites run
  --write      replace each suite's block in docs/
  --stand-ins  use generated cases even if ../shared/cases exists
  --seeds      the basins of random-basins: a count, or a range such as 2001-2200`;

function readSeeds(text) {
  const [, first = 1, last] = /^(?:(\d+)-)?(\d+)$/.exec(text) ?? [];
  if (!(Number(last) >= Number(first))) {
    throw new Error(`--seeds is ${JSON.stringify(text)}; expected a count or FIRST-LAST`);
  }
  return { first: Number(first), last: Number(last) };
}

function readCommandLine() {
  const flag = { type: 'boolean', default: false };
  const { values, positionals } = parseArgs({
    options: { quick: flag, write: flag, 'stand-ins': flag, seeds: { type: 'string' }, help: flag },
    allowPositionals: true,
  });
  const names = positionals.flatMap((name) => GROUPS.get(name) ?? name);
  const unknown = names.find((name) => !SUITES.includes(name));
  if (unknown !== undefined) throw new Error(`There is no suite named ${JSON.stringify(unknown)}`);
  if (values.quick && values.write) throw new Error('The figures of --quick are not for the docs');
  const seeds = values.seeds === undefined ? undefined : readSeeds(values.seeds);
  if (seeds && values.write) throw new Error('The figures of --seeds are not for the docs');
  return { ...values, seeds, names: names.length > 0 ? [...new Set(names)] : SUITES };
}

async function runSuite(name, bench, write) {
  const started = performance.now();
  const { default: suite } = await import(`./suites/${name}.js`);
  const { result: tables, cases, runs } = await bench.record(suite);
  const seconds = (performance.now() - started) / 1e3;
  const { quick } = bench;
  const report = { name, quick, machine: describeMachine(), cases, seconds, tables, runs };
  const withoutMaps = (_, value) => (ArrayBuffer.isView(value) ? undefined : value);
  const file = join(OUTPUT, `${name}${quick ? '-quick' : ''}.json`);
  writeFileSync(file, `${JSON.stringify(report, withoutMaps, 1)}\n`);
  const markdown = renderReport(report);
  console.log(`## ${name}\n\n${markdown}\n`);
  if (write) await writeBlock(name, markdown);
}

let options;
try {
  options = readCommandLine();
} catch (error) {
  console.error(`${error.message}\n\n${USAGE}`);
  process.exit(2);
}

if (options.help) {
  console.log(USAGE);
} else {
  mkdirSync(OUTPUT, { recursive: true });
  const bench = new Bench({
    quick: options.quick,
    seeds: options.seeds,
    standIns: options['stand-ins'],
  });
  process.on('exit', () => bench.dispose());
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));
  // A missed target is a finding. Only a suite that could not be measured is a failure.
  for (const name of options.names) {
    try {
      await runSuite(name, bench, options.write);
    } catch (error) {
      console.error(`${name} failed: ${error.message}\n`);
      process.exitCode = 1;
    }
  }
}
