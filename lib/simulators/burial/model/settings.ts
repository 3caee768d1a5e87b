import { Entry } from '../../../core/entry.js';
import { checkOptions } from '../../../core/threads.js';
import { DURATION } from '../../../core/units.js';
import { resolveKeys, type Values, type Written } from '../../../model/keys/sections.js';
import { choice, count, flag, quantity } from '../../../model/keys/values.js';
import { withoutFiles } from '../../../model/reading.js';

export const CHOICES = {
  flux: ['mimetic', 'two-point'],
  coupling: ['implicit', 'split'],
  linear: ['auto', 'direct', 'amg', 'schwarz'],
} as const;

const INTERVAL = quantity(DURATION, 'positive').optional();

export const SETTING_KEYS = {
  layers: count(10_000)
    .optional()
    .about(
      'Beds are grouped or divided into this many. By default 50, and up to 200 on a small map.',
    ),
  step: INTERVAL.about('The longest time step. A step also ends wherever a layer does.'),
  every: INTERVAL.about('The time between saved states. It never changes the answer.'),
  // False resolves to nothing, so that it leaves a model's fingerprint alone.
  fit: flag
    .convert((fit) => fit || undefined)
    .about("Scale the solids until burial ends with today's horizons, or with the run's tops."),
  flux: choice(CHOICES.flux)
    .default('mimetic')
    .about('mimetic is exact on dipping beds; two-point is quicker.'),
  coupling: choice(CHOICES.coupling)
    .default('implicit')
    .about('Whether porosity is found with the pressure, or by turns.'),
  linear: choice(CHOICES.linear).default('auto').about('The linear solver.'),
};

/** How a basin is discretised and solved. A duration is in years, or text such as `'0.5 My'`. */
export interface BurialSettings extends Omit<Written<typeof SETTING_KEYS>, 'step' | 'every'> {
  /** The longest time step. A step also ends wherever a layer does. */
  step?: number | string;
  /** The time between saved states. It never changes the answer. */
  every?: number | string;
  /** By default, as many as the mesh can keep busy. The answer does not depend on it. */
  threads?: number;
}

export type Settings = Values<typeof SETTING_KEYS>;

export function resolveSettings(entry: Entry): Settings {
  return withoutFiles(resolveKeys(entry, SETTING_KEYS, undefined));
}

/** Checks the settings among a caller's options, and spells them as a model does. */
export function settingsAsKeys(options: BurialSettings): Record<string, unknown> {
  checkOptions({ threads: options.threads });
  const given = new Entry(options);
  const keys = Object.fromEntries(
    Object.keys(SETTING_KEYS).map((key) => {
      const own = given.get(key);
      const isYears = (key === 'step' || key === 'every') && typeof own.value === 'number';
      return [key, isYears ? `${own.number('positive')} yr` : (own.value ?? undefined)];
    }),
  );
  resolveSettings(new Entry(keys));
  return keys;
}
