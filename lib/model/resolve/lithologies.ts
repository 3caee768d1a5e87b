// The materials: lithologies, the substrate made of them, and their ramp across the shoreline.

import { quote } from '../../formats/text.js';
import type { Entry } from '../entry.js';
import type { Lithology, ShorelineSmoothing, Substrate } from '../model.js';
import type { Reading } from '../reading.js';
import { ADAPTIVE, DIFFUSIVITIES, LITHOLOGY, SUBSTRATE_LAYER } from '../schema.js';
import { DIFFUSIVITY, LENGTH } from '../units.js';
import { resolveComposition } from './composition.js';
import { resolveMap } from './maps.js';
import type { Setting } from './setting.js';

export function resolveLithologies(entry: Entry): Lithology[] {
  const example = 'lithologies by name, such as { sand: { diffusivity: 500 m2/yr } }';
  const pairs = entry.pairs(example);
  if (pairs.length === 0) entry.expected(example);
  return pairs.map(([name, properties]) => {
    // Result files store names as C strings.
    if (name.trim() === '' || name.includes('\0')) {
      properties.fail(`found ${quote(name)}; expected a name that can be printed`, 'key');
    }
    const { diffusivity } = properties.fields(LITHOLOGY);
    const { continental, marine } = diffusivity.isMapping
      ? diffusivity.fields(DIFFUSIVITIES)
      : { continental: diffusivity, marine: diffusivity };
    const read = (field: Entry) => field.quantity(DIFFUSIVITY, 'not negative');
    return { name, diffusivity: { continental: read(continental), marine: read(marine) } };
  });
}

export function* resolveSubstrate(entry: Entry, setting: Setting): Reading<Substrate> {
  const { names } = setting;
  if (!Array.isArray(entry.value))
    return { layers: [], basement: resolveComposition(entry, names) };

  const items = entry.items('layers').map((item) => item.fields(SUBSTRATE_LAYER));
  const last = items.pop() ?? entry.expected('at least one layer');
  if (last.thickness.given) {
    last.thickness.expected('no thickness in the last layer, which is unlimited in depth');
  }
  const layers: Substrate['layers'] = [];
  for (const { thickness, composition } of items) {
    layers.push({
      thickness: yield* resolveMap(thickness, LENGTH, 'not negative', setting),
      composition: resolveComposition(composition, names),
    });
  }
  return { layers, basement: resolveComposition(last.composition, names) };
}

export function resolveSmoothing(entry: Entry, lithologies: Lithology[]): ShorelineSmoothing {
  const smoothing: ShorelineSmoothing = entry.isMapping
    ? { kind: 'adaptive', factor: entry.fields(ADAPTIVE).adaptive.number('positive') }
    : { kind: 'fixed', halfWidth: entry.given ? entry.quantity(LENGTH, 'not negative') : 0 };
  if (smoothing.kind === 'fixed' && smoothing.halfWidth === 0) return smoothing;

  for (const { name, diffusivity } of lithologies) {
    if ((diffusivity.marine === 0) === (diffusivity.continental === 0)) continue;
    entry.expected(
      `0 m, since the ramp is logarithmic and cannot reach the ` +
        `${diffusivity.marine === 0 ? 'marine' : 'continental'} diffusivity of ${quote(name)}, ` +
        'which is 0. Or make that diffusivity small but positive',
    );
  }
  return smoothing;
}
