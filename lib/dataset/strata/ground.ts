import { weightsOver } from '../../model/dated-maps.js';
import type { DatedMaps } from '../../model/types.js';
import type { StepMaps } from './step-record.js';

export interface GroundData {
  times: Float64Array;
  /** Map of the elevation at the start. */
  topography: Float64Array;
  subsidence?: DatedMaps;
  maps: StepMaps;
}

/** The elevation of the ground at each of the times that bound the steps. */
export class Ground {
  /** For each step, the maps of subsidence rate that act, and for how many years. */
  #subsidenceByStep?: { rate: Float64Array; years: number }[][];
  /** The map that `at` last worked out, to go on from. */
  #latest?: { index: number; map: Float64Array };

  constructor(private readonly data: GroundData) {}

  /** One cell's, at every time. */
  of(cell: number, series: Float64Array = new Float64Array(this.data.times.length)): Float64Array {
    const { change, elevation } = this.data.maps;
    series[0] = this.data.topography[cell];
    for (let step = 0; step < series.length - 1; step++) {
      let height = elevation ? elevation[step][cell] : series[step] + change[step][cell];
      if (!elevation)
        for (const { rate, years } of this.#subsidenceIn(step)) height -= rate[cell] * years;
      series[step + 1] = height;
    }
    return series;
  }

  /** A map, by default a new one, at an index of the times. Asking in ascending order is quickest. */
  at(
    index: number,
    into: Float64Array = new Float64Array(this.data.topography.length),
  ): Float64Array {
    const { topography, maps } = this.data;
    if (maps.elevation && index > 0) {
      into.set(maps.elevation[index - 1]);
      return into;
    }
    if (!this.#latest || this.#latest.index > index) {
      this.#latest = { index: 0, map: topography.slice() };
    }
    const { map } = this.#latest;
    for (let step = this.#latest.index; step < index; step++) {
      const change = maps.change[step];
      for (let cell = 0; cell < map.length; cell++) map[cell] += change[cell];
      for (const { rate, years } of this.#subsidenceIn(step)) {
        for (let cell = 0; cell < map.length; cell++) map[cell] -= rate[cell] * years;
      }
    }
    this.#latest.index = index;
    into.set(map);
    return into;
  }

  /** As `of`, but before each step's compaction and flexure: where its sediment came to rest. */
  asLaidOf(cell: number, into?: Float64Array): Float64Array {
    const series = this.of(cell, into);
    this.data.maps.settling?.forEach((map, step) => (series[step + 1] += map[cell]));
    return series;
  }

  /** Likewise for `at`. */
  asLaidAt(index: number, into?: Float64Array): Float64Array {
    const map = this.at(index, into);
    const sunk = this.data.maps.settling?.[index - 1];
    for (let cell = 0; sunk && cell < map.length; cell++) map[cell] += sunk[cell];
    return map;
  }

  #subsidenceIn(step: number) {
    const { times, subsidence } = this.data;
    this.#subsidenceByStep ??= Array.from(times.subarray(1), (end, n) =>
      subsidence
        ? Array.from(weightsOver(subsidence, times[n], end), (weight, map) => ({
            rate: subsidence.maps[map],
            years: weight * (end - times[n]),
          })).filter(({ years }) => years > 0)
        : [],
    );
    return this.#subsidenceByStep[step];
  }
}
