import { withoutDatum } from '../tables/headers.js';

const METRES: [RegExp, number][] = [
  [/^(m|м|met(er|re)s?)$/, 1],
  [/^(km|kilomet(er|re)s?)$/, 1e3],
  [/^(cm|centimet(er|re)s?)$/, 1e-2],
  [/^(mm|millimet(er|re)s?)$/, 1e-3],
  [/^(ft?|feet|foot)$/, 0.3048],
  [/^(us ?ft|ft ?us)$/, 1200 / 3937],
  [/^0?\.1 ?in$/, 0.00254],
];

export const LENGTH_UNITS = 'm, km, cm or ft';

/** The size of a unit of length as logs and tables spell it; undefined when it is none. */
export function metresIn(unit: string): number | undefined {
  const plain = withoutDatum(unit.trim()).toLowerCase().replace(/\.$/, '');
  return METRES.find(([spelling]) => spelling.test(plain))?.[1];
}
