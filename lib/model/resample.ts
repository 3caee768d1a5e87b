// From a map's own grid to the model's, through coordinates. Each axis is treated by itself:
// averaged by overlap where the map is finer, and interpolated linearly where it is coarser.

import type { Raster } from '../formats/esri-ascii.js';
import type { Grid } from './model.js';

interface Axis {
  count: number;
  size: number;
  origin: number;
}

/** The weights of consecutive map cells, from `first` on, in one model cell. */
interface Stencil {
  first: number;
  weights: number[];
}

/** Rounding must not give a sliver of weight to a neighbour. */
function snap(position: number): number {
  const whole = Math.round(position);
  return Math.abs(position - whole) < 1e-7 ? whole : position;
}

/** The cells of `axis` that lie between two coordinates, each with its share of that length. */
export function overlaps(axis: Axis, from: number, to: number): Stencil {
  const [low, high] = [from, to].map((at) => snap((at - axis.origin) / axis.size));
  const first = Math.max(Math.floor(low), 0);
  const weights: number[] = [];
  for (let cell = first; cell < Math.min(high, axis.count); cell++) {
    weights.push(high > low ? (Math.min(high, cell + 1) - Math.max(low, cell)) / (high - low) : 1);
  }
  return { first, weights };
}

/** Linear between cell centres, and level beyond the outermost ones. */
function neighbours(axis: Axis, at: number): Stencil {
  const position = Math.min(
    Math.max(snap((at - axis.origin) / axis.size - 0.5), 0),
    axis.count - 1,
  );
  const first = Math.floor(position);
  const share = position - first;
  return { first, weights: share > 0 ? [1 - share, share] : [1] };
}

export function axesOf({ nx, ny, dx, dy, x0, y0 }: Grid): [Axis, Axis] {
  return [
    { count: nx, size: dx, origin: x0 },
    { count: ny, size: dy, origin: y0 },
  ];
}

function stencils(from: Axis, to: Axis, interpolate: boolean): Stencil[] {
  return Array.from({ length: to.count }, (_, cell) => {
    const low = to.origin + cell * to.size;
    return interpolate && from.size > to.size
      ? neighbours(from, low + to.size / 2)
      : overlaps(from, low, low + to.size);
  });
}

/** Calls `use` with each model cell's weighted sum of the values present, and their weight. */
function gather(
  raster: Raster,
  grid: Grid,
  interpolate: boolean,
  use: (cell: number, sum: number, weight: number) => void,
): void {
  const from = axesOf(raster.grid);
  const [columns, rows] = axesOf(grid).map((to, axis) => stencils(from[axis], to, interpolate));
  const { values } = raster;
  let cell = 0;
  for (const row of rows) {
    for (const column of columns) {
      let sum = 0;
      let total = 0;
      for (let j = 0; j < row.weights.length; j++) {
        const start = (row.first + j) * raster.grid.nx + column.first;
        for (let i = 0; i < column.weights.length; i++) {
          const value = values[start + i];
          if (Number.isNaN(value)) continue;
          const weight = row.weights[j] * column.weights[i];
          sum += weight * value;
          total += weight;
        }
      }
      use(cell++, sum, total);
    }
  }
}

/**
 * The map on `grid`, from the values that are present. A cell is NaN when data cover none of its
 * area, or less than the share `leastCover`.
 */
export function resample(raster: Raster, grid: Grid, leastCover: number): Float64Array {
  const result = new Float64Array(grid.nx * grid.ny);
  gather(raster, grid, true, (cell, sum, weight) => (result[cell] = sum / weight));
  if (raster.values.includes(NaN)) {
    gather(raster, grid, false, (cell, _, cover) => {
      if (cover === 0 || cover < leastCover - 1e-9) result[cell] = NaN;
    });
  }
  return result;
}
