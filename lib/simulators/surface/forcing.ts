import { meanOver } from '../../model/curve.js';
import { solidShares } from './grains.js';
import type { SurfaceArrays } from './kernel.js';
import type { CellNumbering } from './mesh.js';
import { supplyOver } from './model/boundaries.js';
import type { Model } from './model/model.js';
import { seaLevelOfStep } from './model/sea-level.js';
import { RateMap } from './rate-map.js';

/** What processes add to the model's own, in m/yr by cell. Supply is of solids, [cell][lithology]. */
interface AddedRates {
  supplies: readonly Float64Array[];
  subsidences: readonly Float64Array[];
}

/** Turns a model's sea level, subsidence, erosion limit, sources and outlets into a step's arrays. */
export class Forcing {
  private readonly subsidence?: RateMap;
  private readonly maxErosionRate?: RateMap;
  private readonly solidShare: Float64Array;
  /** For the span last applied: each lithology's supply of solids, in m³/yr, and its sea level. */
  readonly supplied: Float64Array;
  seaLevel = 0;

  constructor(
    private readonly model: Model,
    private readonly numbering: CellNumbering,
    private readonly arrays: SurfaceArrays,
    private readonly processes: AddedRates,
  ) {
    this.solidShare = solidShares(model.lithologies);
    this.subsidence = model.subsidence && new RateMap(model.subsidence, numbering);
    this.maxErosionRate = model.maxErosionRate && new RateMap(model.maxErosionRate, numbering);
    this.supplied = new Float64Array(model.lithologies.length);
    arrays.erodible.fill(Infinity);
    arrays.supply.fill(0);
    arrays.outlet.fill(0);
  }

  /** Poses the span from `start` to `end`, for ground that stands at `elevation` when it begins. */
  apply(elevation: Float64Array, start: number, end: number): void {
    const { origin, erodible } = this.arrays;
    const duration = end - start;
    const seaLevel = (this.seaLevel = seaLevelOfStep(this.model, start, end));
    for (let cell = 0; cell < origin.length; cell++) origin[cell] = elevation[cell] - seaLevel;
    this.subside(origin, start, end);
    if (this.maxErosionRate) {
      const rate = this.maxErosionRate.over(start, end);
      for (let cell = 0; cell < rate.length; cell++) erodible[cell] = rate[cell] * duration;
    }
    this.applySources(start, end);
    this.applyOutlets(start, end);
  }

  /** Lowers `heights` by the subsidence of the span. */
  subside(heights: Float64Array, start: number, end: number): void {
    const duration = end - start;
    for (const rate of [this.subsidence?.over(start, end), ...this.processes.subsidences]) {
      if (rate)
        for (let cell = 0; cell < rate.length; cell++) heights[cell] -= rate[cell] * duration;
    }
  }

  private applySources(start: number, end: number): void {
    const { supply } = this.arrays;
    const { cellAt } = this.numbering;
    const count = this.supplied.length;
    for (const { cells } of this.model.sources) {
      for (const index of cells) supply.fill(0, cellAt[index] * count, (cellAt[index] + 1) * count);
    }
    this.supplied.fill(0);
    if (this.processes.supplies.length > 0) supply.fill(0);
    for (const rates of this.processes.supplies) this.addSupply(rates);
    for (const source of this.model.sources) {
      supplyOver(source, start, end).forEach((rate, lithology) => {
        this.supplied[lithology] += rate;
        source.cells.forEach((index, i) => {
          supply[cellAt[index] * count + lithology] +=
            (rate / this.solidShare[lithology]) * source.shares[i];
        });
      });
    }
  }

  private addSupply(rates: Float64Array): void {
    const { supplied, solidShare } = this;
    const area = this.model.grid.dx * this.model.grid.dy;
    for (let at = 0; at < rates.length; at++) {
      const lithology = at % supplied.length;
      supplied[lithology] += rates[at] * area;
      this.arrays.supply[at] += (rates[at] * area) / solidShare[lithology];
    }
  }

  private applyOutlets(start: number, end: number): void {
    const { outlet } = this.arrays;
    const { cellAt } = this.numbering;
    for (const { cells } of this.model.outlets) {
      for (const index of cells) outlet[cellAt[index]] = 0;
    }
    for (const { cells, shares, rate } of this.model.outlets) {
      const capacity = rate ? meanOver(rate, start, end) : Infinity;
      cells.forEach((index, i) => (outlet[cellAt[index]] += capacity * shares[i]));
    }
  }
}
