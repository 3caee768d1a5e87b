import { loadAddon } from '../addon.js';
import type { Model, SolverSettings } from '../model/model.js';
import type { Columns } from '../strata/columns.js';
import type { Mesh } from './mesh.js';

/** What a step is solved for, by cell. */
export interface Unknowns {
  /** The change of thickness over the step, m. */
  change: Float64Array;
  /** The flux limiter λ. */
  limiter: Float64Array;
  /** Surface concentrations, [cell][lithology]. */
  fraction: Float64Array;
  /** 1 where erosion is limited, so that λ is the unknown and the change is known. */
  limited: Uint8Array;
}

/** The arrays that TypeScript and C++ both work on; see native/surface/transport.h. */
export interface SurfaceArrays extends Unknowns {
  origin: Float64Array;
  erodible: Float64Array;
  supply: Float64Array;
  outlet: Float64Array;
  update: Float64Array;
}

/** How far the cells are from balance, in metres of sediment over the step. */
export interface Imbalance {
  norm: number;
  largest: number;
  cell: number;
}

export interface LinearReport {
  iterations: number;
  converged: boolean;
}

export interface SurfaceKernel {
  /** Fluxes are evaluated at `origin + weight × change`. */
  beginStep(duration: number, halfWidth: number, weight: number): void;
  /** Takes in the unknowns. The solves and `settle` work on what it or `sweep` last saw. */
  evaluate(): Imbalance;
  /** The same, after solving each cell's own equations from the highest to the lowest. */
  sweep(negligible: number): Imbalance;
  /** Writes the correction of each free cell's change to `update[cell]`. */
  solveReduced(reduction: number, negligible: number, maxIterations: number): LinearReport;
  /** Writes [cell][change or λ, then the concentrations not eliminated] to `update`. */
  solveBlocks(reduction: number): LinearReport;
  /** Ends the step with an exact balance, and returns each lithology's outflow in m³/yr. */
  settle(layer: number): Float64Array;
  /** Sets the limiter that the present slopes and concentrations call for. */
  deriveLimiter(): void;
  /** Cubic metres of each lithology; the substrate's are less what the basement has lost. */
  inventory(): { deposits: Float64Array; substrate: Float64Array };
  /** A negative cell stands for an empty column. */
  readColumns(cells: Int32Array): Columns;
  writeColumns(cells: Int32Array, columns: Columns): void;
  /** The residual, [cell][lithology], and the Jacobian in compressed rows of blocks. */
  linearise(): { residual: Float64Array; start: Int32Array; column: Int32Array; value: Float64Array };
  dispose(): void;
}

interface KernelSetup {
  mesh: Mesh;
  arrays: SurfaceArrays;
  continental: Float64Array;
  marine: Float64Array;
  basement: Float64Array;
  solver: SolverSettings;
  threads: number;
}

export function allocateUnknowns(cells: number, lithologies: number): Unknowns {
  return {
    change: new Float64Array(cells),
    limiter: new Float64Array(cells).fill(1),
    fraction: new Float64Array(cells * lithologies),
    limited: new Uint8Array(cells),
  };
}

export function copyUnknowns(from: Unknowns, to: Unknowns): void {
  to.change.set(from.change);
  to.limiter.set(from.limiter);
  to.fraction.set(from.fraction);
  to.limited.set(from.limited);
}

export function allocateArrays(cells: number, lithologies: number): SurfaceArrays {
  return {
    ...allocateUnknowns(cells, lithologies),
    origin: new Float64Array(cells),
    erodible: new Float64Array(cells),
    supply: new Float64Array(cells * lithologies),
    outlet: new Float64Array(cells),
    update: new Float64Array(cells * lithologies),
  };
}

export function createKernel(
  { lithologies, substrate, solver }: Model,
  mesh: Mesh,
  arrays: SurfaceArrays,
  threads: number,
): SurfaceKernel {
  const addon = loadAddon() as { SurfaceKernel: new (setup: KernelSetup) => SurfaceKernel };
  return new addon.SurfaceKernel({
    mesh,
    arrays,
    continental: Float64Array.from(lithologies, ({ diffusivity }) => diffusivity.continental),
    marine: Float64Array.from(lithologies, ({ diffusivity }) => diffusivity.marine),
    basement: substrate.basement,
    solver: { ...solver, linear: solver.linear === 'auto' ? 'bgs-amg' : solver.linear },
    threads,
  });
}
