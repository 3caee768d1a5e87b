// The step to use, from the answers at the model's own, at a half and at a quarter.

import { formatDuration } from '../../../core/time.js';
import { roundStep } from '../../../model/step-ends.js';
import { StepError } from '../../../numerics/richardson.js';
import type { Model } from '../model/model.js';
import { seaLevelAliasing } from '../model/sea-level.js';
import { compareBasins, type FinalBasin, hasDeposit } from './compare.js';
import { stepOverrides, withShorterSteps } from './shorter-steps.js';

/** Errors are against steps of no length, on the model's own grid. */
export interface Recommendation {
  /** What the errors are shares of: the thickness or, with no deposit, the ground's movement. */
  measure: 'thickness' | 'elevation';
  target: number;
  /** The estimated error of the model as it is. Null if the runs cannot tell. */
  presentError: number | null;
  /** The power of the step that the error is taken to fall as. Null likewise. */
  order: number | null;
  /** The longest step to use, in years. It is never longer than the model's own. */
  step: number;
  /** The estimated error at that step. Null if the step is only the next one to check. */
  error: number | null;
  /** The overrides that give that step; none if the model's own will do. */
  set: Record<string, string | number>;
}

/** An estimate is not carried to steps shorter than this share of the model's own. */
const FURTHEST = 1 / 100;

export function recommend(
  model: Model,
  longest: number,
  [whole, half, quarter]: FinalBasin[],
  target: number,
  notes: string[],
): Recommendation {
  const measure = [whole, half, quarter].some(hasDeposit) ? 'thickness' : 'elevation';
  if (measure === 'elevation') {
    notes.push('The model leaves no deposit, so the step is judged by the movement of the ground.');
  }
  const overrides = (step: number) =>
    stepOverrides(model, withShorterSteps(model, longest, step / longest));
  const unknown = (step: number, reason: string): Recommendation => {
    notes.push(`${reason}, so no error can be estimated. Check again at ${formatDuration(step)}.`);
    const set = overrides(step);
    return { measure, target, presentError: null, order: null, step, error: null, set };
  };

  // Runs that miss the same cycles can agree with each other, and all be wrong.
  const aliasing = seaLevelAliasing(withShorterSteps(model, longest, 1 / 2));
  if (aliasing) {
    return unknown(aliasing.advisedStep, 'Halved steps do not resolve the sea level either');
  }
  const finest = { ...withShorterSteps(model, longest, 1 / 4), seaLevelSampling: undefined };
  if (model.seaLevelSampling === 'mean' && seaLevelAliasing(finest)) {
    notes.push(
      'All these steps average out cycles of sea level, whose effect is not in the error.',
    );
  }
  // Against the finer run's own amount, which is nearer the true one.
  const estimate = StepError.estimate(
    {
      wholeToHalf: compareBasins(half, whole)[measure],
      halfToQuarter: compareBasins(quarter, half)[measure],
      wholeToQuarter: compareBasins(quarter, whole)[measure],
    },
    model.solver.order,
    target,
  );
  if (!estimate) {
    return unknown(
      roundStep(longest / 4),
      'The answer does not settle as the step is halved twice',
    );
  }

  const presentError = estimate.at(1);
  const found = { measure, target, presentError, order: estimate.order } as const;
  if (presentError <= target) return { ...found, step: longest, error: presentError, set: {} };
  let step = roundStep(0.99 * longest);
  while (estimate.at(step / longest) > target) {
    const shorter = roundStep(0.99 * step);
    if (shorter < FURTHEST * longest * (1 - 1e-9)) {
      notes.push(
        'The target needs a step too far from those that were run to estimate. ' +
          `Check again at ${formatDuration(step)}.`,
      );
      break;
    }
    step = shorter;
  }
  return { ...found, step, error: estimate.at(step / longest), set: overrides(step) };
}
