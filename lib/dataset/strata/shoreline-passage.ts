// When, within a step, the shoreline passed each cell that it swept over. A delta front fills a cell
// in a small part of a long step, so the cell's two elevations do not tell. The shoreline is taken to
// move at a steady speed from where it stood at the step's start to where it stood at its end.

import type { Grid } from '../../formats/grids/grid.js';

export interface Passage {
  /** Map indices, ascending. */
  cells: Int32Array;
  /** For each, the share of the step that had gone by. */
  times: Float32Array;
  /** For each, the gradient just beyond the nearest shoreline at the step's end; 0 if there is none. */
  fronts: Float32Array;
}

/** Maps that every step uses again. */
export function passageWork(cells: number) {
  return { distance: new Float64Array(cells).fill(Infinity), nearest: new Int32Array(cells) };
}

type PassageWork = ReturnType<typeof passageWork>;

/** `before` and `after` are maps of the ground above the sea. `work` is from `passageWork`. */
export function shorelinePassage(
  grid: Grid,
  before: Float64Array,
  after: Float64Array,
  work: PassageWork,
): Passage {
  const swept: number[] = [];
  for (let cell = 0; cell < before.length; cell++) {
    if (before[cell] < 0 !== after[cell] < 0) swept.push(cell);
  }
  const cells = Int32Array.from(swept);
  const [come, toGo] = [before, after].map((ground) => distancesToShore(grid, ground, cells, work));
  const times = Float32Array.from(cells, (cell, n) => {
    const whole = come[n] + toGo[n];
    // Where a shoreline arose or vanished, the ground is taken to move steadily instead.
    return whole > 0 && whole < Infinity
      ? come[n] / whole
      : before[cell] / (before[cell] - after[cell]);
  });
  const fronts = Float32Array.from(cells, (cell, n) =>
    toGo[n] < Infinity ? gradientAt(grid, after, work.nearest[cell]) : 0,
  );
  return { cells, times, fronts };
}

/** By central differences, or one-sided ones at the edge of the basin. */
function gradientAt({ nx, dx, dy }: Grid, ground: Float64Array, cell: number): number {
  const along = (stride: number, spacing: number, hasLow: boolean, hasHigh: boolean) => {
    const low = hasLow && !Number.isNaN(ground[cell - stride]) ? 1 : 0;
    const high = hasHigh && !Number.isNaN(ground[cell + stride]) ? 1 : 0;
    return (
      (ground[cell + high * stride] - ground[cell - low * stride]) / (spacing * (low + high || 1))
    );
  };
  return Math.hypot(
    along(1, dx, cell % nx > 0, cell % nx < nx - 1),
    along(nx, dy, cell >= nx, cell + nx < ground.length),
  );
}

/** Along the axes, by way of `cells` alone: a chamfer transform. Infinite where no way leads there. */
function distancesToShore(
  { nx, dx, dy }: Grid,
  ground: Float64Array,
  cells: Int32Array,
  { distance, nearest }: PassageWork,
): Float64Array {
  let shortened = cells.length > 0;
  const reach = (cell: number, other: number, spacing: number) => {
    const own = ground[cell];
    const theirs = ground[other];
    if (Number.isNaN(theirs)) return;
    const way =
      own < 0 === theirs < 0 ? distance[other] + spacing : (spacing * own) / (own - theirs);
    if (way >= distance[cell]) return;
    distance[cell] = way;
    nearest[cell] = own < 0 === theirs < 0 ? nearest[other] : other;
    shortened = true;
  };
  for (let forward = true; shortened; forward = !forward) {
    shortened = false;
    for (let n = 0; n < cells.length; n++) {
      const cell = cells[forward ? n : cells.length - 1 - n];
      if (cell % nx > 0) reach(cell, cell - 1, dx);
      if (cell % nx < nx - 1) reach(cell, cell + 1, dx);
      if (cell >= nx) reach(cell, cell - nx, dy);
      if (cell + nx < ground.length) reach(cell, cell + nx, dy);
    }
  }
  const found = new Float64Array(cells.length);
  for (let n = 0; n < cells.length; n++) {
    found[n] = distance[cells[n]];
    distance[cells[n]] = Infinity;
  }
  return found;
}
