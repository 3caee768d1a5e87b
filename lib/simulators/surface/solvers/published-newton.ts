// The nonlinear solvers as their papers give them, to compare the default with.
import { solveNewton } from '../../../numerics/newton.js';
import type { Imbalance } from '../kernel.js';
import { chooseBranches, correctAndSwitch, correctOnBranches } from './complementarity.js';
import {
  NEGLIGIBLE_IMBALANCE,
  type NewtonProblem,
  normOf,
  type SurfaceOutcome,
} from './problem.js';

const LINEAR_TOLERANCE = 1e-6;
const LIMITER_TOLERANCE = 1e-5;

function solveLinear(problem: NewtonProblem): boolean {
  const linear = problem.kernel.solveBlocks(problem.solver.linearTolerance ?? LINEAR_TOLERANCE);
  problem.onIteration(linear.iterations);
  return linear.converged;
}

/** The variable-switching method of Gervais & Masson (2008), section 4.1. */
export function switchingNewton(problem: NewtonProblem): SurfaceOutcome {
  const { kernel, arrays, solver } = problem;
  // A guess above an open outlet's bound would swamp the norm that the target is a share of.
  arrays.outlet.forEach((capacity, cell) => {
    if (capacity === Infinity) arrays.change[cell] = Math.min(arrays.change[cell], 0);
  });
  const first = kernel.evaluate();
  const target = solver.relativeTolerance * first.norm;
  return solveNewton(
    first,
    {
      norm: normOf,
      isConverged: ({ norm, largest }) => norm <= target || largest <= NEGLIGIBLE_IMBALANCE,
      solveLinear: () => solveLinear(problem),
      correct() {
        correctAndSwitch(arrays, solver, 1);
        return kernel.evaluate();
      },
    },
    { maxIterations: solver.maxNewtonIterations },
  );
}

/** The Newton-min method of Peton et al. (2020), section 4.3.3. */
export function newtonMin(problem: NewtonProblem): SurfaceOutcome {
  const { kernel, arrays, solver } = problem;
  const allowed = new Float64Array(arrays.limiter.length);
  const evaluate = () => {
    const imbalance = kernel.evaluate();
    if (solver.scheme !== 'implicit') return { ...imbalance, limiterError: 0 };
    kernel.allowedLimiter(allowed);
    return { ...imbalance, limiterError: chooseBranches(arrays, allowed) };
  };
  return solveNewton<Imbalance & { limiterError: number }>(
    evaluate(),
    {
      norm: normOf,
      isConverged({ largest, limiterError }, { iteration }) {
        // A guess that merely lies within the tolerance would drift from step to step.
        const tolerance = iteration === 0 ? NEGLIGIBLE_IMBALANCE : solver.tolerance;
        return largest <= tolerance && limiterError <= LIMITER_TOLERANCE;
      },
      solveLinear: () => solveLinear(problem),
      correct() {
        correctOnBranches(arrays, solver);
        return evaluate();
      },
    },
    { maxIterations: solver.maxNewtonIterations },
  );
}
