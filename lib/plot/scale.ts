/** The smallest of 1, 2 and 5 times a power of ten that cuts `span` into at most `most` parts. */
export function roundStep(span: number, most: number): number {
  const power = 10 ** Math.floor(Math.log10(span / most));
  return ([1, 2, 5].find((factor) => factor * power * most >= span) ?? 10) * power;
}

/** The multiples of `step` from `low` to `high`. */
export function multiples(low: number, high: number, step: number): number[] {
  const [first, last] = [Math.ceil(low / step - 1e-9), Math.floor(high / step + 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, n) =>
    Number(((first + n) * step).toPrecision(12)),
  );
}

/** Maps a range of values to a range of positions on the page. */
export class Scale {
  constructor(
    readonly low: number,
    readonly high: number,
    readonly from: number,
    readonly to: number,
  ) {}

  /** Page units to one unit of value. */
  get gain(): number {
    return Math.abs(this.to - this.from) / (this.high - this.low);
  }

  at(value: number): number {
    return this.from + ((value - this.low) / (this.high - this.low)) * (this.to - this.from);
  }

  ticks(most: number): number[] {
    return multiples(this.low, this.high, roundStep(this.high - this.low, most));
  }
}
