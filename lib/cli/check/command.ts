import { type Command, InvalidArgumentError } from 'commander';

import { collect, count, JSON_HELP, SET_HELP } from '../arguments.js';
import type { CheckFlags } from './check.js';

function share(text: string): number {
  const value = text.endsWith('%') ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (value > 0 && value < 1) return value;
  throw new InvalidArgumentError('Expected a share between 0 and 1, such as 0.02 or 2%.');
}

export function addCheck(program: Command): void {
  program
    .command('check')
    .description('say how much the answer depends on the step and the grid, and recommend a step')
    .argument('<model>', 'the model file, YAML or JSON')
    .option('--target <share>', 'the error in thickness that a step may make (default: 2%)', share)
    .option('--cell-size <length>', "the cell size to compare with (default: twice the model's)")
    .option('--set <path=value>', SET_HELP, collect)
    .option('--threads <count>', 'threads to use (default: as many as the grid keeps busy)', count)
    .option('--json', JSON_HELP)
    .option('-q, --quiet', 'print no progress and no notes')
    .action(async (model: string, flags: CheckFlags) =>
      (await import('./check.js')).check(model, flags),
    );
}
