// The beds of some time, without a copy of those that are still there today.

import { BedFacies } from '../../dataset/strata/bed-facies.js';
import { bedSolids, type Columns } from '../../dataset/strata/columns.js';
import { stackAfter, withPores } from '../../dataset/strata/earlier.js';
import type { Strata } from '../../dataset/strata/strata.js';

/** As `Columns`, but that column c ends before bed `end[c]`. */
export interface BedSet extends Pick<Columns, 'start' | 'layer' | 'solids'> {
  end: Uint32Array;
  thickness?: Float64Array | Float32Array;
  facies(): BedFacies;
}

export function presentBeds(strata: Strata): BedSet {
  const { columns } = strata;
  return { ...columns, end: columns.start.subarray(1), facies: () => strata.bedFacies() };
}

/** The same array, or if it is too short a copy with twice the length needed. */
function withCapacity<Values extends Int32Array | Float32Array | Float64Array>(
  values: Values,
  length: number,
): Values {
  if (length <= values.length) return values;
  const larger = new (values.constructor as new (length: number) => Values)(2 * length);
  larger.set(values);
  return larger;
}

/** The beds after some steps: the lower ones of today, and those above them that were eroded since. */
export function earlierBeds(strata: Strata, steps: number): BedSet[] {
  const { columns, past, data, lithologies } = strata;
  const [cells, count] = [strata.surface.length, lithologies.length];
  const totals = past.maps.thickness?.[steps - 1];
  const kept = {
    ...presentBeds(strata),
    end: new Uint32Array(cells),
    thickness: totals && new Float32Array(columns.layer.length),
  };
  const start = new Uint32Array(cells + 1);
  const eroded = {
    start,
    end: start.subarray(1),
    layer: new Int32Array(),
    solids: new Float64Array(),
    thickness: totals && new Float32Array(),
  };
  for (let cell = 0; cell < cells; cell++) {
    const stack = stackAfter(past, cell, steps);
    const top = columns.start[cell + 1];
    let first = columns.start[cell];
    while (first < top && columns.layer[first] < 0) first++;
    let same = 0;
    for (; same < stack.length && first + same < top; same++) {
      const { layer, solids } = stack[same];
      const today = bedSolids(columns, count, first + same);
      if (layer !== columns.layer[first + same] || Math.abs(solids - today) > 1e-9 * today) break;
    }
    kept.end[cell] = first + same;
    const end = (start[cell + 1] = start[cell] + stack.length - same);
    if (totals && kept.thickness && eroded.thickness) {
      const thickness = withPores(data, past, cell, stack, totals[cell]);
      kept.thickness.set(thickness.slice(0, same), first);
      (eroded.thickness = withCapacity(eroded.thickness, end)).set(
        thickness.slice(same),
        start[cell],
      );
    }
    if (same === stack.length) continue;
    eroded.layer = withCapacity(eroded.layer, end);
    eroded.solids = withCapacity(eroded.solids, end * count);
    const compositionOf = past.compositionsOf(cell);
    stack.slice(same).forEach(({ layer, solids }, n) => {
      const [bed, shares] = [start[cell] + n, compositionOf(layer)];
      eroded.layer[bed] = layer;
      for (let i = 0; i < count; i++) eroded.solids[bed * count + i] = shares[i] * solids;
    });
  }
  let sorted: BedFacies | undefined;
  const facies = () => (sorted ??= new BedFacies(eroded, count, past, strata.classifier));
  return [kept, { ...eroded, facies }];
}
