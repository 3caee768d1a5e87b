// How far apart the basins of two runs are, on one grid or on two.

import type { Strata } from '../../../dataset/strata/strata.js';
import type { Grid } from '../../../formats/grids/grid.js';
import { resample } from '../../../model/resample.js';
import { type Shoreline, shorelineDistance, shorelineOf } from './shoreline.js';

/** What is kept of a run. Maps are in metres, with NaN outside the basin. */
export interface FinalBasin {
  grid: Grid;
  thickness: Float64Array;
  /** The thickness of each lithology. */
  parts: Float64Array[];
  /** How far the ground has risen since the start, leaving out what the grid makes of the start. */
  rise: Float64Array;
  shoreline: Shoreline;
}

/** How far a rerun moves the answer. */
export interface Movement {
  /** The summed change in thickness over the summed thickness; 0 if neither run has a deposit. */
  thickness: number;
  /** The largest change in the thickness of any cell, in metres. */
  maxThickness: number;
  /** The summed change in the final ground, over its summed movement during the run. */
  elevation: number;
  /**
   * The share of a column that changes lithology, as a mean weighted by thickness. Null with one
   * lithology or no deposit.
   */
  composition: number | null;
  /** The mean distance between the final shorelines, in metres. Null if either run has none. */
  shoreline: number | null;
}

/** A mean thickness or movement under this many metres is rounding. */
const ROUNDING = 1e-9;

export function finalBasin(strata: Strata): FinalBasin {
  const { grid, surface, lithologies, seaLevels } = strata;
  return {
    grid,
    thickness: strata.thickness(),
    parts: lithologies.map((lithology) => strata.thickness({ lithology })),
    rise: surface.map((ground, cell) => ground - strata.data.topography[cell]),
    shoreline: shorelineOf(grid, surface, seaLevels[seaLevels.length - 1]),
  };
}

export function hasDeposit({ thickness }: FinalBasin): boolean {
  return thickness.reduce((sum, own) => sum + (own || 0), 0) > ROUNDING * thickness.length;
}

function averagedOnto(basin: FinalBasin, grid: Grid): FinalBasin {
  if (basin.grid.nx === grid.nx && basin.grid.ny === grid.ny) return basin;
  const average = (values: Float64Array) => resample({ grid: basin.grid, values }, grid, 0);
  const { thickness, parts, rise } = basin;
  return {
    ...basin,
    thickness: average(thickness),
    parts: parts.map(average),
    rise: average(rise),
  };
}

function change(own: Float64Array, other: Float64Array) {
  let [moved, ownSum, otherSum, largest] = [0, 0, 0, 0];
  own.forEach((value, cell) => {
    const difference = Math.abs(other[cell] - value);
    if (Number.isNaN(difference)) return;
    moved += difference;
    ownSum += Math.abs(value);
    otherSum += Math.abs(other[cell]);
    largest = Math.max(largest, difference);
  });
  const whole = [ownSum, otherSum].find((sum) => sum > ROUNDING * own.length);
  return { share: whole === undefined ? 0 : moved / whole, largest };
}

function compositionChange(own: FinalBasin, other: FinalBasin): number | null {
  let [moved, whole] = [0, 0];
  own.thickness.forEach((thickness, cell) => {
    const weight = Math.min(thickness, other.thickness[cell]);
    if (!(weight > ROUNDING)) return;
    whole += weight;
    own.parts.forEach((part, i) => {
      const difference = part[cell] / thickness - other.parts[i][cell] / other.thickness[cell];
      // What one lithology loses, another gains.
      moved += (weight * Math.abs(difference)) / 2;
    });
  });
  return own.parts.length > 1 && whole > 0 ? moved / whole : null;
}

/** Two grids of one extent are compared on the coarser, in the cells that both have in the basin. */
export function compareBasins(basin: FinalBasin, rerun: FinalBasin): Movement {
  const { grid } = basin.thickness.length > rerun.thickness.length ? rerun : basin;
  const [own, other] = [averagedOnto(basin, grid), averagedOnto(rerun, grid)];
  const thickness = change(own.thickness, other.thickness);
  return {
    thickness: thickness.share,
    maxThickness: thickness.largest,
    elevation: change(own.rise, other.rise).share,
    composition: compositionChange(own, other),
    shoreline: shorelineDistance(basin.shoreline, rerun.shoreline),
  };
}
