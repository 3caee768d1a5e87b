// The history that a stack of horizons implies: each formation's solids, laid at a steady rate.

import { valueAt } from '../../model/curve.js';
import { between, type Deposition, mapBetween } from './deposition.js';
import { burialAddon } from './kernel.js';
import type { Materials } from './materials.js';
import type { HorizonStack } from './model/horizon-stack.js';

/** [formation][column], in metres. */
function decompact(stack: HorizonStack, materials: Materials): Float64Array {
  const { formations, surface } = stack;
  const thickness = new Float64Array(formations.length * surface.length);
  const porosity = new Float64Array(thickness.length).fill(NaN);
  formations.forEach((formation, n) => {
    thickness.set(formation.thickness, n * surface.length);
    porosity.set(formation.porosity ?? [], n * surface.length);
  });
  const seaLevel = valueAt(stack.seaLevel, stack.span.end);
  return burialAddon().decompactLayers({
    ...materials,
    layers: formations.length,
    waterDepth: surface.map((ground) => Math.max(seaLevel - ground, 0)),
    thickness,
    porosity,
    composition: Float64Array.from(formations.flatMap(({ composition }) => [...composition])),
  });
}

export function depositionOfStack(stack: HorizonStack, materials: Materials): Deposition {
  const { grid, span, formations, surface } = stack;
  const solids = decompact(stack, materials);
  const rests = span.end > stack.horizons[formations.length].time;
  const horizons = [...stack.horizons, ...(rests ? [{ time: span.end, ground: surface }] : [])];
  return {
    grid,
    materials,
    times: Float64Array.from(horizons, ({ time }) => time),
    eventsOf(column) {
      const eroded = new Float64Array(horizons.length - 1);
      return { eroded, laid: eroded.map((_, n) => solids.at(n * surface.length + column) ?? 0) };
    },
    compositionsOf: () => (interval) => formations[interval].composition,
    surfaceAt(interval, share) {
      const [older, younger] = horizons.slice(interval, interval + 2);
      const ground = mapBetween(older.ground, younger.ground, share);
      const seaLevel = valueAt(stack.seaLevel, between(older.time, younger.time, share));
      return { ground, waterTable: ground.map((height) => Math.max(height, seaLevel)), seaLevel };
    },
    presentThickness(from, to) {
      const within = formations.filter((_, n) => horizons[n].time >= from && horizons[n].time < to);
      return surface.map((_, column) =>
        within.reduce((sum, { thickness }) => sum + thickness[column], 0),
      );
    },
    isStack: true,
  };
}
