import type { NewtonOutcome } from '../../../numerics/newton.js';
import type { Imbalance, SurfaceArrays, SurfaceKernel } from '../kernel.js';
import type { SolverSettings } from '../model/solver.js';

export interface NewtonProblem {
  kernel: SurfaceKernel;
  arrays: SurfaceArrays;
  solver: SolverSettings;
  /** One lithology, with no erosion limit and no coupled water: the step is a plain diffusion problem. */
  plain: boolean;
  /** Told of each iteration's linear iterations; may throw to stop the solve. */
  onIteration(linearIterations: number): void;
}

export type SurfaceOutcome = NewtonOutcome<Imbalance>;

/** Solves the posed step from the guess that the arrays hold. */
export type NewtonMethod = (problem: NewtonProblem) => SurfaceOutcome;

/** Whether corrections come from the system for thickness alone, under the default Newton method. */
export const usesReducedSystem = ({ newton, linear, scheme }: SolverSettings): boolean =>
  newton === 'auto' && linear === 'auto' && scheme === 'implicit';

export const normOf = ({ norm }: Imbalance): number => norm;

/** An imbalance that no result could show, in metres. */
export const NEGLIGIBLE_IMBALANCE = 1e-10;
