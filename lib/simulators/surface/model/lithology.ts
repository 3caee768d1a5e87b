// A lithology's own keys: how it is carried, and the rock that it makes. Processes add theirs.

import type { Entry } from '../../../core/entry.js';
import { DIFFUSIVITY, isUnitOf, splitQuantity, WATER_DIFFUSIVITY } from '../../../core/units.js';
import type { WrittenOf } from '../../../model/keys/key.js';
import { either, isList, section } from '../../../model/keys/sections.js';
import { choice, quantity, type Quantity } from '../../../model/keys/values.js';
import type { Reading } from '../../../model/reading.js';
import { type Rock, ROCK_KEYS } from '../../../model/resolve/rock.js';
import { NEEDS_WATER } from '../../../model/resolve/setting.js';
import { ROCK_KINDS, type RockKind, rockKind } from '../../../model/rock-names.js';
import { depthTable, type DepthTable } from './depth-table.js';
import { type ByEnvironment, oneOrTwo } from './environments.js';
import { DEFAULT_CHEZY } from './routing.js';
import { EXPONENTS, type Exponents, resolveExponents } from './stream-power.js';
import type { FlowLaw } from './water.js';

export interface Diffusion {
  /** m²/yr. */
  diffusivity: ByEnvironment;
  /** Added to the marine diffusivity, which is then the least of the table that the model gave. */
  marineExcess?: DepthTable;
}

/** A lithology without the keys of processes. */
export interface BaseLithology extends Diffusion, Rock {
  name: string;
  /** Absent if its name is left to tell. */
  rock?: RockKind;
  /** K of the water-driven flux, in m^0.5/yr; absent means none. */
  waterDiffusivity?: ByEnvironment;
  /** Its own or the water's; absent when they are all 1, or water does not carry it. */
  waterExponents?: Exponents;
}

const CONSTANT = quantity(DIFFUSIVITY, 'not negative');

const WITH_DEPTH = section(
  {
    continental: CONSTANT.about('Above sea level.'),
    marine: depthTable(DIFFUSIVITY).about('Below sea level, as a table against water depth.'),
  },
  ({ continental, marine }): Diffusion => {
    const { depths, values } = marine.read();
    const least = values.reduce((low, value) => Math.min(low, value));
    return {
      diffusivity: { continental: continental.read(), marine: least },
      marineExcess: { depths, values: values.map((value) => value - least) },
    };
  },
);

/** The nearest spelling would turn salt into silt, so a rock's name is answered by its meaning. */
function readRockKind(entry: Entry): RockKind {
  const name = typeof entry.value === 'string' ? entry.value.trim().toLowerCase() : '';
  const meant = rockKind(name);
  if (meant && meant !== name) {
    entry.expected(`one of ${ROCK_KINDS.join(', ')}; did you mean ${meant}?`);
  }
  return entry.choice(ROCK_KINDS);
}

const COEFFICIENT = quantity(WATER_DIFFUSIVITY, 'not negative');

/** K itself, or a diffusivity at the reference discharge: K / chezy = diffusivity / discharge. */
function readWaterDiffusivity(entry: Entry, { chezy, referenceDischarge }: FlowLaw): number {
  const unit = typeof entry.value === 'string' ? splitQuantity(entry.value)?.unit : undefined;
  if (!unit || !isUnitOf(unit, DIFFUSIVITY)) {
    if (chezy !== undefined) return COEFFICIENT.read(entry);
    entry.expected(
      'a diffusivity at water.referenceDischarge, such as "3000 km2/ky"; ' +
        `a value such as "${WATER_DIFFUSIVITY.example}" needs water.chezy`,
    );
  }
  if (referenceDischarge === undefined) {
    entry.expected(
      'water.referenceDischarge too, the discharge per width at which it applies, such as "1 m2/s"' +
        (chezy === undefined ? '' : `; or a value such as "${WATER_DIFFUSIVITY.example}"`),
    );
  }
  const value = ((chezy ?? DEFAULT_CHEZY) * CONSTANT.read(entry)) / referenceDischarge;
  return Number.isFinite(value)
    ? value
    : entry.fail('this is too large for water.referenceDischarge');
}

const BY_WATER = oneOrTwo(COEFFICIENT.readWith(readWaterDiffusivity));

export const BASE_LITHOLOGY_KEYS = {
  diffusivity: either(
    (entry) => isList(entry.get('marine')),
    WITH_DEPTH,
    oneOrTwo(CONSTANT).convert((diffusivity): Diffusion => ({ diffusivity })),
  )
    .writtenAs<
      | Quantity
      | { continental: Quantity; marine: Quantity | WrittenOf<ReturnType<typeof depthTable>> }
    >()
    .about('Such as 500 m2/yr: one value, or two.'),
  waterDiffusivity: BY_WATER.readWith((entry, law: FlowLaw | undefined) =>
    BY_WATER.resolve(
      entry,
      law ?? entry.fail(`found a water diffusivity; expected ${NEEDS_WATER}`, 'key'),
    ),
  )
    .optional()
    .about('Such as 5000 km^0.5/My, or in m2/yr at water.referenceDischarge: one value, or two.'),
  waterExponents: EXPONENTS.about('In place of those of water.exponents.'),
  rock: choice(ROCK_KINDS)
    .readWith(readRockKind)
    .optional()
    .about('What it is, for the default facies. Absent means what its name says.'),
  ...ROCK_KEYS,
};

export function* resolveWaterExponents(
  { waterDiffusivity, waterExponents }: Record<'waterDiffusivity' | 'waterExponents', Entry>,
  law: FlowLaw | undefined,
): Reading<Exponents | undefined> {
  if (law && waterDiffusivity.given) return yield* resolveExponents(waterExponents, law.exponents);
  if (!waterExponents.given) return undefined;
  return waterExponents.fail('found exponents; expected a waterDiffusivity too', 'key');
}
