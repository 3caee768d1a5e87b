// The default solver: Newton's method with a downhill pass before the first iteration and after each.
import {
  type NewtonProgress,
  type NewtonSystem,
  searchLine,
  solveNewton,
} from '../../../numerics/newton.js';
import { cloneUnknowns, copyUnknowns, type Imbalance, type LinearReport } from '../kernel.js';
import { correctAndSwitch, correctChange } from './complementarity.js';
import {
  NEGLIGIBLE_IMBALANCE,
  type NewtonProblem,
  normOf,
  type SurfaceOutcome,
  usesReducedSystem,
} from './problem.js';

// A step that changes no cell by this many metres is held to a tolerance smaller in proportion, or
// many small steps would add up their errors.
const FULL_CHANGE = 2;
// Imbalances of one sign add up wherever the sediment collects, so their mean over a tile may be only
// this share of the tolerance.
const TILE_MEAN_SHARE = 0.003;
// A pass leaves alone the cells within this share of the tolerance.
const NEGLIGIBLE_SHARE = 0.01;

// The forcing term of the inexact Newton method. While fronts still move, a linear solve gains nothing
// beyond the `loose` reduction. It aims at a share of the tolerance once that needs less than `tightest`.
const WITH_FRONTS = { loose: 0.03, tightest: 1e-3 };
const RELAXED = { loose: 0.06, tightest: 2e-4 };
const SMOOTH = { loose: 1e-3, tightest: 1e-6 };
const TARGET_SHARE = 0.2;
const MOST_REDUCED_ITERATIONS = 50;
// A problem counts as smooth while each iteration reduces the norm to this share.
const SMOOTH_DECREASE = 0.1;

// After this many slow iterations, the preconditioner is a poor judge of a correction's error. A step
// of pseudo-time with no inertia minimises the imbalance instead, and does not overshoot the shore.
const MOST_SLOW = 2;
const SLOW_DECREASE = 0.5;
// After this many stalled iterations, every cell is solved after each correction.
const STALLED_BEFORE_SWEEPS = 2;
// After this many stalled iterations Newton may be cycling, and a line search begins.
const STALLED_BEFORE_SEARCH = 3;
const MOST_STALLED = 15;
const DAMPINGS = [1, 0.3, 0.1, 0.03];
const SEARCH_SWEEPS = 3;

export class SweptSystem implements NewtonSystem<Imbalance> {
  readonly norm = normOf;
  private readonly reduced: boolean;
  /** A plain problem has no fronts but the shoreline, so it is swept only once Newton slows. */
  private smooth: boolean;
  /** While Newton gains, only the worst cells are solved after each correction, and not all. */
  private local: boolean;
  private searching = false;
  private slowIterations = 0;
  private lastNorm = Infinity;
  private noInertia?: Float64Array;

  constructor(private readonly problem: NewtonProblem) {
    this.reduced = usesReducedSystem(problem.solver);
    this.smooth = this.reduced && problem.plain;
    this.local = this.reduced && !problem.arrays.head;
  }

  start(): Imbalance {
    const { kernel } = this.problem;
    if (this.smooth) return kernel.evaluate();
    return this.local ? this.relax(0) : kernel.sweep(0);
  }

  isConverged(imbalance: Imbalance): boolean {
    return this.excess(imbalance) <= 1;
  }

  /** An unconverged correction still serves, since the sweep follows it. */
  solveLinear(imbalance: Imbalance): boolean {
    const { kernel, solver } = this.problem;
    const { loose, tightest } = this.smooth ? SMOOTH : this.local ? RELAXED : WITH_FRONTS;
    const needed = TARGET_SHARE / this.excess(imbalance);
    const reduction = solver.linearTolerance ?? (needed > tightest ? needed : loose);
    if (imbalance.norm > SLOW_DECREASE * this.lastNorm) this.slowIterations++;
    this.lastNorm = imbalance.norm;
    const linear = this.reduced ? this.solveReduced(reduction) : kernel.solveBlocks(reduction);
    this.problem.onIteration(linear.iterations);
    return true;
  }

  correct(before: Imbalance, { stalled }: NewtonProgress): Imbalance {
    this.searching ||= stalled >= STALLED_BEFORE_SEARCH;
    if (this.searching) return this.search(before);

    const { kernel } = this.problem;
    const tolerance = this.tolerance(before);
    this.apply(1);
    if (this.smooth) {
      const after = kernel.evaluate();
      if (after.norm < SMOOTH_DECREASE * before.norm || after.largest <= tolerance) return after;
      this.smooth = false;
    }
    this.local &&= stalled < STALLED_BEFORE_SWEEPS;
    const negligible = tolerance * NEGLIGIBLE_SHARE;
    return this.local ? this.relax(negligible) : kernel.sweep(negligible);
  }

  private solveReduced(reduction: number): LinearReport {
    const { kernel, solver, arrays, plain } = this.problem;
    const most = Math.min(MOST_REDUCED_ITERATIONS, solver.maxLinearIterations);
    if (this.slowIterations < MOST_SLOW || plain || arrays.head)
      return kernel.solveReduced(reduction, most);
    this.noInertia ??= new Float64Array(arrays.change.length);
    return kernel.solvePseudoStep(reduction, most, this.noInertia);
  }

  /** An estimate is enough to go on with, but not to stop at. */
  private relax(negligible: number): Imbalance {
    const { kernel } = this.problem;
    const estimate = kernel.relax(negligible);
    return this.isConverged(estimate) ? kernel.measure() : estimate;
  }

  private tolerance({ largestChange }: Imbalance): number {
    const share = Math.min(1, largestChange / FULL_CHANGE);
    return Math.max(this.problem.solver.tolerance * share, NEGLIGIBLE_IMBALANCE);
  }

  /** How many times too large the imbalance is. */
  private excess(imbalance: Imbalance): number {
    const { largest, tileMean } = imbalance;
    return Math.max(largest, tileMean / TILE_MEAN_SHARE) / this.tolerance(imbalance);
  }

  private apply(damping: number): void {
    const { arrays, solver } = this.problem;
    if (this.reduced) correctChange(arrays, damping);
    else correctAndSwitch(arrays, solver, damping);
  }

  private search(before: Imbalance): Imbalance {
    const { kernel, arrays } = this.problem;
    const start = cloneUnknowns(arrays);
    const head = arrays.head?.slice();
    return searchLine(before, DAMPINGS, normOf, (damping) => {
      copyUnknowns(start, arrays);
      if (head) arrays.head?.set(head);
      this.apply(damping);
      for (let sweep = 1; sweep < SEARCH_SWEEPS; sweep++) kernel.sweep(0);
      return kernel.sweep(0);
    });
  }
}

export function sweptNewton(problem: NewtonProblem): SurfaceOutcome {
  const system = new SweptSystem(problem);
  return solveNewton(system.start(), system, {
    maxIterations: problem.solver.maxNewtonIterations,
    maxStalled: MOST_STALLED,
  });
}
