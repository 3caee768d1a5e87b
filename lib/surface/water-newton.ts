import type { WaterArrays } from './kernel.js';
import type { NewtonOutcome, NewtonProblem } from './newton.js';

// Real rivers carry millions of metres through a cell in a step, so the test is mostly relative.
const DEPTH_TOLERANCE = 1e-9;
const FLOW_TOLERANCE = 1e-9;
const LINEAR_TOLERANCE = 1e-4;
const MOST_ITERATIONS = 100;
// A cell keeps this share of its depth, since once dry it would drop out of the next system.
const LEAST_KEPT = 0.1;

/** Solves for the water alone, over the ground that the arrays hold. */
export function solveWater(problem: NewtonProblem, { head }: WaterArrays): NewtonOutcome {
  const { kernel } = problem;
  const { origin, change, update } = problem.arrays;
  kernel.flood();
  for (let iteration = 0; ; iteration++) {
    const imbalance = kernel.sweepWater(FLOW_TOLERANCE);
    const converged = imbalance.largest <= DEPTH_TOLERANCE;
    if (converged || iteration === MOST_ITERATIONS || !Number.isFinite(imbalance.norm)) {
      return { converged, imbalance };
    }
    const linear = kernel.solveWater(LINEAR_TOLERANCE);
    problem.onIteration(linear.iterations);
    for (let cell = 0; cell < head.length; cell++) {
      const depth = head[cell] - (origin[cell] + change[cell]);
      head[cell] += Math.max(update[cell], (LEAST_KEPT - 1) * depth);
    }
  }
}
