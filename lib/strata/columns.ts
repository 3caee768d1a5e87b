/**
 * The sediment columns of a run of map cells. Each column lists only the beds that it holds, from
 * the bottom up.
 */
export interface Columns {
  /** Column c holds the beds from `start[c]` up to, but not including, `start[c + 1]`. */
  start: Uint32Array;
  /** The step that laid each bed, from 0. Substrate layer n, from the top, has -1 - n. */
  layer: Int32Array;
  /** Metres of each lithology in each bed: `solids[bed * lithologies + lithology]`. */
  solids: Float64Array;
  /** Metres that each column has lost from the unlimited substrate below its beds. */
  basementEroded: Float64Array;
}
