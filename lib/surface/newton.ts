import type { SolverSettings } from '../model/model.js';
import { correctAndSwitch, correctChange } from './complementarity.js';
import type { Imbalance, SurfaceArrays, SurfaceKernel } from './kernel.js';

export interface NewtonProblem {
  kernel: SurfaceKernel;
  arrays: SurfaceArrays;
  solver: SolverSettings;
  /** Told of each iteration's linear iterations; may throw to stop the solve. */
  onIteration(linearIterations: number): void;
}

export interface NewtonOutcome {
  converged: boolean;
  imbalance: Imbalance;
}

const K = (n: string, d: number): number => Number(process.env[n] ?? d);
const ETA = K('ETA', 0.03), TRACE = K('TRACE', 0), SWEEPS = K('SWEEPS', 1);
// An imbalance that no result could show, in metres.
const IMPERCEPTIBLE = 1e-10;

/** Solves the step that the arrays pose, from the guess that they hold. */
export function solveStep(problem: NewtonProblem): NewtonOutcome {
  return problem.solver.newton === 'switching' ? switchingNewton(problem) : sweptNewton(problem);
}

/** The variable-switching method of Gervais & Masson (2008). */
function switchingNewton(problem: NewtonProblem): NewtonOutcome {
  const { kernel, arrays, solver } = problem;
  let imbalance = kernel.evaluate();
  const target = solver.relativeTolerance * imbalance.norm;
  for (let iteration = 0; Number.isFinite(imbalance.norm); iteration++) {
    if (imbalance.norm <= target || imbalance.largest <= IMPERCEPTIBLE) {
      return { converged: true, imbalance };
    }
    if (iteration === solver.maxNewtonIterations) break;
    const linear = kernel.solveBlocks(solver.linearTolerance ?? 1e-6);
    problem.onIteration(linear.iterations);
    if (!linear.converged) break;
    correctAndSwitch(arrays, solver, 1);
    imbalance = kernel.evaluate();
  }
  return { converged: false, imbalance };
}

/** Newton's method with a downhill sweep before the first iteration and after each one. */
function sweptNewton(problem: NewtonProblem): NewtonOutcome {
  const { kernel, arrays, solver } = problem;
  const reduced = solver.linear === 'auto' && solver.scheme === 'implicit';
  const negligible = solver.tolerance * K('NEG', 0.01);
  let imbalance = kernel.sweep(negligible);
  let best = imbalance.norm;
  let stalled = 0;
  for (let iteration = 0; Number.isFinite(imbalance.norm); iteration++) {
    if (TRACE) console.log(iteration, imbalance.norm.toExponential(2), imbalance.largest.toExponential(2), imbalance.cell, arrays.limited.reduce((a, b) => a + b, 0));
    if (imbalance.largest <= solver.tolerance && iteration > 0) return { converged: true, imbalance };
    if (iteration === solver.maxNewtonIterations) break;
    const reduction = solver.linearTolerance ?? ETA;
    const linear = reduced
      ? kernel.solveReduced(reduction, solver.tolerance * 0.3, Math.min(50, solver.maxLinearIterations))
      : kernel.solveBlocks(reduction);
    if (TRACE) console.log('      lin', linear.iterations);
    problem.onIteration(linear.iterations);
    const damping = stalled >= 3 ? 0.5 : 1;
    if (reduced) correctChange(arrays, damping);
    else correctAndSwitch(arrays, solver, damping);
    for (let i = 0; i < SWEEPS; i++) imbalance = kernel.sweep(negligible);
    stalled = imbalance.norm < 0.9 * best ? 0 : stalled + 1;
    best = Math.min(best, imbalance.norm);
  }
  return { converged: false, imbalance };
}
