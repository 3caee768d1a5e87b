// Pseudo-transient continuation, for a step that Newton's method cannot take. Each cell rises at the
// rate of its surplus, in a pseudo-time whose steps lengthen until they are Newton's. The surplus may
// grow on the way, so the ground passes a fold and comes to rest on the branch beyond it.
import { type NewtonSystem, solveNewton } from '../../../numerics/newton.js';
import { cloneUnknowns, copyUnknowns, type Imbalance, type Unknowns } from '../kernel.js';
import { correctChange } from './complementarity.js';
import {
  type NewtonMethod,
  type NewtonProblem,
  normOf,
  type SurfaceOutcome,
  usesReducedSystem,
} from './problem.js';
import { SweptSystem } from './swept-newton.js';

// Inertia is the inverse of a step of pseudo-time, in which a lone cell would settle in about 1.
const FIRST_INERTIA = 10;
// A step's error is what its linear system did not foresee, over the surplus before it. The inertia
// follows the root of that error, within these factors.
const FASTEST_FALL = 0.25;
const FASTEST_RISE = 2;
// A step with a larger error is taken again with more inertia.
const LARGEST_ERROR = 3;
const RETRY = { factor: 4, least: 0.1 };
// An error that keeps this share on a retry is a jump, which no shorter step avoids: a cell that
// almost nothing enters takes the composition of whatever first does.
const JUMP_SHARE = 0.5;
// A cell that overshoots by this error on its own gains inertia of its own, which then fades.
const CELL_ERROR = 0.15;
const CELL_RISE = 4;
const CELL_FADE = 0.5;

const LINEAR_REDUCTION = 1e-3;
const MOST_LINEAR_ITERATIONS = 100;
const MOST_DIRECT_UNKNOWNS = 200_000;
// The limits on all iterations and on stalled ones, over `solver.maxNewtonIterations`.
const ITERATION_FACTOR = 10;
const STALLED_FACTOR = 3;

const norm = (values: Float64Array): number =>
  Math.sqrt(values.reduce((total, value) => total + value * value, 0));

class PseudoTransientSystem implements NewtonSystem<Imbalance> {
  readonly norm = normOf;
  private readonly newton: SweptSystem;
  private readonly before: Unknowns;
  private readonly surplus: Float64Array;
  /** Set once an iterative solve has stalled. */
  private direct = false;
  private sharedInertia = FIRST_INERTIA;
  /** Of the last step, if it was rejected. */
  private rejectedError = Infinity;
  private readonly ownInertia: Float64Array;
  /** The shared inertia plus each cell's own. */
  private readonly inertia: Float64Array;

  constructor(private readonly problem: NewtonProblem) {
    const cells = problem.arrays.change.length;
    this.newton = new SweptSystem(problem);
    this.before = cloneUnknowns(problem.arrays);
    this.surplus = new Float64Array(cells);
    this.ownInertia = new Float64Array(cells);
    this.inertia = new Float64Array(cells);
  }

  /** One sweep smooths the guess. No other moves a cell, since sweeps may be what diverged. */
  start(): Imbalance {
    this.measure();
    this.problem.kernel.sweep(0);
    return this.measure();
  }

  /** Finds the concentrations and limiters of the ground as it stands. */
  private measure(): Imbalance {
    const { kernel } = this.problem;
    const imbalance = kernel.sweep(Number.MAX_VALUE);
    kernel.surplus(this.surplus);
    return imbalance;
  }

  isConverged(imbalance: Imbalance): boolean {
    return this.newton.isConverged(imbalance);
  }

  solveLinear(): boolean {
    const { kernel, solver, arrays } = this.problem;
    this.ownInertia.forEach((own, cell) => (this.inertia[cell] = this.sharedInertia + own));
    let iterations = 0;
    if (!this.direct) {
      const linear = kernel.solvePseudoStep(
        solver.linearTolerance ?? LINEAR_REDUCTION,
        Math.min(MOST_LINEAR_ITERATIONS, solver.maxLinearIterations),
        this.inertia,
      );
      iterations = linear.iterations;
      this.direct = !linear.converged && arrays.fraction.length <= MOST_DIRECT_UNKNOWNS;
    }
    if (this.direct) iterations += kernel.factorPseudoStep(this.inertia).iterations;
    this.problem.onIteration(iterations);
    return true;
  }

  correct(): Imbalance {
    const { arrays } = this.problem;
    const surplusBefore = norm(this.surplus);
    copyUnknowns(arrays, this.before);
    correctChange(arrays, 1);
    const after = this.measure();
    const error = this.judgeCells(CELL_ERROR * surplusBefore) / surplusBefore;
    const isJump = error > JUMP_SHARE * this.rejectedError && error < Infinity;
    this.rejectedError = Infinity;
    if (error <= LARGEST_ERROR) {
      this.sharedInertia *= Math.min(Math.max(Math.sqrt(error), FASTEST_FALL), FASTEST_RISE);
      return after;
    }
    if (isJump) {
      this.sharedInertia /= RETRY.factor;
      return after;
    }
    this.rejectedError = error;
    this.sharedInertia = Math.max(this.sharedInertia * RETRY.factor, RETRY.least);
    copyUnknowns(this.before, arrays);
    return this.measure();
  }

  /** Updates the cells' own inertia, and returns the norm of the unforeseen surplus. */
  private judgeCells(allowed: number): number {
    const { change, limited } = this.problem.arrays;
    const { surplus, inertia, ownInertia } = this;
    let squares = 0;
    for (let cell = 0; cell < change.length; cell++) {
      const move = change[cell] - this.before.change[cell];
      const unforeseen = limited[cell] === 1 ? 0 : surplus[cell] - inertia[cell] * move;
      squares += unforeseen * unforeseen;
      if (Math.abs(unforeseen) > allowed && unforeseen * move < 0) {
        const needed = Math.min(-unforeseen / move, CELL_RISE * inertia[cell] + 1);
        ownInertia[cell] = Math.max(ownInertia[cell], needed);
      } else {
        ownInertia[cell] *= CELL_FADE;
      }
    }
    return Math.sqrt(squares);
  }
}

function pseudoTransient(problem: NewtonProblem): SurfaceOutcome {
  const system = new PseudoTransientSystem(problem);
  const { maxNewtonIterations } = problem.solver;
  return solveNewton(system.start(), system, {
    maxIterations: ITERATION_FACTOR * maxNewtonIterations,
    maxStalled: STALLED_FACTOR * maxNewtonIterations,
  });
}

/**
 * Starts again from the same guess when `newton` fails. That needs the system for thickness alone,
 * and water that is known.
 */
export function withPseudoTransient(
  { solver, arrays }: NewtonProblem,
  newton: NewtonMethod,
): NewtonMethod {
  if (!usesReducedSystem(solver) || solver.onFailure !== 'continuation' || arrays.head)
    return newton;
  const guess = new Float64Array(arrays.change.length);
  return (problem) => {
    guess.set(arrays.change);
    const outcome = newton(problem);
    if (outcome.converged) return outcome;
    // The other unknowns follow from the changes, and need only be finite.
    arrays.change.set(guess);
    arrays.limiter.fill(1);
    arrays.fraction.fill(guess.length / arrays.fraction.length);
    return pseudoTransient(problem);
  };
}
