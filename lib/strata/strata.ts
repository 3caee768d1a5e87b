import { InputError } from '../errors.js';
import type { Grid } from '../model/model.js';
import { type Position, toGridPoint } from '../model/position.js';
import type { Columns } from './columns.js';
import { type Interval, layerWeights, type Time, timeWithin } from './interval.js';
import { cellAt, cellCentre, crossings, type Point } from './line.js';

/** A body of rock in one column. Elevations and thickness are in metres. */
export interface Stratum {
  top: number;
  base: number;
  thickness: number;
  /** Each lithology's share of the solids. */
  fractions: Record<string, number>;
}

/** What is left in one column of the layer that one time step laid. */
export interface Bed extends Stratum {
  layer: number;
  /** When the step started and ended, in years. */
  start: number;
  end: number;
}

/** The column under one cell; `x` and `y` are the cell's centre. */
export interface Well extends Point {
  /** Elevation of the ground. */
  top: number;
  /** Elevation of the base of the deposits. */
  base: number;
  /** The deposits, oldest first. */
  beds: Bed[];
  /** What is left of a layered substrate, deepest first. */
  substrate: Stratum[];
}

export interface Section {
  /** Length of the line, in metres. */
  length: number;
  /** The basin's cells on the line, each with the distances at which the line enters and leaves. */
  wells: (Well & { from: number; to: number })[];
}

/** @internal Plain data, so that it can cross to another thread. */
export interface StrataData {
  grid: Grid;
  lithologies: string[];
  times: Float64Array;
  seaLevels: Float64Array;
  surface: Float64Array;
  columns: Columns;
}

/**
 * The layered record of a run. A map holds ny × nx values, row by row from the south-west corner,
 * with NaN outside the basin.
 */
export class Strata {
  readonly grid: Grid;
  readonly lithologies: readonly string[];
  /** Layer n was laid from `times[n]` to `times[n + 1]`, in years. */
  readonly times: Float64Array;
  /** Sea level at each of `times`. */
  readonly seaLevels: Float64Array;
  /** Map of the elevation of the ground. */
  readonly surface: Float64Array;
  /** @internal */
  readonly columns: Columns;

  /** @internal */
  constructor(data: StrataData) {
    this.grid = data.grid;
    this.lithologies = data.lithologies;
    this.times = data.times;
    this.seaLevels = data.seaLevels;
    this.surface = data.surface;
    this.columns = data.columns;
  }

  /** The column of the cell that holds a point. */
  well(position: Position): Well {
    const point = toGridPoint(this.grid, position);
    const cell = cellAt(this.grid, point);
    if (Number.isNaN(this.surface[cell])) {
      throw new InputError(
        `the point (${point.x} m, ${point.y} m) is outside the basin: the topography has no data there`,
      );
    }
    return this.#wellIn(cell);
  }

  /** The columns along a line through two or more points. Cells outside the basin leave gaps. */
  section(line: readonly Position[]): Section {
    // `crossings` explains what is wrong with anything but a list.
    const isList: boolean = Array.isArray(line);
    const crossed = crossings(
      this.grid,
      isList ? line.map((at) => toGridPoint(this.grid, at)) : [],
    );
    return {
      length: crossed[crossed.length - 1].to,
      wells: crossed
        .filter(({ cell }) => !Number.isNaN(this.surface[cell]))
        .map(({ cell, from, to }) => ({ ...this.#wellIn(cell), from, to })),
    };
  }

  /**
   * Map of the preserved thickness of the deposits, or of one lithology in them. A layer that is
   * partly within the interval counts in proportion to time.
   */
  thickness(query: Interval & { lithology?: string } = {}): Float64Array {
    checkKeys(query, ['lithology', 'from', 'to']);
    const count = this.lithologies.length;
    const first = query.lithology === undefined ? 0 : this.#indexOf(query.lithology);
    const end = query.lithology === undefined ? count : first + 1;
    const weights = layerWeights(this.times, query);
    const { start, layer, solids } = this.columns;
    return this.surface.map((ground, cell) => {
      if (Number.isNaN(ground)) return NaN;
      let sum = 0;
      for (let bed = start[cell]; bed < start[cell + 1]; bed++) {
        if (layer[bed] < 0) continue;
        for (let i = first; i < end; i++) sum += weights[layer[bed]] * solids[bed * count + i];
      }
      return sum;
    });
  }

  /** Map of a lithology's share of the deposits; NaN where there are none. */
  fraction(query: Interval & { lithology: string }): Float64Array {
    checkKeys(query, ['lithology', 'from', 'to']);
    this.#indexOf(query.lithology);
    const whole = this.thickness({ from: query.from, to: query.to });
    return this.thickness(query).map((part, cell) => part / whole[cell]);
  }

  /** Map of the present elevation of the base of everything laid after a time. */
  horizon(time: Time): Float64Array {
    const younger = this.thickness({ from: timeWithin(this.times, time) });
    return younger.map((thickness, cell) => this.surface[cell] - thickness);
  }

  #indexOf(lithology: string): number {
    const index = this.lithologies.indexOf(lithology);
    if (index >= 0) return index;
    throw new InputError(
      `unknown lithology ${JSON.stringify(lithology)}; expected one of ${this.lithologies.join(', ')}`,
    );
  }

  #wellIn(cell: number): Well {
    const { start, layer: layers, solids } = this.columns;
    const count = this.lithologies.length;
    const beds: Bed[] = [];
    const substrate: Stratum[] = [];
    let top = this.surface[cell];
    for (let bed = start[cell + 1] - 1; bed >= start[cell]; bed--) {
      const parts = solids.subarray(bed * count, (bed + 1) * count);
      const thickness = parts.reduce((sum, part) => sum + part, 0);
      if (thickness <= 0) continue;
      const fractions = Object.fromEntries(
        this.lithologies.map((name, i) => [name, parts[i] / thickness]),
      );
      const stratum = { top, base: top - thickness, thickness, fractions };
      const layer = layers[bed];
      if (layer < 0) substrate.push(stratum);
      else beds.push({ layer, start: this.times[layer], end: this.times[layer + 1], ...stratum });
      top = stratum.base;
    }
    return {
      ...cellCentre(this.grid, cell),
      top: this.surface[cell],
      base: beds.at(-1)?.base ?? this.surface[cell],
      beds: beds.reverse(),
      substrate: substrate.reverse(),
    };
  }
}

/** A misspelt key would otherwise give the wrong map in silence. */
function checkKeys(query: unknown, known: string[]): void {
  const expected = `expected an object with ${known.join(', ')}`;
  if (typeof query !== 'object' || query === null) {
    throw new InputError(`${expected}, found ${JSON.stringify(query)}`);
  }
  const unknown = Object.keys(query).find((key) => !known.includes(key));
  if (unknown !== undefined) throw new InputError(`unknown key '${unknown}'; ${expected}`);
}
