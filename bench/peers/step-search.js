// A code's own converged answer, and the fewest steps that come close enough to it.
import { sum } from '../harness/figures.js';

export const ALLOWED_ERROR = 0.05;
const CONVERGED = ALLOWED_ERROR / 2;
const MOST_STEPS = 512;

/** The summed difference from the reference, over the reference's summed size. */
export const relativeError = (change, reference) =>
  sum(change.map((value, node) => Math.abs(value - reference[node]))) /
  sum(reference.map(Math.abs));

/**
 * Halves the step of `solve(steps)` until the answer settles, and extrapolates it to first order.
 * There is no `converged` if it has not settled by the most steps.
 */
export async function converge(solve, firstSteps) {
  let coarse = await solve(firstSteps);
  for (let steps = 2 * firstSteps; ; steps *= 2) {
    const fine = await solve(steps);
    const lastChange = relativeError(coarse, fine);
    if (lastChange <= CONVERGED) {
      return { steps, lastChange, converged: fine.map((value, node) => 2 * value - coarse[node]) };
    }
    if (steps >= MOST_STEPS) return { steps, lastChange };
    coarse = fine;
  }
}

/** Bisects to an eighth of the number of steps, below those of a result of `converge`. */
export async function fewestSteps(solve, { steps, converged }) {
  let [tooFew, enough] = [0, steps];
  while (enough - tooFew > Math.max(1, enough / 8)) {
    const middle = (tooFew + enough) >> 1;
    if (relativeError(await solve(middle), converged) <= ALLOWED_ERROR) enough = middle;
    else tooFew = middle;
  }
  return enough;
}
