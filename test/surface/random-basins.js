import { basin } from './basins.js';

/** The kinds of basin that can be drawn; the first choice of each is the plainest. */
export const TRAITS = {
  shape: ['map', 'row', 'column', 'cell'],
  ground: ['rough', 'slope', 'flat', 'terraces', 'at sea level'],
  outline: ['whole', 'holes', 'islands'],
  lithologies: [1, 2, 3, 4, 5, 9],
  diffusivities: ['ordinary', 'many decades', 'some zero'],
  shoreline: ['ramp', 'sharp', 'adaptive'],
  erosion: ['unlimited', 'uniform', 'patchy', 'zero'],
  substrate: ['uniform', 'layered'],
  absentLithology: [false, true],
  sources: [0, 1, 3],
  outlets: [0, 1, 2],
  moving: [false, true],
};

/** Numbers in [0, 1), from a Weyl sequence through MurmurHash3's finaliser. */
export function randomNumbers(seed) {
  let state = Math.imul(seed, 0x2545f491);
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** A rough basin. Traits that are not given are drawn; `nx` and `ny` may be given too. */
export function randomBasin(seed, given = {}) {
  const random = randomNumbers(seed);
  const between = (low, high) => low + (high - low) * random();
  const decades = (low, high) => 10 ** between(low, high);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const twice = (draw) => (traits.moving ? [draw(), draw()] : Array(2).fill(draw()));
  const drawn = Object.entries(TRAITS).map(([name, choices]) => [name, pick(choices)]);
  const traits = { ...Object.fromEntries(drawn), ...given };

  const nx = traits.nx ?? (['map', 'row'].includes(traits.shape) ? pick([2, 5, 8, 13]) : 1);
  const ny = traits.ny ?? (['map', 'column'].includes(traits.shape) ? pick([3, 6, 11]) : 1);
  const dx = pick([500, 1000, 4000]);
  const dy = dx * pick([1, 1, 0.5, 3]);
  const step = pick([500, 5000, 50_000]);
  const map = (at) =>
    Float64Array.from({ length: nx * ny }, (_, cell) => at(cell % nx, Math.floor(cell / nx)));

  const relief = decades(0.5, 2.5);
  const height = {
    rough: () => between(-1, 1),
    slope: (i, j) => 1 - (1.5 * i) / nx - (0.7 * j) / ny + between(-0.05, 0.05),
    flat: () => (seed % 2 ? 0.2 : -0.2),
    terraces: () => pick([-1, 0, 0, 1]),
    'at sea level': () => 0,
  }[traits.ground];
  const missing = { whole: 0, holes: 0.12, islands: 0.45 }[traits.outline];
  const topography = map((i, j) => (random() < missing ? NaN : relief * height(i, j)));
  // Every side keeps a cell, for sources and outlets.
  topography[0] = relief * height(0, 0);
  topography[nx * ny - 1] = relief * height(nx - 1, ny - 1);

  const zeros = traits.diffusivities === 'some zero';
  const lithologies = Array.from({ length: traits.lithologies }, (_, i) => {
    const wide = traits.diffusivities === 'many decades';
    const continental = wide ? decades(-1, 6) : decades(2, 4);
    const marine = wide ? decades(-2, 5) : continental * decades(-2.5, 0.5);
    // A ramp cannot join zero to a positive diffusivity.
    const sharp = traits.shoreline === 'sharp';
    const [onLand, atSea] = zeros
      ? pick([
          [1, 1],
          [0, 0],
          ...(sharp
            ? [
                [1, 0],
                [0, 1],
              ]
            : [[1, 1]]),
        ])
      : [1, 1];
    return { name: `rock${i}`, continental: continental * onLand, marine: marine * atSea };
  });
  const present = lithologies.slice(traits.absentLithology && lithologies.length > 1 ? 1 : 0);
  const composition = () => {
    const weights = present.map(() => (random() < 0.25 ? 0 : random()));
    weights[Math.floor(random() * weights.length)] += 0.1;
    const total = weights.reduce((sum, weight) => sum + weight);
    return Object.fromEntries(present.map(({ name }, i) => [name, weights[i] / total]));
  };

  const segment = () => {
    const side = pick(['west', 'east', 'south', 'north']);
    const length = ['west', 'east'].includes(side) ? ny * dy : nx * dx;
    const reach = Math.round(length * between(0.2, 1));
    const fromStart = ['west', 'south'].includes(side);
    return { side, from: fromStart ? 0 : length - reach, to: fromStart ? reach : length };
  };
  const point = () => {
    const cell = pick([...topography.keys()].filter((index) => !Number.isNaN(topography[index])));
    return { x: ((cell % nx) + 0.5) * dx, y: (Math.floor(cell / nx) + 0.5) * dy };
  };
  const rate = () => (decades(-2.5, -0.5) * relief * nx * ny * dx * dy) / step;
  const lowering = (decades(-3, -0.5) * relief) / step;
  const erosion = {
    unlimited: () => undefined,
    uniform: () => Array(2).fill(map(() => lowering)),
    patchy: () => twice(() => map(() => lowering * pick([0, 1, decades(-1, 1)]))),
    zero: () => Array(2).fill(map(() => 0)),
  }[traits.erosion]();

  return basin({
    traits,
    ...{ nx, ny, dx, dy, step, topography, lithologies, erosion },
    steps: 5,
    seaLevel: traits.moving ? twice(() => relief * between(-0.5, 0.5)) : [0, 0],
    subsidence: traits.moving
      ? twice(() => map(() => (relief / step) * between(-0.03, 0.08)))
      : undefined,
    smoothing: {
      ramp: relief * decades(-2, -0.5),
      sharp: 0,
      adaptive: { adaptive: decades(-3, -1.5) },
    }[traits.shoreline],
    basement: composition(),
    layers: Array.from({ length: traits.substrate === 'layered' ? 3 : 0 }, () => ({
      thickness: map(() => relief * pick([0, decades(-3, -0.5), decades(-3, -0.5)])),
      composition: composition(),
    })),
    sources: Array.from({ length: traits.sources }, () => ({
      ...pick([segment, point])(),
      rate: twice(rate),
      composition: twice(composition),
    })),
    outlets: Array.from({ length: traits.outlets }, () => ({ ...segment(), rate: twice(rate) })),
  });
}
