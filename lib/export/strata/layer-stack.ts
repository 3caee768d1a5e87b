// The steps' beds gathered into the layers of an export. Each map is reused by the next call.

import type { Deposits, MapOfStep, StepPart } from './deposits.js';

export type MapOfPart = (part: StepPart) => Float64Array;

export class LayerStack {
  readonly layers: number;
  readonly #thickness: Float64Array;
  readonly #sums: Float64Array;
  readonly #weights: Float64Array;

  /** Layer k was laid from `bounds[k]` to `bounds[k + 1]`. A step on a bound is shared by time. */
  constructor(
    readonly deposits: Deposits,
    readonly bounds: readonly number[],
  ) {
    const cells = deposits.surface.length;
    this.layers = bounds.length - 1;
    this.#thickness = new Float64Array(cells);
    this.#sums = new Float64Array(cells);
    this.#weights = new Float64Array(cells);
  }

  /** The steps of layer k, each with the part of it that falls in the layer, and that part's share. */
  steps(k: number): (StepPart & { share: number })[] {
    const { times } = this.deposits;
    const [from, to] = [this.bounds[k], this.bounds[k + 1]];
    const steps = [];
    for (let step = 0; step < times.length - 1 && times[step] < to; step++) {
      const [first, last] = [Math.max(from, times[step]), Math.min(to, times[step + 1])].map(
        (time) => (time - times[step]) / (times[step + 1] - times[step]),
      );
      if (last > first) steps.push({ step, from: first, to: last, share: last - first });
    }
    return steps;
  }

  thickness(k: number): Float64Array {
    const map = this.#thickness.fill(0);
    for (const { step, share } of this.steps(k)) {
      const thickness = this.deposits.thickness(step);
      for (let cell = 0; cell < map.length; cell++) map[cell] += share * thickness[cell];
    }
    return map;
  }

  /** The two parts of a mean over the beds of layer k. By default they count by their thickness. */
  weigh(
    k: number,
    valuesOf: MapOfPart,
    weightsOf: MapOfStep = this.deposits.thickness,
  ): { sums: Float64Array; weights: Float64Array } {
    const [sums, weights] = [this.#sums.fill(0), this.#weights.fill(0)];
    for (const part of this.steps(k)) {
      const [value, weight, { share }] = [valuesOf(part), weightsOf(part.step), part];
      for (let cell = 0; cell < sums.length; cell++) {
        if (weight[cell] === 0) continue;
        sums[cell] += share * weight[cell] * value[cell];
        weights[cell] += share * weight[cell];
      }
    }
    return { sums, weights };
  }
}
