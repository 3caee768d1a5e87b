import type { Command } from 'commander';

import { collect, count, JSON_HELP, SET_HELP } from '../arguments.js';
import type { BuryFlags } from './bury.js';

export function addBury(program: Command): void {
  program
    .command('bury')
    .description('replay a basin with compaction and pore-water flow, to predict overpressure')
    .argument('<model>', 'the model file, or a stack of horizons')
    .option('--from <result>', "the result of the model's run; a stack of horizons needs none")
    .option(
      '-o, --out <file>',
      "the NetCDF-4 file (default: the model file's name with .burial.nc)",
    )
    .option('--set <path=value>', SET_HELP, collect)
    .option(
      '--layers <count>',
      'layers to group or divide the beds into (default: 50 to 200)',
      count,
    )
    .option('--step <duration>', 'the longest time step, such as "0.5 My"')
    .option('--every <duration>', 'the time between saved states')
    .option('--fit', "scale the solids until burial ends with today's horizons or the run's tops")
    .option('--flux <scheme>', 'mimetic (the default) or two-point')
    .option('--coupling <method>', "implicit (the default) or split, the paper's iteration")
    .option('--linear <solver>', 'auto (the default), direct, amg or schwarz')
    .option('--threads <count>', 'threads to use (default: as many as the mesh keeps busy)', count)
    .option('--resume', 'keep checkpoints, and go on from the last one if there is one')
    .option('--json', JSON_HELP)
    .option('-q, --quiet', 'print no progress and no summary')
    .action(async (model: string, flags: BuryFlags) =>
      (await import('./bury.js')).bury(model, flags),
    );
}
