// The exact area that a polygon covers in each cell of a unit lattice. Each edge adds the signed
// area to its right, cell by cell, and a running sum along each row gives the cover.

export class PolygonCover {
  /** The area of the last polygon, and the part of it that has data. */
  area = 0;
  areaWithData = 0;
  /** The integral of the values over that part. */
  sum = 0;
  private steps = new Float64Array(0);
  private width = 0;
  private height = 0;

  constructor(private readonly map: { nx: number; ny: number; values: Float64Array }) {}

  /** The corners are in columns and rows, in either order round the polygon. */
  measure(xs: Float64Array, ys: Float64Array): this {
    const { nx, ny, values } = this.map;
    let [left, right, bottom, top] = [nx, 0, ny, 0];
    for (let corner = 0; corner < xs.length; corner++) {
      left = Math.min(left, xs[corner]);
      right = Math.max(right, xs[corner]);
      bottom = Math.min(bottom, ys[corner]);
      top = Math.max(top, ys[corner]);
    }
    const west = Math.max(Math.floor(left), 0);
    const south = Math.max(Math.floor(bottom), 0);
    const width = (this.width = Math.min(Math.ceil(right), nx) - west);
    const height = (this.height = Math.min(Math.ceil(top), ny) - south);
    this.area = this.areaWithData = this.sum = 0;
    if (!(width > 0 && height > 0)) return this;
    const size = (width + 1) * height;
    if (this.steps.length < size) this.steps = new Float64Array(2 * size);
    this.steps.fill(0, 0, size);

    let twiceArea = 0;
    for (let a = xs.length - 1, b = 0; b < xs.length; a = b++) {
      twiceArea += (xs[a] - xs[b]) * (ys[a] + ys[b] - 2 * ys[0]);
      this.addEdge(xs[a] - west, ys[a] - south, xs[b] - west, ys[b] - south);
    }
    this.area = Math.abs(twiceArea) / 2;
    // Rounding must not give a sliver of weight to a neighbour.
    const sliver = 1e-7 * Math.min(this.area, 1);
    for (let j = 0; j < height; j++) {
      let cover = 0;
      for (let i = 0; i < width; i++) {
        cover += this.steps[j * (width + 1) + i];
        const weight = Math.abs(cover);
        const value = values[(south + j) * nx + west + i];
        if (weight < sliver || Number.isNaN(value)) continue;
        this.sum += weight * value;
        this.areaWithData += weight;
      }
    }
    return this;
  }

  private addEdge(x1: number, y1: number, x2: number, y2: number): void {
    if (y1 === y2) return;
    const { steps, width } = this;
    const slope = (x2 - x1) / (y2 - y1);
    const low = Math.max(Math.min(y1, y2), 0);
    const high = Math.min(Math.max(y1, y2), this.height);
    for (let j = Math.floor(low); j < high && low < high; j++) {
      const from = Math.max(low, j);
      const to = Math.min(high, j + 1);
      const rise = y2 > y1 ? to - from : from - to;
      const left = x1 + slope * ((slope > 0 ? from : to) - y1);
      const right = x1 + slope * ((slope > 0 ? to : from) - y1);
      const row = j * (width + 1);
      if (left < 0) steps[row] += right <= 0 ? rise : (rise * -left) / (right - left);
      if (left < 0 && right <= 0) continue;
      for (let i = Math.max(Math.floor(left), 0); i <= right && i < width; i++) {
        const start = Math.max(left, i);
        const end = Math.min(right, i + 1);
        const part = right > left ? (rise * (end - start)) / (right - left) : rise;
        const middle = (start + end) / 2 - i;
        steps[row + i] += part * (1 - middle);
        steps[row + i + 1] += part * middle;
      }
    }
  }
}
