// The synchronous way to an ESRI ASCII grid, for callers that have not moved to readGrid.

import type { Raster } from '../model/resample.js';
import { openGrid } from './grids/esri-ascii.js';
import { GridFile } from './grids/grid-file.js';
import { toUtf8 } from './text.js';

export type { Raster };

export function parseEsriAscii(bytes: Buffer, name: string, maxCells: number): Raster {
  const file = GridFile.of(toUtf8(bytes, name), name);
  const opened = openGrid(file);
  const { nx, ny, dx, dy, x0, y0 } = opened.header;
  if (nx * ny > maxCells) {
    file.fail(
      `found a header for ${nx} × ${ny} cells; expected at most ${maxCells} cells ` +
        '(raise limits.cells to allow more)',
      opened.line,
    );
  }
  const values = opened.read({ column: 0, row: 0, nx, ny }) as Float64Array;
  return { grid: { nx, ny, dx, dy, x0, y0 }, values };
}
