// What a burial has to account for at its end.
import type { Grid } from '../../formats/grids/grid.js';
import type { WaterLedger } from './kernel.js';
import type { PoreWaterBalance, SolidsBalance } from './record.js';
import type { Replay } from './replay.js';

/** From metres of solids, summed over the columns. */
export function balanceSolids(
  { dx, dy }: Grid,
  { deposited, eroded }: Replay,
  stored: number,
): SolidsBalance {
  const area = dx * dy;
  return {
    deposited: deposited * area,
    eroded: eroded * area,
    stored: stored * area,
    relativeError: deposited && Math.abs(deposited - eroded - stored) / deposited,
  };
}

/** From kg/m², summed over the columns. */
export function balanceWater(
  { dx, dy }: Grid,
  density: number,
  { deposited, entered, eroded, expelled }: WaterLedger,
  stored: number,
): PoreWaterBalance {
  const volume = (mass: number) => (mass * dx * dy) / density;
  const imbalance = Math.abs(deposited + entered - eroded - expelled - stored);
  return {
    deposited: volume(deposited),
    entered: volume(entered),
    eroded: volume(eroded),
    expelled: volume(expelled),
    stored: volume(stored),
    relativeError: imbalance && imbalance / (deposited + entered),
  };
}
