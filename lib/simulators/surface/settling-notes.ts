// Steps whose ground settled far from where their solve took it to be; see processes/settling.ts.

import { formatTime } from '../../core/time.js';
import { formatNumber } from '../../core/units.js';
import type { StepMaps } from '../../dataset/strata/step-record.js';
import type { Model } from './model/model.js';

// A miss is worth a note above these metres, and this share of the step's thickest solids.
const LEAST_MISS = 2;
const LEAST_SHARE = 0.2;

function largestOf(map: Float32Array): number {
  let largest = 0;
  for (let index = 0; index < map.length; index++) {
    if (Math.abs(map[index]) > largest) largest = Math.abs(map[index]);
  }
  return largest;
}

export function settlingNotes(model: Model, times: Float64Array, maps: StepMaps): string[] {
  const missed = (maps.settling ?? [])
    .map((map, step) => ({ step, miss: largestOf(map) }))
    .filter(
      ({ step, miss }) => miss > LEAST_MISS && miss > LEAST_SHARE * largestOf(maps.change[step]),
    );
  if (missed.length === 0) return [];
  const worst = missed.reduce((most, own) => (own.miss > most.miss ? own : most));
  return [
    `time.step: in ${missed.length} of ${maps.change.length} steps, compaction and flexure moved the ground ` +
      `further than the step allowed for, by up to ${formatNumber(worst.miss, 2)} m in the one from ` +
      `${formatTime(model.time, times[worst.step])}. The next step makes up for it; use shorter steps`,
  ];
}
