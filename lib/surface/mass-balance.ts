import type { Lithology } from '../model/model.js';

/** What has become of one lithology since the start, in m³ of solids. */
export interface LithologyBalance {
  /** Brought by the sources. */
  supplied: number;
  /** Lost through the outlets. */
  exported: number;
  /** Taken from the substrate, as the columns show. */
  eroded: number;
  /** Lying in the deposits now, as the columns show. */
  deposited: number;
  /** |supplied + eroded - deposited - exported|, over the volume of all lithologies moved. */
  relativeError: number;
}

export type MassBalance = Record<string, LithologyBalance>;

// Less than this many metres over the basin is not movement, and is no scale for an error.
const LEAST_MOVEMENT = 1e-12;
// What a layered substrate has lost is a difference, and is known only to its round-off.
const SUBSTRATE_SHARE = 1e-5;

export function balanceMass(
  lithologies: Lithology[],
  basinArea: number,
  volumes: Record<
    'supplied' | 'exported' | 'eroded' | 'deposited' | 'initialSubstrate',
    Float64Array
  >,
): MassBalance {
  const sum = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);
  const moved = Math.max(
    sum(volumes.supplied) + sum(volumes.eroded),
    sum(volumes.deposited) + sum(volumes.exported),
    basinArea * LEAST_MOVEMENT,
    sum(volumes.initialSubstrate) * SUBSTRATE_SHARE,
  );
  return Object.fromEntries(
    lithologies.map(({ name }, i) => {
      const [supplied, exported] = [volumes.supplied[i], volumes.exported[i]];
      const [eroded, deposited] = [volumes.eroded[i], volumes.deposited[i]];
      const error = Math.abs(supplied + eroded - deposited - exported);
      return [name, { supplied, exported, eroded, deposited, relativeError: error / moved }];
    }),
  );
}
