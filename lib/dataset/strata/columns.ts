/**
 * The sediment columns of a run of map cells. Each column lists only the beds that it holds, from
 * the bottom up.
 */
export interface Columns {
  /** Column c holds the beds from `start[c]` up to, but not including, `start[c + 1]`. */
  start: Uint32Array;
  /** The step that laid each bed, from 0. Substrate layer n, from the top, has -1 - n. */
  layer: Int32Array;
  /** Metres of each lithology's grains in each bed: `solids[bed * lithologies + lithology]`. */
  solids: Float64Array;
  /** Each bed's thickness with its pores. Absent when the model has none. */
  thickness?: Float64Array;
  /** Metres that each column has lost from the unlimited substrate below its beds. */
  basementEroded: Float64Array;
}

/** Metres of grains in a bed. */
export function bedSolids({ solids }: Columns, lithologies: number, bed: number): number {
  let sum = 0;
  for (let i = bed * lithologies; i < (bed + 1) * lithologies; i++) sum += solids[i];
  return sum;
}

/** Metres, with the pores. */
export function bedThickness(columns: Columns, lithologies: number, bed: number): number {
  return columns.thickness ? columns.thickness[bed] : bedSolids(columns, lithologies, bed);
}

/** The place of a value among ascending ones, or -1. */
export function indexIn(values: Int32Array, value: number, first = 0, end = values.length): number {
  for (let [low, high] = [first, end]; low < high;) {
    const middle = (low + high) >>> 1;
    if (values[middle] === value) return middle;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return -1;
}
