import { correctAndSwitch, correctChange } from './complementarity.js';
import type { Imbalance } from './kernel.js';
import { IMPERCEPTIBLE, type NewtonOutcome, type NewtonProblem } from './newton.js';

const K = (n: string, d: number): number => Number(process.env[n] ?? d);
const ETA = K('ETA', 0.03),
  ETA0 = K('ETA0', 0.03),
  TRACE = K('TRACE', 0),
  MOTION = K('MOTION', 5),
  DRIFT = K('DRIFT', 0.01),
  NEG = K('NEG', 0.01),
  LN = K('LN', 0.3),
  FIN = K('FIN', 30);

/** Newton's method with a downhill sweep before the first iteration and after each one. */
export function sweptNewton(problem: NewtonProblem): NewtonOutcome {
  const { kernel, arrays, solver } = problem;
  const reduced = solver.linear === 'auto' && solver.scheme === 'implicit';
  let tolerance = 0;
  const excess = ({ largest, drift }: Imbalance): number =>
    Math.max(largest, drift / DRIFT) / tolerance;
  let imbalance = kernel.sweep(0);
  let best = imbalance.norm;
  let stalled = 0;
  for (let iteration = 0; Number.isFinite(imbalance.norm); iteration++) {
    tolerance = Math.max(solver.tolerance * Math.min(1, imbalance.motion / MOTION), IMPERCEPTIBLE);
    if (TRACE)
      console.log(
        iteration,
        imbalance.norm.toExponential(2),
        imbalance.largest.toExponential(2),
        imbalance.cell,
        imbalance.drift.toExponential(1),
      );
    if (excess(imbalance) <= 1) return { converged: true, imbalance };
    if (iteration === solver.maxNewtonIterations) break;
    const needed = LN / excess(imbalance);
    const reduction =
      solver.linearTolerance ??
      (needed * FIN > ETA ? Math.min(needed, 0.3) : iteration === 0 ? ETA0 : ETA);
    const linear = reduced
      ? kernel.solveReduced(reduction, 0, Math.min(50, solver.maxLinearIterations))
      : kernel.solveBlocks(reduction);
    if (TRACE) console.log('      lin', linear.iterations);
    problem.onIteration(linear.iterations);
    const damping = stalled >= 3 ? 0.5 : 1;
    if (reduced) correctChange(arrays, damping);
    else correctAndSwitch(arrays, solver, damping);
    imbalance = kernel.sweep(tolerance * NEG);
    stalled = imbalance.norm < 0.9 * best ? 0 : stalled + 1;
    best = Math.min(best, imbalance.norm);
  }
  return { converged: false, imbalance };
}
