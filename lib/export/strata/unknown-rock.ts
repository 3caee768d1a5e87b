import { UNKNOWN_ROCK_FACIES } from '../../dataset/strata/facies.js';
import type { StrataJob } from '../job.js';

const total = (map: Float64Array) => map.reduce((sum, value) => sum + (value || 0), 0);

/** For an export of net rock, which would otherwise seem to have been judged and found tight. */
export function noteUnknownRock({ dataset: { strata }, notes }: StrataJob): void {
  const volume = strata.facies
    .filter(({ name, net }) => !net && UNKNOWN_ROCK_FACIES.includes(name))
    .reduce((sum, { name }) => sum + total(strata.thickness({ facies: name })), 0);
  if (volume === 0) return;
  const percent = Number(((100 * volume) / total(strata.thickness())).toPrecision(2));
  notes.push(
    `${percent}% of the deposits are of unclassified rock, which is never net. ` +
      'Give each lithology a `rock`, or sort the beds by other facies rules.',
  );
}
