// Anderson acceleration of a fixed-point iteration x ← g(x). Each iterate is the combination of the
// last few g(x) whose residuals g(x) - x have the least combined norm.

// Added to the diagonal of the normal equations, as a share of it.
const REGULARISATION = 1e-8;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** Gaussian elimination, in place, of a small positive definite system with its right-hand side last. */
function solveNormalEquations(rows: number[][]): number[] {
  rows.forEach((pivot, k) => {
    for (const row of rows) {
      if (row === pivot) continue;
      const factor = row[k] / pivot[k];
      for (let j = k; j < row.length; j++) row[j] -= factor * pivot[j];
    }
  });
  return rows.map((row, k) => row[rows.length] / row[k]);
}

interface Iterate {
  image: Float64Array;
  residual: Float64Array;
  /** The products of its residual with those of the iterates up to itself, the newest first. */
  products: number[];
}

export class Anderson {
  /** The newest first. */
  private iterates: Iterate[] = [];
  private readonly spare: Iterate[] = [];

  /** `depth` is the most iterates that are combined. */
  constructor(private readonly depth: number) {}

  restart(): void {
    this.spare.push(...this.iterates);
    this.iterates = [];
  }

  /** Replaces `x` with the next iterate, given its `image` g(x). */
  advance(x: Float64Array, image: Float64Array): void {
    const { iterates } = this;
    const newest = (iterates.length === this.depth ? iterates.pop() : this.spare.pop()) ?? {
      image: new Float64Array(x.length),
      residual: new Float64Array(x.length),
      products: [],
    };
    newest.image.set(image);
    for (let i = 0; i < x.length; i++) newest.residual[i] = image[i] - x[i];
    iterates.unshift(newest);
    newest.products = iterates.map(({ residual }) => dot(residual, newest.residual));

    const product = (j: number, k: number): number =>
      iterates[Math.min(j, k)].products[Math.abs(j - k)] * (j === k ? 1 + REGULARISATION : 1);
    const weights = solveNormalEquations(
      iterates.map((_, j) => [...iterates.map((__, k) => product(j, k)), 1]),
    );
    const total = weights.reduce((sum, weight) => sum + weight);
    x.set(image);
    if (!(total > 0 && total < Infinity)) return;
    for (let k = 1; k < iterates.length; k++) {
      const [share, earlier] = [weights[k] / total, iterates[k].image];
      for (let i = 0; i < x.length; i++) x[i] += share * (earlier[i] - image[i]);
    }
  }
}
