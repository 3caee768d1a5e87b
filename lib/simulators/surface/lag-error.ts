// The error of what a step takes from its start: rivers, lagged slopes, the ground before it slides,
// and the rates of processes. A comparison with the last step shows that error only one step later,
// and not at all in the first. So the step is solved again with what its own end gives for these.

import { cloneUnknowns, type SurfaceArrays, type Unknowns } from './kernel.js';
import type { Model } from './model/model.js';
import { activeProcesses } from './processes/index.js';
import type { SurfaceOutcome } from './solvers/problem.js';

export function hasLag(model: Model): boolean {
  return (
    model.water !== undefined ||
    (model.slopeExponent !== 2 && model.solver.slopes === 'lagged') ||
    activeProcesses(model).some((process) => process.lags?.(model))
  );
}

export interface LaggedStep {
  /** By cell, the change of thickness of the last solve once its slides have run, as a new array. */
  change(): Float64Array;
  /** Takes the lagged terms from the last solve. Returns any error that this shows at once. */
  revise(): number;
  /** Takes them from the start of the step again. */
  revert(): SurfaceOutcome | undefined;
  solve(guess: Unknowns): SurfaceOutcome;
}

/** In metres. Leaves the step solved as it was, if the outcome has converged. */
export function measureLag(
  arrays: SurfaceArrays,
  step: LaggedStep,
): { outcome: SurfaceOutcome; error: number } {
  const [answer, change] = [cloneUnknowns(arrays), step.change()];
  let error = step.revise();
  const revised = step.solve(answer);
  step.change().forEach((other, cell) => (error = Math.max(error, Math.abs(other - change[cell]))));
  const reverted = step.revert() ?? revised;
  const failed = [revised, reverted].find(({ converged }) => !converged);
  return { outcome: failed ?? step.solve(answer), error };
}
