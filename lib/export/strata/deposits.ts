// The deposits as maps, one step at a time. Later calls reuse each map.

import { DIVIDED } from '../../dataset/strata/bed-facies.js';
import { indexIn } from '../../dataset/strata/columns.js';
import { layerWeights } from '../../dataset/strata/interval.js';
import { depthOf } from '../../dataset/strata/setting.js';
import type { Strata } from '../../dataset/strata/strata.js';
import { BedMaps, type BedValues } from './bed-maps.js';
import { type BedSet, earlierBeds, presentBeds } from './bed-sets.js';

export type MapOfStep = (step: number) => Float64Array;

/** The beds of a step, between two heights in them. */
export interface StepPart {
  step: number;
  from: number;
  to: number;
}

export function divide(
  parts: Float64Array,
  totals: Float64Array,
  into: Float64Array,
): Float64Array {
  for (let cell = 0; cell < into.length; cell++) into[cell] = parts[cell] / totals[cell];
  return into;
}

export class Deposits {
  readonly time: number;
  /** The bounds of the steps so far. */
  readonly times: Float64Array;
  readonly surface: Float64Array;
  /** In metres, with the pores; 0 where there is no bed. Shares mean nothing there. */
  readonly thickness: MapOfStep;
  readonly solids: MapOfStep;
  /** Indices of the strata's facies, or `DIVIDED`. */
  readonly #codes: MapOfStep;
  readonly #sets: BedSet[];
  readonly #part: (step: number, lithology: number) => Float64Array;
  readonly #values: Float64Array;

  /** Today's, or those at the end of an earlier step, when the ground was at `surface`. */
  constructor(
    readonly strata: Strata,
    then?: { time: number; surface: Float64Array },
  ) {
    const steps = then ? strata.times.indexOf(then.time) : strata.times.length - 1;
    const isToday = steps === strata.times.length - 1;
    const sets = isToday ? [presentBeds(strata)] : earlierBeds(strata, steps);
    this.time = strata.times[steps];
    this.times = strata.times.subarray(0, steps + 1);
    this.surface = (then ?? strata).surface;
    this.#values = new Float64Array(this.surface.length);

    const width = strata.lithologies.length;
    const grains = (first: number, end: number): BedValues => ({
      ...{ width, first, end },
      of: (set) => set.solids,
    });
    const single = (of: BedValues['of']) => ({ of, width: 1, first: 0, end: 1 });
    const mapsOf = (values: BedValues): MapOfStep => {
      const maps = new BedMaps(sets, steps);
      return (step) => maps.get(values, step);
    };
    this.solids = mapsOf(grains(0, width));
    this.thickness = sets[0].thickness
      ? mapsOf(single((set) => set.thickness ?? set.solids))
      : this.solids;
    this.#sets = sets;
    this.#codes = mapsOf(single((set) => set.facies().codes));
    const [maps, parts] = [
      new BedMaps(sets, steps),
      strata.lithologies.map((_, n) => grains(n, n + 1)),
    ];
    this.#part = (step, lithology) => maps.get(parts[lithology], step);
  }

  /** A lithology's share of the solids. */
  fraction(step: number, lithology: number): Float64Array {
    return divide(this.#part(step, lithology), this.solids(step), this.#values);
  }

  porosity(step: number): Float64Array {
    const [map, solids, bulk] = [this.#values, this.solids(step), this.thickness(step)];
    for (let cell = 0; cell < map.length; cell++) {
      map[cell] = Math.max(1 - solids[cell] / bulk[cell], 0);
    }
    return map;
  }

  /** Visits each facies of each bed, with the share of the whole bed that it has. */
  forEachFacies(
    { step, from, to }: StepPart,
    visit: (cell: number, code: number, share: number) => void,
  ): void {
    const codes = this.#codes(step);
    for (let cell = 0; cell < codes.length; cell++) {
      if (codes[cell] !== DIVIDED) visit(cell, codes[cell], to - from);
      else this.#forEachPart(cell, { step, from, to }, visit);
    }
  }

  /** The share of the thickness that is in net facies. */
  net(part: StepPart): Float64Array {
    const isNet = Uint8Array.from(this.strata.facies, ({ net }) => Number(net));
    const map = this.#values.fill(0);
    const whole = part.to - part.from;
    this.forEachFacies(part, (cell, code, share) => {
      map[cell] = Math.min(map[cell] + (isNet[code] * share) / whole, 1);
    });
    return map;
  }

  /** The mean at deposition. Asking in ascending order is quickest. */
  waterDepth({ step, from, to }: StepPart): Float64Array {
    const map = this.#values;
    this.strata.past.forEachSetting(step, this.solids(step), (cell, setting) => {
      map[cell] = setting.mean(depthOf, from, to);
    });
    return map;
  }

  /** A new map of the elevation of the base of all that was laid after a time. */
  horizon(time: number): Float64Array {
    const map = this.surface.slice();
    layerWeights(this.times, { from: time }).forEach((share, step) => {
      if (share === 0) return;
      const thickness = this.thickness(step);
      for (let cell = 0; cell < map.length; cell++) map[cell] -= share * thickness[cell];
    });
    return map;
  }

  #forEachPart(
    cell: number,
    { step, from, to }: StepPart,
    visit: (cell: number, code: number, share: number) => void,
  ): void {
    for (const set of this.#sets) {
      const bed = indexIn(set.layer, step, set.start[cell], set.end[cell]);
      if (bed < 0) continue;
      set.facies().forEachPart(bed, from, to, (code, base, top) => visit(cell, code, top - base));
    }
  }
}
