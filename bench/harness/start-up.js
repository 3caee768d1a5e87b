// Launches of `clinoform run` on a model so small that its one step costs next to nothing.
import { writeFileSync } from 'node:fs';

import { inTurn, median } from './figures.js';
import { inProject } from './paths.js';
import { execute } from './process.js';

const TINY = `name: tiny
grid: { cellSize: 1 km, width: 4 km, height: 4 km }
time: { start: 0 yr, end: 100 yr, step: 100 yr }
topography: 0 m
lithologies: { sand: { diffusivity: 1 m2/yr } }
`;

/** Median seconds of `node -e 0`, and from the launch of a run to its first step and to its exit. */
export async function timeStartUp(bench, env = {}) {
  const [model, out] = [bench.scratchFile('.yaml'), bench.scratchFile('.nc')];
  writeFileSync(model, TINY);
  const run = [inProject('dist/cli/main.js'), 'run', model, '--out', out, '--quiet'];
  const hook = `--require ${JSON.stringify(inProject('bench/harness/first-step.cjs'))}`;

  async function launch(args, more) {
    const began = process.hrtime.bigint();
    const printed = await execute(process.execPath, args, { env: { ...env, ...more } });
    const ended = process.hrtime.bigint();
    if (more && !printed) throw new Error('the command did not report its first step');
    return Number((more ? BigInt(printed) : ended) - began) / 1e9;
  }
  // The three take turns, so that a change in the machine's pace falls on them alike.
  const rounds = await inTurn([...Array(bench.quick ? 1 : 21)], async () => ({
    node: await launch(['-e', '0']),
    firstStep: await launch(run, { NODE_OPTIONS: hook }),
    whole: await launch(run),
  }));
  const time = (part) => median(rounds.map((round) => round[part]));
  return { node: time('node'), firstStep: time('firstStep'), whole: time('whole') };
}
