import { existsSync } from 'node:fs';

import { target, targets } from '../harness/figures.js';
import { inProject } from '../harness/paths.js';
import { execute } from '../harness/process.js';

const PEERS = { hypre: 'build-peers/hypre_amg', PyAMG: 'build-peers/venv/bin/python' };

/** The least of a peer's times over ours, among the matrices. */
function closestRatio({ columns, rows }, peer) {
  const [solver, ratio] = ['Solver', 'Ratio to cold'].map((name) => columns.indexOf(name));
  if (solver < 0 || ratio < 0) throw new Error('bench/amg.js has changed its columns');
  const timed = rows.filter((row) => row[solver] === peer && row[ratio] !== '');
  return timed.length > 0 ? Math.min(...timed.map((row) => Number(row[ratio]))) : undefined;
}

export default async function amg(bench) {
  if (!Object.values(PEERS).every((file) => existsSync(inProject(file)))) {
    // The table says which peer is missing.
    await execute('sh', [inProject('bench/peers/install.sh')]).catch(({ message }) =>
      console.error(message),
    );
  }
  const table = await bench.job('amg', { quick: bench.quick });
  const verdicts = Object.keys(PEERS).map((peer) =>
    target(`Time of ${peer} over ours, at its closest`, closestRatio(table, peer), 'over', 1, '×'),
  );
  return [table, targets(...verdicts)];
}
