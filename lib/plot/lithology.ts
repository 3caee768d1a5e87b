// The colours of lithologies and of their mixtures.

import type { Dataset } from '../dataset/dataset.js';
import type { FieldValues } from '../dataset/fields.js';
import type { StatedRocks } from '../model/rock-names.js';
import { colourScale } from './colour-scale.js';
import type { KeyEntry, PaintMaker } from './paint.js';
import { blend, lithologyColours, RAMPS, toHex, toRgb } from './palettes.js';

export function lithologyEntries(names: readonly string[], rocks?: StatedRocks): KeyEntry[] {
  return lithologyColours(names, rocks).map((fill, n) => ({ name: names[n], fill }));
}

/** For the shares of the lithologies in a bed. */
export function lithologyPaint(lithologies: readonly string[], rocks?: StatedRocks): PaintMaker {
  const colours = lithologyColours(lithologies, rocks).map(toRgb);
  const entries = lithologyEntries(lithologies, rocks);
  const between = (first: number, share: number) =>
    blend(colours.slice(first, first + 2), [1 - share, share]);
  const bar = {
    ...colourScale(`${lithologies[0]} (% of solids)`, RAMPS.heat, [0, 100]),
    colourAt: (share: number) => between(0, 1 - share),
  };
  const fill = colours
    .slice(1)
    .flatMap((_, n) => [0, 0.3, 0.43, 0.57, 0.7, 1].map((share) => toHex(between(n, share))));
  if (colours.length > 2) entries.push({ name: 'mixtures', fill });
  return () => ({
    colourOf: (shares) => blend(colours, shares),
    key: () => ({ entries, bar: colours.length === 2 ? bar : undefined }),
  });
}

/** Each lithology's share in every cell of the mesh; none if the dataset does not keep them. */
export function lithologyShares(dataset: Dataset): { name: string; values: FieldValues }[] {
  return (dataset.lithologies ?? []).flatMap((name) =>
    dataset.fraction ? [{ name, values: dataset.fraction(name) }] : [],
  );
}
