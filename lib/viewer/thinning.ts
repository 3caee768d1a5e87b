// How a large basin is made small enough for a browser.

import type { Grid } from '../formats/grids/grid.js';
import type { ViewerGrid } from './update.js';

export interface ViewerLimits {
  /** The most cells in the map. Blocks of cells are averaged to keep within it. */
  maxCells?: number;
  /** The most layers. Steps are grouped to keep within it. */
  maxLayers?: number;
}

/** The cells of a block along x and y, and the steps of a layer. */
export interface Thinning {
  across: number;
  up: number;
  steps: number;
}

/** Cells × layers: 200³, and a few short steps. */
const BEDS = 8_400_000;
/** With more lithologies than this, each bed takes so much more memory that fewer are kept. */
const LITHOLOGIES = 6;
/** Over all the saved times of a dataset, at each of which a bed has several numbers. */
const SAVED_BEDS = 4_000_000;
const CELLS = 160_000;
const LAYERS = { fewest: 200, most: 2000 };
const SLICES = { inBed: 24, inColumn: 120, inBasin: 4_000_000 };

export function chooseThinning(
  { nx, ny, dx, dy }: Grid,
  steps: number,
  lithologies: number,
  { maxCells, maxLayers }: ViewerLimits,
): Thinning {
  const beds = BEDS * Math.min(1, (LITHOLOGIES + 12) / (lithologies + 12));
  const wanted = Math.min(steps, maxLayers ?? LAYERS.fewest);
  const mostCells = maxCells ?? Math.min(CELLS, beds / wanted);
  let [across, up] = [1, 1];
  const cells = () => Math.ceil(nx / across) * Math.ceil(ny / up);
  while (cells() > mostCells) {
    if (up >= ny || (across < nx && across * dx <= up * dy)) across++;
    else up++;
  }
  const layers = maxLayers ?? Math.max(1, Math.min(LAYERS.most, Math.floor(beds / cells())));
  return { across, up, steps: Math.max(1, Math.ceil(steps / layers)) };
}

/** How many slices show the changes through each bed; 0 where the beds are too many to need any. */
export function chooseSlices(blocks: number, steps: number, thinning: Thinning): number {
  const all = Math.min(SLICES.inColumn, SLICES.inBasin / blocks);
  const slices = Math.min(Math.floor(all / steps), SLICES.inBed);
  return thinning.steps === 1 && slices > 1 ? slices : 0;
}

/** A bed is kept at each saved time after it was laid: half of them, on average. A map is kept at all. */
export function thinSavedTimes(
  grid: Grid,
  layers: number,
  times: number,
  limits: ViewerLimits,
): Thinning {
  const { maxLayers = LAYERS.fewest } = limits;
  const states = layers === 0 ? times : (Math.min(layers, maxLayers) * (times + 1)) / 2;
  const { maxCells = Math.max(1, Math.min(CELLS, SAVED_BEDS / states)) } = limits;
  return chooseThinning(grid, layers, 0, { maxCells, maxLayers });
}

export function thinGrid({ nx, ny, dx, dy, x0, y0 }: Grid, { across, up }: Thinning): ViewerGrid {
  return {
    nx: Math.ceil(nx / across),
    ny: Math.ceil(ny / up),
    dx: dx * across,
    dy: dy * up,
    x0,
    y0,
    width: nx * dx,
    height: ny * dy,
  };
}

/** For each block, the map indices of its cells that lie in the basin. */
export function blocksOf(grid: Grid, thinning: Thinning, surface: Float64Array): number[][] {
  const { nx, ny } = thinGrid(grid, thinning);
  const blocks = Array.from({ length: nx * ny }, (): number[] => []);
  surface.forEach((ground, cell) => {
    const column = Math.floor((cell % grid.nx) / thinning.across);
    const row = Math.floor(cell / grid.nx / thinning.up);
    if (!Number.isNaN(ground)) blocks[row * nx + column].push(cell);
  });
  return blocks;
}

/** NaN in a block with no cells. */
export function blockMeans(blocks: number[][], map: ArrayLike<number>): Float32Array {
  const means = new Float32Array(blocks.length);
  for (let block = 0; block < blocks.length; block++) {
    let sum = 0;
    for (const cell of blocks[block]) sum += map[cell];
    means[block] = sum / blocks[block].length;
  }
  return means;
}
