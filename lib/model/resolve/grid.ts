import type { Entry } from '../entry.js';
import type { Grid } from '../model.js';
import { GRID, MOST_CELLS, XY } from '../schema.js';
import { formatLength, formatNumber, LENGTH } from '../units.js';

/**
 * The extent is kept and filled with the nearest whole number of cells, so no ground is lost.
 * `fromFile` is the grid of the map file that gives the defaults, if there is one.
 */
export function resolveGrid(entry: Entry, fromFile: Grid | undefined, maxCells: number): Grid {
  const { cellSize, width, height } = entry.fields(GRID);
  const sizes = cellSize.isMapping ? cellSize.fields(XY) : { x: cellSize, y: cellSize };
  const length = (field: Entry) =>
    field.given
      ? field.quantity(LENGTH, 'positive')
      : field.expected('a length, such as "10 km", since no map file gives it');

  const axis = (size: Entry, extent: Entry, fileCount = 0, fileSize = 0) => {
    const wanted = cellSize.given || !fileSize ? length(size) : fileSize;
    const total = extent.given || !fileCount ? length(extent) : fileCount * fileSize;
    const count = Math.max(Math.round(total / wanted), 1);
    return [count, Math.abs(count * wanted - total) < 1e-12 * total ? wanted : total / count];
  };
  const [nx, dx] = axis(sizes.x, width, fromFile?.nx, fromFile?.dx);
  const [ny, dy] = axis(sizes.y, height, fromFile?.ny, fromFile?.dy);
  if (!(nx * ny <= maxCells)) {
    const advice = nx * ny > MOST_CELLS ? '' : ', or raise limits.cells';
    cellSize.fail(
      `found a grid of ${nx} × ${ny} cells; expected at most ${maxCells} cells (limits.cells). ` +
        `Use larger cells${advice}`,
    );
  }
  return { nx, ny, dx, dy, x0: fromFile?.x0 ?? 0, y0: fromFile?.y0 ?? 0 };
}

export function describeExtent({ nx, ny, dx, dy, x0, y0 }: Grid): string {
  const range = (from: number, to: number) => `${formatLength(from)} to ${formatLength(to)}`;
  return `x ${range(x0, x0 + nx * dx)}, y ${range(y0, y0 + ny * dy)}`;
}

export function describeCell({ nx, dx, dy, x0, y0 }: Grid, cell: number): string {
  const x = x0 + ((cell % nx) + 0.5) * dx;
  const y = y0 + (Math.floor(cell / nx) + 0.5) * dy;
  return `x = ${formatNumber(x, 9)} m, y = ${formatNumber(y, 9)} m`;
}
