// Where the steps of a run end, known before it is run.

import { firstAfter } from './curve.js';

/** Steps end at the `listed` times, the first of which is the start, and then every `step` years. */
export class StepEnds {
  readonly start: number;
  readonly count: number;

  constructor(
    private readonly listed: Float64Array,
    readonly step: number,
    readonly end: number,
  ) {
    this.start = listed[0];
    const even = Math.ceil((end - listed[listed.length - 1]) / step - 1e-9);
    this.count = listed.length - 1 + Math.max(even, 0);
  }

  /** Steps that start at `first` years and grow by the factor `growth` up to `step`. */
  static growing(
    { start, end, step }: { start: number; end: number; step: number },
    first = step,
    growth = 1,
  ): StepEnds {
    const listed = [start];
    let [time, length] = [start, first];
    for (; growth > 1 && length < step && time + length < end; length *= growth) {
      listed.push((time += length));
    }
    return new StepEnds(Float64Array.from(listed), Math.min(length, step, end - start), end);
  }

  /** The time after `steps` steps. */
  at(steps: number): number {
    const last = this.listed.length - 1;
    if (steps <= last) return this.listed[steps];
    return Math.min(this.listed[last] + (steps - last) * this.step, this.end);
  }

  /** The start and the end of the step that holds a time. */
  around(time: number): [number, number] {
    const last = this.listed.length - 1;
    const before =
      time < this.listed[last]
        ? firstAfter(this.listed, time) - 1
        : last + Math.floor((time - this.listed[last]) / this.step);
    const steps = Math.min(before, this.count - 1);
    return [this.at(steps), this.at(steps + 1)];
  }
}

/** The longest of 1, 2 or 5 times a power of ten years that is no longer than `years`. */
export function roundStep(years: number): number {
  const longest = years * (1 + 1e-9);
  const exponent = Math.floor(Math.log10(longest));
  const steps = [5, 2, 1].map((digit) => Number(`${digit}e${exponent}`));
  return steps.find((step) => step <= longest) ?? steps[2];
}
