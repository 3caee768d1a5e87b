// A history of deposition and erosion, whether it comes from a run or from a stack of horizons.
import type { Grid } from '../../formats/grids/grid.js';
import type { Materials } from './materials.js';

export interface Surface {
  ground: Float64Array;
  /** The top of any standing water, and otherwise the ground. */
  waterTable: Float64Array;
  seaLevel: number;
}

export interface Deposition {
  grid: Grid;
  materials: Materials;
  /** The bounds of the intervals, in each of which the rates are steady. */
  times: Float64Array;
  /** By interval, the metres of solids that a column first loses and then gains. */
  eventsOf(column: number): { eroded: Float64Array; laid: Float64Array };
  /** Gives the shares of the solids that each interval lays in a column. */
  compositionsOf(column: number): (interval: number) => ArrayLike<number>;
  /** At a share of the way through an interval. NaN lies outside the basin. */
  surfaceAt(interval: number, share: number): Surface;
  /** Frees what the history is kept in, after which it cannot be asked again. */
  release?: () => void;
  /** A map of the thickness today of what was laid between two of `times`. */
  presentThickness(from: number, to: number): Float64Array;
  /** Whether the intervals lie between horizons that were given one by one. */
  isStack: boolean;
}

/** Exact at both ends. */
export function between(from: number, to: number, share: number): number {
  return share === 1 ? to : from + share * (to - from);
}

export function mapBetween(from: Float64Array, to: Float64Array, share: number): Float64Array {
  return to.map((value, column) => between(from[column], value, share));
}

export function surfaceBetween(from: Surface, to: Surface, share: number): Surface {
  return {
    ground: mapBetween(from.ground, to.ground, share),
    waterTable: mapBetween(from.waterTable, to.waterTable, share),
    seaLevel: between(from.seaLevel, to.seaLevel, share),
  };
}
