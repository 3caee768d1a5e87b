// What the English name of a lithology says of it. It imports nothing, so that a browser can load it.

export const ROCK_KINDS = [
  'gravel',
  'sand',
  'silt',
  'mud',
  'organic-mud',
  'carbonate',
  'evaporite',
  'coal',
  'other',
] as const;

export type RockKind = (typeof ROCK_KINDS)[number];

/** By lithology, the kind that each states, if it does. */
export type StatedRocks = readonly (RockKind | undefined)[];

const WORDS: [RockKind, RegExp][] = [
  ['gravel', /gravel|conglom|pebble|cobble|boulder|breccia/gi],
  ['sand', /sand|arenit|arkos|gr[ae]y.?wacke/gi],
  ['silt', /silt|loess/gi],
  ['mud', /mud|shale|clay|marl/gi],
  ['organic-mud', /source.?rock|sapropel|kerogen/gi],
  [
    'carbonate',
    /(?<!non.?)carbonat|(?<!s)lime|chalk|reef|coral|ooid|oolit|dolo|micrit|calci|calcaren|(grain|pack|wacke|bound|rud|float|frame|bind|baffle)stone/gi,
  ],
  // "Basalt" and "presalt" are no salt.
  [
    'evaporite',
    /evaporit|halit|(?<![a-z]|pre.|sub.|post.)(rock)?salt|anhydrit|gyps|sul(ph|f)ate|potash|sylvit|carnallit|trona/gi,
  ],
  ['coal', /coal(?!esc)|lignit|anthracit|(?<![a-z])peat/gi],
];

/** These decide only if no word above is there, so that "shelly sand" is sand. */
const HINTS: [RockKind, RegExp][] = [
  [
    'carbonate',
    /alga|stromatolit|microbialit|rudist|foram|bryozo|mollus|shell|coquina|coccolith|bioclast|skeletal|aragonit|travertine|photozoan|heterozoan|photic|calcareous.?ooze/i,
  ],
  ['organic-mud', /organic/i],
  ['sand', /coarse/i],
  ['mud', /(?<!de|con)fine/i],
];

/** A "dolomitic sandstone" has some carbonate, but is not made of it. */
const ADMIXTURE = /dolomitic|calcitic|limey|chalky|(calcite|dolomite|carbonate|lime).?cemented/gi;

/** Of several words the last decides, as in "sandy mud". But "lime mud" is made of carbonate. */
export function rockKind(name: string): RockKind | undefined {
  const found = WORDS.flatMap(([kind, words]) =>
    Array.from(name.matchAll(words), ({ index, 0: word }) => ({ kind, index, word })),
  ).sort((a, b) => a.index - b.index);
  const last = found.at(-1);
  if (!last) return HINTS.find(([, words]) => words.test(name))?.[0];
  const isGrainSize = isClasticKind(last.kind) && !/shale|clay|marl/i.test(last.word);
  const grains = name.replace(ADMIXTURE, '');
  const hasCarbonate = WORDS.some(([kind, words]) => kind === 'carbonate' && grains.match(words));
  if (isGrainSize && hasCarbonate) return 'carbonate';
  const isOrganic =
    last.kind === 'mud' && /organic|black|(?<!s)oil|bitum|sapropel|source/i.test(name);
  return isOrganic ? 'organic-mud' : last.kind;
}

export function isClasticKind(kind: RockKind | undefined): boolean {
  return ['gravel', 'sand', 'silt', 'mud', 'organic-mud'].includes(kind ?? '');
}

/** What a lithology states, or else what its name says. */
export function kindOfRock({
  name,
  rock,
}: {
  name: string;
  rock?: RockKind;
}): RockKind | undefined {
  return rock ?? rockKind(name);
}
