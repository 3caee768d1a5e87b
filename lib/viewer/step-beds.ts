// The beds that the later steps laid in a cell, whether or not they survive. Unlike the queries of
// `Past`, this allocates nothing for each bed and leaves the earlier steps alone.

import { bedSolids } from '../dataset/strata/columns.js';
import { Past } from '../dataset/strata/past.js';
import type { Setting } from '../dataset/strata/setting.js';
import type { StepMaps } from '../dataset/strata/step-record.js';
import type { Strata } from '../dataset/strata/strata.js';

export class StepBeds {
  /** Of the cell last read, by step since `first`. */
  readonly shares: Float64Array[];
  /** Pores over solids today. A lost bed has those of the nearest one beneath. */
  readonly voids: Float64Array;
  readonly #known: Uint8Array;
  /** From the step before `first`, whose end is the base of the next beds. */
  readonly #recent: Past;
  readonly #skipped: number;
  /** Lists of lost beds, linked by index. */
  readonly #firstLost: Int32Array;
  readonly #nextLost: Int32Array;

  constructor(
    private readonly strata: Strata,
    private readonly first: number,
  ) {
    const { data, past, times, seaLevels, lithologies, surface } = strata;
    const steps = times.length - 1 - first;
    this.shares = Array.from({ length: steps }, () => new Float64Array(lithologies.length));
    this.voids = new Float64Array(steps);
    this.#known = new Uint8Array(steps);

    const skipped = (this.#skipped = Math.max(first - 1, 0));
    const maps = { ...past.maps };
    for (const name of Object.keys(maps) as (keyof StepMaps)[]) {
      if (maps[name]) maps[name] = maps[name].slice(skipped);
    }
    this.#recent = new Past({
      ...data,
      times: times.subarray(skipped),
      seaLevels: seaLevels.subarray(skipped),
      topography: past.ground.at(skipped),
      steps: { ...data.steps, maps },
    });

    const { cell, layer } = data.steps.lost;
    this.#firstLost = new Int32Array(surface.length).fill(-1);
    this.#nextLost = new Int32Array(cell.length);
    for (let bed = 0; bed < cell.length; bed++) {
      if (layer[bed] < first) continue;
      this.#nextLost[bed] = this.#firstLost[cell[bed]];
      this.#firstLost[cell[bed]] = bed;
    }
  }

  /** Fills `shares` and `voids`, and gives the settings as `Past` does. */
  read(cell: number): (step: number, solids?: number) => Setting {
    const { columns, lithologies, data } = this.strata;
    const { lost } = data.steps;
    const count = lithologies.length;
    this.#known.fill(0);
    this.voids.fill(NaN);
    for (let bed = this.#firstLost[cell]; bed >= 0; bed = this.#nextLost[bed]) {
      this.#take(lost.layer[bed] - this.first, lost.fraction, bed * count);
    }
    let beneath = 1;
    for (let bed = columns.start[cell + 1] - 1; bed >= columns.start[cell]; bed--) {
      const step = columns.layer[bed] - this.first;
      const solids = bedSolids(columns, count, bed);
      if (solids === 0 || columns.layer[bed] < 0) continue;
      beneath = columns.thickness ? columns.thickness[bed] / solids - 1 : 0;
      if (step < 0) break;
      this.#take(step, columns.solids, bed * count);
      this.voids[step] = beneath;
    }
    this.#fillGaps(beneath);
    const settingOf = this.#recent.settingsOf(cell);
    return (step, solids) => settingOf(step - this.#skipped, solids);
  }

  #take(step: number, amounts: Float32Array | Float64Array, offset: number): void {
    // Strata taken at an earlier time still list the beds of later steps.
    if (step >= this.shares.length) return;
    const shares = this.shares[step];
    let sum = 0;
    for (let i = 0; i < shares.length; i++) sum += amounts[offset + i];
    for (let i = 0; i < shares.length; i++) shares[i] = amounts[offset + i] / sum;
    this.#known[step] = sum > 0 ? 1 : 0;
  }

  /** A step of a merged bed that was eroded takes the shares of the last known one, or the first. */
  #fillGaps(lowestVoids: number): void {
    const { shares, voids } = this;
    let source = this.#known.indexOf(1);
    for (let step = 0; step < shares.length; step++) {
      if (Number.isNaN(voids[step])) voids[step] = step > 0 ? voids[step - 1] : lowestVoids;
      if (this.#known[step]) source = step;
      else {
        const own = shares[step];
        for (let i = 0; i < own.length; i++) {
          own[i] = source < 0 ? 1 / own.length : shares[source][i];
        }
      }
    }
  }
}
