import { curveKinks, mapKinks } from '../../../model/curve.js';
import { cyclesOfRate, quarterCycles } from '../../../model/turning-points.js';
import { activeProcesses } from '../processes/index.js';
import type { Model } from './model.js';
import { seaLevelCycles } from './sea-level.js';

/** Of the cycles of supply that would lay more than the tolerance on the cells of their source. */
function supplyCycles({ sources, grid, time }: Model): number[][] {
  return sources.map(({ rate, shares }) => {
    if (rate.kind !== 'sinusoids') return [];
    const largestShare = shares.reduce((most, share) => Math.max(most, share));
    const volume = ((time.tolerance ?? Infinity) * grid.dx * grid.dy) / largestShare;
    return (
      quarterCycles(rate, time, (period) => (2 * Math.PI * volume) / period, time.maxSteps) ?? []
    );
  });
}

/**
 * The times strictly inside the run at which a table or dated map jumps or bends, and the quarters of
 * cycles that one step could otherwise span unseen, ascending.
 */
export function breakPoints(model: Model): number[] {
  const curves = [
    model.seaLevel,
    ...model.sources.flatMap((source) => [source.rate, ...source.composition]),
    ...model.outlets.flatMap((outlet) => outlet.rate ?? []),
    ...model.sources.flatMap((source) => source.discharge ?? []),
  ];
  const kinks = [
    ...curves.map(curveKinks),
    seaLevelCycles(model) ?? [],
    ...supplyCycles(model),
    ...model.sources.map(({ discharge }) => (discharge ? cyclesOfRate(discharge, model.time) : [])),
    ...activeProcesses(model).flatMap((process) => process.breakPoints?.(model) ?? []),
    ...[model.subsidence, model.maxErosionRate, model.water?.rain, model.water?.evaporation].map(
      mapKinks,
    ),
  ];
  return [...new Set(kinks.flatMap((times) => [...times]))]
    .filter((time) => time > model.time.start && time < model.time.end)
    .sort((a, b) => a - b);
}
