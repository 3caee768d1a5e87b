// The sea level that a step takes from the curve, and what the steps miss of it.

import { formatDuration } from '../../../core/time.js';
import { type Aliasing, aliasingOf, describeAliasing } from '../../../model/aliasing.js';
import { meanOver, valueAt } from '../../../model/curve.js';
import { choice } from '../../../model/keys/values.js';
import { StepEnds } from '../../../model/step-ends.js';
import { quarterCycles } from '../../../model/turning-points.js';
import type { Grid } from '../../../formats/grids/grid.js';
import type { Curve, Schedule } from '../../../model/types.js';
import { firstStepLength } from './first-step.js';
import type { SolverSettings } from './solver.js';

/** The default resolves to nothing, so that it leaves a model's fingerprint alone. */
export const SEA_LEVEL_SAMPLING = choice(['end', 'mean'])
  .convert((sampling) => (sampling === 'mean' ? sampling : undefined))
  .optional()
  .about('What a step takes from seaLevel: the level at its end (the default), or its mean.');

interface SeaModel {
  grid: Grid;
  time: Schedule;
  solver: SolverSettings;
  seaLevel: Curve;
  seaLevelSampling?: 'mean';
}

export function seaLevelOfStep(model: SeaModel, start: number, end: number): number {
  const { seaLevel, seaLevelSampling } = model;
  return seaLevelSampling === 'mean' ? meanOver(seaLevel, start, end) : valueAt(seaLevel, end);
}

/** Where steps that follow a tolerance must land. Undefined if that would take too many. */
export function seaLevelCycles({ seaLevel, time }: SeaModel): number[] | undefined {
  return quarterCycles(seaLevel, time, () => time.tolerance ?? Infinity, time.maxSteps);
}

function stepEndsOf(model: SeaModel): StepEnds {
  return StepEnds.growing(model.time, firstStepLength(model), model.solver.stepGrowth);
}

/** Undefined if the steps resolve the sea level, as those that follow a tolerance do. */
export function seaLevelAliasing(model: SeaModel): Aliasing | undefined {
  const { seaLevel, seaLevelSampling, time, grid } = model;
  if (seaLevel.kind === 'constant' || time.tolerance !== undefined) return undefined;
  return aliasingOf(seaLevel, stepEndsOf(model), grid, seaLevelSampling === 'mean');
}

export function seaLevelNotes(model: SeaModel): string[] {
  const { seaLevel, seaLevelSampling, time } = model;
  const averaging = seaLevelSampling
    ? ''
    : ', or average over each step with seaLevelSampling: mean';
  if (time.tolerance !== undefined) {
    if (seaLevelSampling || seaLevel.kind !== 'sinusoids' || seaLevelCycles(model)) return [];
    return [
      `Steps cannot resolve the curve within limits.steps, ${time.maxSteps}, so time.tolerance ` +
        `does not see its shortest cycles. Raise the limit${averaging}.`,
    ];
  }
  const aliasing = seaLevelAliasing(model);
  if (!aliasing) return [];
  return [
    `${describeAliasing(aliasing, seaLevel, stepEndsOf(model), time.unit)} ` +
      `Use a time.step of ${formatDuration(aliasing.advisedStep)}${averaging}.`,
  ];
}
