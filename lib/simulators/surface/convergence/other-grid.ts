// A model's definition on cells of another size, over the same extent.

import { types } from 'node:util';

import { pairsOf } from '../../../core/entry.js';
import type { Grid } from '../../../formats/grids/grid.js';
import { withValue } from '../../../model/overrides.js';
import type { Model } from '../model/model.js';
import { resampleOwnMap } from './resample-model.js';

/** An axis with fewer cells has too few to lose half. */
const FEWEST_TO_COARSEN = 8;

/** With cells about `size` wide. A section stays one cell across. */
function gridWith(grid: Grid, size: (count: number, own: number) => number): Grid {
  const countOf = (count: number, own: number) =>
    count === 1 ? 1 : Math.max(Math.round((count * own) / size(count, own)), 1);
  const [nx, ny] = [countOf(grid.nx, grid.dx), countOf(grid.ny, grid.dy)];
  return { ...grid, nx, ny, dx: grid.dx * (grid.nx / nx), dy: grid.dy * (grid.ny / ny) };
}

/** The grids to compare with, the cheaper first. None is the same as `grid`. */
export function otherGrids(grid: Grid, cellSize?: number): Grid[] {
  const coarser = (count: number, own: number) => (count < FEWEST_TO_COARSEN ? own : 2 * own);
  const finer = (_: number, own: number) => own / 2;
  return (cellSize === undefined ? [coarser, finer] : [() => cellSize])
    .map((size) => gridWith(grid, size))
    .filter(({ nx, ny }) => nx !== grid.nx || ny !== grid.ny);
}

/** Files and functions are read again on the new grid. Maps given cell by cell are resampled. */
export function definitionOn(grid: Grid, definition: unknown, model: Model): unknown {
  let changed = withValue(definition, ['grid', 'cellSize'], {
    x: `${grid.dx} m`,
    y: `${grid.dy} m`,
  });
  const visit = (value: unknown, path: string[]): void => {
    const isList = Array.isArray(value);
    if (types.isTypedArray(value) || (isList && path.at(-1) === 'values')) {
      const map = value as ArrayLike<number>;
      if (map.length !== model.topography.length) return;
      changed = withValue(
        changed,
        path,
        resampleOwnMap(model, map, grid, path[0] === 'topography'),
      );
      return;
    }
    // The user's own processes may keep anything.
    if (path[0] === 'processes') return;
    for (const [key, child] of (isList ? value.entries() : pairsOf(value)) ?? []) {
      if (typeof child === 'object') visit(child, [...path, String(key)]);
    }
  };
  visit(definition, []);
  return changed;
}
