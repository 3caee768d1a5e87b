// How far a burial's layers end from the horizons of its stack, or from the tops of its run.

import { formatNumber } from '../../core/units.js';
import type { FieldValues } from '../../dataset/fields.js';
import type { Deposition } from './deposition.js';
import type { SolidsFit } from './record.js';

/** The layers between two horizons, from `first` up to but not including `end`. */
export interface Unit {
  first: number;
  end: number;
  /** A map of the thickness that it has today. */
  thickness: Float64Array;
}

/** A floor that moves by less than both of these is not worth a note: metres, and a share of its depth. */
const NEGLIGIBLE = { metres: 1, share: 0.01 };

/** Oldest first. A horizon is a time that bounds both a layer and an interval of the history. */
export function unitsOf(deposition: Deposition, layerTimes: Float64Array): Unit[] {
  const isHorizon = new Set(deposition.times);
  const bounds = [...layerTimes.keys()].filter((layer) => isHorizon.has(layerTimes[layer]));
  return bounds.slice(1).map((end, n) => ({
    first: bounds[n],
    end,
    thickness: deposition.presentThickness(layerTimes[bounds[n]], layerTimes[end]),
  }));
}

export function wholeBasin(deposition: Deposition, layerTimes: Float64Array): Unit {
  const end = layerTimes.length - 1;
  return { first: 0, end, thickness: deposition.presentThickness(layerTimes[0], layerTimes[end]) };
}

/** A map, from a burial's field of thickness. */
export function buriedThickness(layers: FieldValues, unit: Unit): Float64Array {
  const columns = unit.thickness.length;
  const sum = new Float64Array(columns);
  for (let cell = unit.first * columns; cell < unit.end * columns; cell++) {
    sum[cell % columns] += layers[cell] || 0;
  }
  return sum;
}

/** Metres by which the worst of the units' bases ends too deep; negative if it ends too shallow. */
export function worstMisfit(layers: FieldValues, units: Unit[]): number {
  const misfit = new Float64Array(units[0].thickness.length);
  let worst = 0;
  for (const unit of units.toReversed()) {
    buriedThickness(layers, unit).forEach((thickness, column) => {
      misfit[column] += thickness - (unit.thickness[column] || 0);
      if (Math.abs(misfit[column]) > Math.abs(worst)) worst = misfit[column];
    });
  }
  return worst;
}

export function greatestThickness({ thickness }: Unit): number {
  return thickness.reduce((most, own) => (own > most ? own : most), 0);
}

const metres = (value: number) =>
  `${formatNumber(Math.abs(value), Math.abs(value) < 1e3 ? 3 : 4)} m`;
const percent = (share: number) => `${formatNumber(100 * share, 3)}%`;

export function floorNotes(shift: number, basin: Unit, isStack: boolean): string[] {
  const isLarge =
    Math.abs(shift) > Math.min(NEGLIGIBLE.metres, NEGLIGIBLE.share * greatestThickness(basin));
  const [size, sense] = [metres(shift), shift < 0 ? 'thinner' : 'thicker'];
  const compared = `${sense} than its ${isStack ? 'horizons' : 'run'}`;
  const found = `The basin ends up to ${size} ${compared}.`;
  if (!isLarge) return isStack ? [found] : [];
  return [
    `${found} Its floor lies that much ${shift < 0 ? 'higher' : 'lower'}, so its depths do not match ` +
      `today's tops. With --fit, or fit: true, its solids are scaled until it is no ${compared}.`,
  ];
}

export function fitNote(fit: SolidsFit, isStack: boolean): string {
  const { passes, converged, misfitBefore, misfit, solidsChange, leastFactor, greatestFactor } =
    fit;
  const horizons = isStack ? 'the horizons' : "the run's tops";
  const outcome = converged
    ? `The solids are fitted to ${horizons}, which hold within ${metres(misfit)}`
    : `The fit of the solids did not converge in ${passes} passes: ${horizons} are still up to ${metres(misfit)} out`;
  return (
    `${outcome}, against ${metres(misfitBefore)} unfitted. The basin holds ` +
    `${percent(Math.abs(solidsChange))} ${solidsChange > 0 ? 'more' : 'less'} solids, and its cells ` +
    `${percent(leastFactor)} to ${percent(greatestFactor)} of what they had.`
  );
}
