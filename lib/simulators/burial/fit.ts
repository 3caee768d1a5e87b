// Fits the solids of a history, so that its burial ends with the horizons where they are today.
// Each pass buries the basin, and scales the solids of each unit in each column by how far its
// thickness is out. The pressures change with the solids, which the next pass takes in.

import type { FieldValues } from '../../dataset/fields.js';
import type { SimulationState } from '../simulator.js';
import { buriedThickness, greatestThickness, worstMisfit } from './horizons.js';
import { contentSize } from './pile.js';
import type { PreparedBurial } from './prepare.js';
import type { SolidsFit } from './record.js';
import type { Replay } from './replay.js';

const MOST_PASSES = 20;
/** Of the misfit of any horizon, as a share of the greatest thickness of the basin. */
const TOLERANCE = 1e-4;

export interface FittedSolids extends Pick<SolidsFit, 'passes' | 'misfitBefore'> {
  /** On the solids of each cell, by column × layers + layer. */
  factors: Float64Array;
  /** The metres of solids that the columns would end with unfitted, summed. */
  unfitted: number;
}

/** What a cell gains or loses is scaled alike, so its rates stay steady and its composition stays. */
export function scaledHistory(prepared: PreparedBurial, factors: Float64Array): Replay {
  const { history } = prepared;
  const lithologies = prepared.materials.lithologies.length;
  const size = contentSize(lithologies);
  const held = new Float64Array(factors.length);
  let { deposited, eroded } = history;
  const stages = history.stages.map((stage) => {
    const { cells, content } = stage;
    cells.forEach((cell, n) => {
      let solids = 0;
      for (let i = 0; i < lithologies; i++) solids += content[n * size + i];
      const more = (factors[cell] - 1) * (solids - held[cell]);
      if (solids > held[cell]) deposited += more;
      else eroded -= more;
      held[cell] = solids;
    });
    return {
      ...stage,
      content: content.map((term, n) => term * factors[cells[Math.floor(n / size)]]),
    };
  });
  return { ...history, stages, deposited, eroded };
}

const toleranceOf = ({ basin }: PreparedBurial) => TOLERANCE * greatestThickness(basin);

/** `bury` gives the thickness that the layers of a history end with. The closest pass is kept. */
export function fitSolids(
  prepared: PreparedBurial,
  bury: (history: Replay) => FieldValues,
): FittedSolids {
  const { units } = prepared;
  const layers = prepared.layerTimes.length - 1;
  const factors = new Float64Array(prepared.basin.thickness.length * layers).fill(1);
  let best = { factors, misfit: Infinity };
  let misfitBefore = 0;
  const unfitted = prepared.history.deposited - prepared.history.eroded;
  for (let passes = 1; ; passes++) {
    const thickness = bury(scaledHistory(prepared, factors));
    const misfit = Math.abs(worstMisfit(thickness, units));
    if (passes === 1) misfitBefore = misfit;
    if (misfit < best.misfit) best = { factors: factors.slice(), misfit };
    if (misfit <= toleranceOf(prepared) || passes === MOST_PASSES) {
      return { factors: best.factors, passes, misfitBefore, unfitted };
    }
    for (const unit of units) {
      buriedThickness(thickness, unit).forEach((buried, column) => {
        const ratio = unit.thickness[column] / buried;
        // A unit that was eroded away keeps the solids that it had.
        if (!(ratio > 0 && ratio < Infinity)) return;
        for (let layer = unit.first; layer < unit.end; layer++) {
          factors[column * layers + layer] *= ratio;
        }
      });
    }
  }
}

/** For a checkpoint, so that a resumed burial need not fit again. */
export function saveFit({ factors, ...numbers }: FittedSolids, into: SimulationState): void {
  into.arrays['fit.factors'] = factors;
  for (const [name, value] of Object.entries(numbers)) into.numbers[`fit.${name}`] = value;
}

export function restoreFit({ numbers, arrays }: SimulationState): FittedSolids {
  return {
    factors: arrays['fit.factors'] as Float64Array,
    passes: numbers['fit.passes'],
    misfitBefore: numbers['fit.misfitBefore'],
    unfitted: numbers['fit.unfitted'],
  };
}

/** At the end of the fitted burial, which holds `stored` metres of solids in `layers`. */
export function judgeFit(
  prepared: PreparedBurial,
  { factors, passes, misfitBefore, unfitted }: FittedSolids,
  layers: FieldValues,
  stored: number,
): SolidsFit {
  const misfit = Math.abs(worstMisfit(layers, prepared.units));
  const [columns, count] = [prepared.basin.thickness.length, prepared.layerTimes.length - 1];
  const present = factors.filter(
    (_, cell) => layers[(cell % count) * columns + Math.floor(cell / count)] > 0,
  );
  return {
    passes,
    converged: misfit <= toleranceOf(prepared),
    misfitBefore,
    misfit,
    solidsChange: stored > 0 ? stored / unfitted - 1 : 0,
    leastFactor: present.reduce((least, own) => Math.min(least, own), present.at(0) ?? 1),
    greatestFactor: present.reduce((most, own) => Math.max(most, own), present.at(0) ?? 1),
  };
}
