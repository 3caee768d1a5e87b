// clinoform check: how much a model's answer depends on its step and its grid.

import { check as checkModel, type CheckProgress } from '../../api/check.js';
import { formatNotes } from '../../core/report.js';
import { parseOverrides } from '../../model/overrides.js';
import { abortOnInterrupt } from '../interrupt.js';
import { createBar } from '../progress-bar.js';
import { describeConvergence } from './report.js';

export interface CheckFlags {
  target?: number;
  cellSize?: string;
  set?: string[];
  threads?: number;
  json?: boolean;
  quiet?: boolean;
}

export async function check(path: string, flags: CheckFlags): Promise<void> {
  const signal = abortOnInterrupt();
  const { target, cellSize, threads, json, quiet } = flags;
  const set = parseOverrides(flags.set ?? []);
  const bar = !quiet && process.stderr.isTTY ? createBar() : undefined;
  bar?.start(1, 0, { status: 'starting' });
  const onProgress = ({ fraction, run, step }: CheckProgress) =>
    bar?.update(fraction, { status: `${run}, step ${step}` });
  const options = { set, target, cellSize, threads, signal, onProgress: bar && onProgress };
  const convergence = await checkModel(path, options).finally(() => bar?.stop());
  process.stdout.write(
    json ? `${JSON.stringify(convergence)}\n` : describeConvergence(convergence),
  );
  if (!quiet) process.stderr.write(formatNotes(convergence.notes));
}
