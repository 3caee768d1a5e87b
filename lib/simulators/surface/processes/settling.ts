// Compaction and flexure within the step that causes them. The solve takes a rate of settling s as
// subsidence, and its sediment would then cause G(s). This finds s = G(s), from the last step's rate.
//
// Let a mode of the ground settle by the share g < 1 of what is laid on it, and let transport refill
// the share r ≤ 1 of a hollow. Then each pass shrinks the residual by g r, so the iteration converges,
// and Anderson's method keeps it quick where g r nears 1, as on a reef under Airy isostasy. The
// columns and the plate then settle under what was really laid, so what is left of the residual is
// relief for the next step to fill, and does not add up.
//
// A reef near drowning is outside that argument: more settling makes it grow less, steeply. So a span
// that Anderson's method has not settled in a few passes goes on by relaxing each cell on its own.

import { Anderson } from '../../../numerics/anderson.js';
import { AdaptiveRelaxation } from '../../../numerics/relaxation.js';
import type { Forcing } from '../forcing.js';
import { cloneUnknowns, type SurfaceArrays, type SurfaceKernel, type Unknowns } from '../kernel.js';
import type { Model } from '../model/model.js';
import { seaLevelOfStep } from '../model/sea-level.js';
import type { SurfaceOutcome } from '../solvers/problem.js';
import type { BasinState } from '../state.js';
import type { Span, WeighedGround } from './hooks.js';

// The residual may be a share of the step's largest settling: more of a little than of much.
const RESIDUAL_SHARE = 0.025;
const SLIGHT = { share: 0.1, metres: 0.25 };
/** Of `time.tolerance`. */
const TOLERANCE_SHARE = 0.25;
/** In Newton's tolerances. */
const LEAST_RESIDUAL = 10;
/** An update is whole once the residual is this share above its bound. */
const FADE = 0.2;
const MOST_PASSES = 40;
const ANDERSON_PASSES = 5;
/** Where G is so steep that a cell's factor of relaxation falls under this, s is what must be near. */
const STEEP_FACTOR = 1 / 8;

/** Solves the span, from the answer of the pass before if there was one. */
type Solve = (guess?: Unknowns) => SurfaceOutcome;

/** What would follow the last solve, if it were committed. */
interface Preview {
  changeAfterSlides(level: Float64Array): Float64Array;
  previewWeighing(ground: WeighedGround): void;
}

export class Settling {
  /** What the solve takes, in m/yr downward. */
  private readonly rate: Float64Array;
  /** What its sediment would cause. */
  private readonly caused: Float64Array;
  private readonly level: Float64Array;
  private readonly ground: Record<'unsettled' | 'elevation' | 'solved' | 'mass', Float64Array>;

  constructor(
    private readonly model: Model,
    private readonly state: BasinState,
    private readonly kernel: SurfaceKernel,
    private readonly arrays: SurfaceArrays,
    private readonly preview: Preview,
  ) {
    const blank = () => new Float64Array(arrays.change.length);
    [this.rate, this.caused, this.level] = [blank(), blank(), blank()];
    this.ground = { unsettled: blank(), elevation: blank(), solved: blank(), mass: blank() };
  }

  /** Predicts the last step's rate, but for the weight of a sea that changes its pace. */
  beginStep(step: Span, sinkingUnderSea: (rise: number) => Float64Array[]): void {
    const { rate } = this;
    const { settlingRate = [], history, initialSeaLevel, lastStep } = this.state;
    const duration = step.end - step.start;
    const lastRise = step.seaLevel - (history.at(-2)?.seaLevel ?? initialSeaLevel);
    const expected = step.seaLevel + (lastStep > 0 ? (lastRise * duration) / lastStep : 0);
    rate.set(settlingRate);
    for (const sinking of sinkingUnderSea(this.seaLevelOf(step) - expected)) {
      for (let cell = 0; cell < rate.length; cell++) rate[cell] += sinking[cell] / duration;
    }
  }

  pose({ start, end }: Span): void {
    this.lower(this.arrays.origin, end - start);
  }

  lower(heights: Float64Array, duration: number): void {
    const { rate } = this;
    for (let cell = 0; cell < rate.length; cell++) heights[cell] -= rate[cell] * duration;
  }

  /** After `MOST_PASSES` the last answer stands, and `settlingNotes` tells of a large miss. */
  iterate(span: Span, forcing: Forcing, solve: Solve): SurfaceOutcome {
    const { unsettled, solved } = this.ground;
    unsettled.set(span.elevation);
    forcing.subside(unsettled, span.start, span.end);
    for (let cell = 0; cell < solved.length; cell++)
      solved[cell] = span.elevation[cell] - span.seaLevel;

    const anderson = new Anderson(ANDERSON_PASSES);
    let relaxation: AdaptiveRelaxation | undefined;
    let outcome = solve();
    for (let pass = 1, weight = 1; outcome.converged; pass++) {
      // Updates fade out as the residual nears its bound, so that the answer does not jump where a
      // change of the model changes the number of passes.
      weight = Math.min(
        (this.measureResidual(span, relaxation?.factor) - 1) / FADE,
        2 * weight - 1,
      );
      if (!(weight > 0) || pass === MOST_PASSES) break;
      const next = this.rate.slice();
      if (pass > ANDERSON_PASSES) relaxation ??= new AdaptiveRelaxation(next.length);
      (relaxation ?? anderson).advance(next, this.caused);
      outcome = solve(this.moveToward(next, weight, span.end - span.start));
    }
    return outcome;
  }

  /** `unforeseen` is how much further the ground sank than the solve took it to. */
  endStep(unforeseen: Float64Array, duration: number): void {
    const { settlingRate } = this.state;
    for (let cell = 0; settlingRate && cell < settlingRate.length; cell++)
      settlingRate[cell] = this.rate[cell] + unforeseen[cell] / duration;
  }

  /** Moves the rate by `weight` of the way, and returns a guess in which land keeps its height. */
  private moveToward(next: Float64Array, weight: number, duration: number): Unknowns {
    const { rate, arrays } = this;
    const guess = cloneUnknowns(arrays);
    for (let cell = 0; cell < rate.length; cell++) {
      const faster = weight * (next[cell] - rate[cell]);
      rate[cell] += faster;
      if (arrays.origin[cell] + arrays.change[cell] > 0) guess.change[cell] += faster * duration;
    }
    return guess;
  }

  /** Sets G(s) for the solved span, and returns how many times too far it is from s. */
  private measureResidual(span: Span, factor?: Float64Array): number {
    const { rate, caused, level, arrays } = this;
    const { unsettled, elevation, mass } = this.ground;
    const duration = span.end - span.start;
    const seaLevel = this.seaLevelOf(span);
    for (let cell = 0; cell < rate.length; cell++)
      level[cell] = unsettled[cell] + arrays.change[cell] - rate[cell] * duration - seaLevel;
    const change = this.preview.changeAfterSlides(level);
    this.kernel.previewGains(change, elevation, mass);
    for (let cell = 0; cell < rate.length; cell++) elevation[cell] += unsettled[cell];
    const ground = { ...this.ground, seaLevel, duration };
    this.preview.previewWeighing(ground);
    let [largest, fastest] = [0, 0];
    for (let cell = 0; cell < rate.length; cell++) {
      caused[cell] = (unsettled[cell] + change[cell] - elevation[cell]) / duration;
      const share = factor ? Math.min(factor[cell] / STEEP_FACTOR, 1) : 1;
      largest = Math.max(largest, share * Math.abs(caused[cell] - rate[cell]));
      fastest = Math.max(fastest, Math.abs(caused[cell]));
    }
    return (largest * duration) / this.allowedResidual(fastest * duration);
  }

  private seaLevelOf({ start, end, forcing }: Span): number {
    return seaLevelOfStep({ ...this.model, ...forcing }, start, end);
  }

  private allowedResidual(settling: number): number {
    const { time, solver } = this.model;
    const slight = Math.min(SLIGHT.share * settling, SLIGHT.metres);
    const wanted = Math.min(
      Math.max(RESIDUAL_SHARE * settling, slight),
      TOLERANCE_SHARE * (time.tolerance ?? Infinity),
    );
    return Math.max(wanted, LEAST_RESIDUAL * solver.tolerance);
  }
}
