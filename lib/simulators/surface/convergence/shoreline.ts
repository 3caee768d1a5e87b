// Where the ground meets the sea, to a part of a cell, and how far apart two such lines are.

import { cellCentre, type Grid } from '../../../formats/grids/grid.js';

/** A piece of shoreline between two cells. It is as long as their shared face, and parallel to it. */
interface Piece {
  x: number;
  y: number;
  halfWidth: number;
  halfHeight: number;
}

export type Shoreline = Piece[];

/** Of a longer shoreline, an even selection of pieces is measured. */
const MOST_MEASURED = 2000;

/** The ground is linear between the centres of cells. Empty if all is land, or all is sea. */
export function shorelineOf(grid: Grid, surface: Float64Array, seaLevel: number): Shoreline {
  const { nx, ny, dx, dy } = grid;
  const pieces: Piece[] = [];
  const crossing = (cell: number, next: number) => {
    const [here, there] = [surface[cell] - seaLevel, surface[next] - seaLevel];
    return here > 0 === there > 0 ? NaN : here / (here - there);
  };
  for (let cell = 0; cell < surface.length; cell++) {
    const east = cell % nx < nx - 1 ? crossing(cell, cell + 1) : NaN;
    const north = cell < nx * (ny - 1) ? crossing(cell, cell + nx) : NaN;
    if (Number.isNaN(east) && Number.isNaN(north)) continue;
    const { x, y } = cellCentre(grid, cell);
    if (east >= 0) pieces.push({ x: x + east * dx, y, halfWidth: 0, halfHeight: dy / 2 });
    if (north >= 0) pieces.push({ x, y: y + north * dy, halfWidth: dx / 2, halfHeight: 0 });
  }
  return pieces;
}

function distancesTo(to: Shoreline, from: Shoreline): number[] {
  const stride = Math.ceil(from.length / MOST_MEASURED);
  return from
    .filter((_, n) => n % stride === 0)
    .map(({ x, y }) => {
      let nearest = Infinity;
      for (const piece of to) {
        const east = Math.max(Math.abs(piece.x - x) - piece.halfWidth, 0);
        const north = Math.max(Math.abs(piece.y - y) - piece.halfHeight, 0);
        nearest = Math.min(nearest, east * east + north * north);
      }
      return Math.sqrt(nearest);
    });
}

/** The mean distance from a point of either to the other, in metres. Null if either is empty. */
export function shorelineDistance(first: Shoreline, second: Shoreline): number | null {
  if (first.length === 0 || second.length === 0) return null;
  const mean = (values: number[]) => values.reduce((sum, value) => sum + value) / values.length;
  return (mean(distancesTo(first, second)) + mean(distancesTo(second, first))) / 2;
}
