import type { WaterArrays } from './kernel.js';
import type { NewtonOutcome, NewtonProblem } from './newton.js';

// Real rivers carry millions of metres through a cell in a step, so a cell is judged by its flow. The
// whole map is held more tightly, since nothing rebalances it afterwards.
const FLOW_TOLERANCE = 1e-7;
const LEAK_TOLERANCE = 1e-10;
const LINEAR_TOLERANCE = 1e-4;
const MOST_ITERATIONS = 200;
// A lake's system knows nothing of its shores, so its surface may at first move only this many metres.
const FIRST_REACH = 1;
// A cell keeps this share of its depth, since once dry it would drop out of the next system.
const LEAST_KEPT = 0.1;
// The flux has a kink where it turns round. Steps of uneven length break a cycle across it.
const PROGRESS = 0.9;
const DAMPINGS = [1, 1, 0.5, 1, 0.3];

/** Solves for the water alone, over the ground that the arrays hold. */
export function solveWater(problem: NewtonProblem, { head, residue }: WaterArrays): NewtonOutcome {
  const { kernel } = problem;
  const { origin, change, update } = problem.arrays;
  const lastMove = new Float64Array(head.length);
  let reach = FIRST_REACH;
  let best = Infinity;
  let stalled = 0;
  kernel.flood();
  for (let iteration = 0; ; iteration++) {
    const imbalance = kernel.sweepWater(FLOW_TOLERANCE);
    const converged = imbalance.largest <= 0 && imbalance.leak <= LEAK_TOLERANCE;
    if (converged || iteration === MOST_ITERATIONS || !Number.isFinite(imbalance.norm)) {
      return { converged, imbalance };
    }
    problem.onIteration(kernel.solveWater(LINEAR_TOLERANCE).iterations);

    stalled = imbalance.norm < PROGRESS * best ? 0 : stalled + 1;
    best = Math.min(best, imbalance.norm);
    const damping = DAMPINGS[stalled % DAMPINGS.length];
    let clipped = false;
    let agreement = 0;
    for (let cell = 0; cell < head.length; cell++) {
      const depth = head[cell] - (origin[cell] + change[cell]) + residue[cell];
      const wanted = Math.max(damping * update[cell], (LEAST_KEPT - 1) * depth);
      const move = Math.min(Math.max(wanted, -reach), reach);
      clipped ||= move !== wanted;
      agreement += move * lastMove[cell];
      lastMove[cell] = move;
      const [before, rise] = [head[cell], residue[cell] + move];
      head[cell] = before + rise;
      residue[cell] = rise - (head[cell] - before);
    }
    if (clipped) reach *= agreement < 0 ? 0.4 : 1.5;
  }
}
