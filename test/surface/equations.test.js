import { begin, shelf, TIGHT } from './basins.js';
import { audit, breaches } from './equations.js';

const many = (count) => {
  const names = Array.from({ length: count }, (_, i) => `rock${i}`);
  const ramp = (share) =>
    Object.fromEntries(names.map((name, i) => [name, share(i + 1) / ((count * (count + 1)) / 2)]));
  return {
    lithologies: names.map((name, i) => ({
      name,
      continental: 600 + 300 * i,
      marine: 15 * 1.5 ** i,
    })),
    basement: ramp((rank) => rank),
    sources: [
      {
        x: 500,
        y: 2500,
        rate: [2e4, 2e4],
        composition: Array(2).fill(ramp((rank) => count + 1 - rank)),
      },
    ],
  };
};

const FEATURES = {
  'a plain shelf': {},
  'unequal cell sides': { dx: 1200, dy: 700 },
  'a sharp shoreline': { smoothing: 0 },
  'an adaptive shoreline': { smoothing: { adaptive: 0.03 } },
  outlets: {
    outlets: [
      { side: 'east', from: 500, to: 4300, rate: [500, 9000] },
      { side: 'north', from: 0, to: 10_000, rate: [6000, 2000] },
    ],
  },
  'a layered substrate': {
    layers: [
      { thickness: (x) => x / 4000, composition: { clay: 1 } },
      { thickness: (x, y) => (y > 3000 ? 0.3 : 0), composition: { sand: 0.9, silt: 0.1 } },
      { thickness: () => 2, composition: { silt: 0.6, clay: 0.4 } },
    ],
  },
  'dated maps': {
    subsidence: [(x) => 1e-7 * x, (x, y) => 3e-4 - 1e-7 * y],
    erosion: [(x, y) => 2e-7 * y, (x) => 2e-3 - 1e-7 * x],
  },
  'varying supply': {
    sources: [
      {
        side: 'south',
        from: 300,
        to: 2600,
        rate: [0, 3e4],
        composition: [{ sand: 1 }, { silt: 0.5, clay: 0.5 }],
      },
      { x: 1200, y: 800, rate: [9000, 1000], composition: [{ clay: 1 }, { sand: 1 }] },
    ],
  },
  'no-data cells': {
    topography: shelf().topography.map((height, cell) => (cell % 9 === 2 ? NaN : height)),
  },
  'one lithology': many(1),
  'five lithologies': many(5),
  'eight lithologies': many(8),
  'eleven lithologies': many(11),
};
const TOGETHER = [
  'an adaptive shoreline',
  'outlets',
  'a layered substrate',
  'dated maps',
  'varying supply',
  'no-data cells',
];
FEATURES['most of these at once'] = Object.assign({}, ...TOGETHER.map((name) => FEATURES[name]));

describe.each([
  ['the default solver', TIGHT],
  ['the published solver', { preset: 'gervais-masson', relativeTolerance: 1e-10 }],
])('%s satisfies the discrete equations', (_, solver) => {
  test.each(Object.keys(FEATURES))('with %s', async (name) => {
    const basin = shelf(FEATURES[name]);
    const found = audit(basin, await begin(basin, { solver }));
    expect(breaches(found)).toEqual({});
    expect(Math.min(...Object.values(found.seen))).toBeGreaterThan(0);
  });
});

test.each([
  ['balance', { smoothing: 3.01 }],
  ['constraint', { erosion: [() => 8.01e-4, () => 8.01e-4] }],
  ['mass', { sources: [{ ...shelf().sources[0], rate: [2e4, 2.0001e4] }] }],
  ['columns', { subsidence: undefined }],
])('the %s check notices a slightly different model', async (name, changes) => {
  const found = audit(shelf(), await begin(shelf(changes), { solver: TIGHT }));
  expect(breaches(found)).toHaveProperty(name);
});
