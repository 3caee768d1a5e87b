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

/** Median seconds from the launch to the first step, and to the exit. */
export async function timeStartUp(bench) {
  const [model, out] = [bench.scratchFile('.yaml'), bench.scratchFile('.nc')];
  writeFileSync(model, TINY);
  const args = [inProject('dist/cli/main.js'), 'run', model, '--out', out, '--quiet'];
  const hook = `--require ${JSON.stringify(inProject('bench/harness/first-step.cjs'))}`;

  async function launch(env) {
    const began = process.hrtime.bigint();
    const printed = await execute(process.execPath, args, { env });
    const ended = process.hrtime.bigint();
    if (env.NODE_OPTIONS && !printed) throw new Error('the command did not report its first step');
    return Number((env.NODE_OPTIONS ? BigInt(printed) : ended) - began) / 1e9;
  }
  const time = async (env) =>
    median(await inTurn([...Array(bench.quick ? 1 : 9)], () => launch(env)));
  return { firstStep: await time({ NODE_OPTIONS: hook }), whole: await time({}) };
}
