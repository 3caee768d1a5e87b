// A fixed-point iteration x ← x + ω (g(x) − x) in which each unknown has its own factor ω. It shrinks
// where the residual changes sign and grows where it does not, so it closes on the root as bisection
// would, even where g is too steep or too bent for a method that assumes it linear.

const SHRINKAGE = 0.4;
const GROWTH = 1.3;
const MOST_FACTOR = 3;

export class AdaptiveRelaxation {
  readonly factor: Float64Array;
  private readonly lastResidual: Float64Array;

  constructor(unknowns: number) {
    this.factor = new Float64Array(unknowns).fill(1);
    this.lastResidual = new Float64Array(unknowns);
  }

  /** Replaces `x` with the next iterate, given its `image` g(x). */
  advance(x: Float64Array, image: Float64Array): void {
    const { factor, lastResidual } = this;
    for (let i = 0; i < x.length; i++) {
      const residual = image[i] - x[i];
      const agreement = residual * lastResidual[i];
      if (agreement < 0) factor[i] *= SHRINKAGE;
      if (agreement > 0) factor[i] = Math.min(factor[i] * GROWTH, MOST_FACTOR);
      lastResidual[i] = residual;
      x[i] += factor[i] * residual;
    }
  }
}
