// A limited outlet takes its rate whatever arrives, so one that is too generous mines the ground.

import { formatLength } from '../../core/units.js';
import type { Model } from './model/model.js';

// Metres.
const LEAST_PIT = 1;

/** The map indices beside `index` that are in the basin. */
function neighboursOf({ grid: { nx }, topography }: Model, index: number): number[] {
  const column = index % nx;
  return [
    column > 0 ? index - 1 : -1,
    column < nx - 1 ? index + 1 : -1,
    index - nx,
    index + nx,
  ].filter((other) => other >= 0 && other < topography.length && !Number.isNaN(topography[other]));
}

/** How much substrate a cell lost while it lay lower than all those `inland`, subsidence apart. */
function depthDug(
  { topography }: Model,
  changes: Float32Array[],
  index: number,
  inland: number[],
): number {
  const around = inland.map((other) => topography[other]);
  let [cut, deepest, dug] = [0, 0, 0];
  for (const change of changes) {
    cut -= change[index];
    inland.forEach((other, i) => (around[i] += change[other]));
    if (cut <= deepest) continue;
    if (around.every((ground) => ground > topography[index] - cut)) dug += cut - deepest;
    deepest = cut;
  }
  return dug;
}

/** `changes` are the maps of each step's change of thickness. */
export function outletNotes(model: Model, changes: Float32Array[]): string[] {
  const served = new Set(model.outlets.flatMap(({ cells }) => [...cells]));
  return model.outlets.flatMap(({ cells, rate }, number) => {
    if (!rate) return [];
    const depth = [...cells].reduce((deepest, index) => {
      const inland = neighboursOf(model, index).filter((other) => !served.has(other));
      return Math.max(deepest, depthDug(model, changes, index, inland));
    }, 0);
    if (depth < LEAST_PIT) return [];
    return [
      `outlets.${number}: it took more than arrived, and dug ${formatLength(Number(depth.toPrecision(3)))} ` +
        'into the substrate. For an edge that only passes on what arrives, give type: open in place of rate',
    ];
  });
}
