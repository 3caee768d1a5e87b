import { definitionOf } from '../surface/basins.js';
import { randomBasin, randomNumbers } from '../surface/random-basins.js';
import { PAPER_CHEZY, REAL_CHEZY } from './rivers.js';

const WATER_TRAITS = {
  // A trickle has the real Chézy coefficient, and inflows that take many steps to fill a pit.
  magnitudes: ['paper', 'real', 'trickle'],
  coupling: ['auto'],
  boundary: ['sea', 'sea', 'closed'],
  weather: ['none', 'rain', 'patchy'],
  openEdge: [false, true],
  slopeExponent: [2, 2, 2.5],
  shape: ['map', 'map', 'map', 'row', 'column'],
  ground: ['rough', 'rough', 'slope', 'terraces', 'flat'],
  lithologies: [1, 2, 3, 5],
  sources: [1, 3],
  diffusivities: ['ordinary'],
};

/** Makes no-data cells that touch neither each other, the edge of the map, nor a source. */
function punchHoles({ nx, ny, dx, dy, topography, sources }, random) {
  for (let j = 1; j < ny - 1; j += 2) {
    for (let i = 1; i < nx - 1; i += 2) {
      const fed = sources.some(({ x, y }) => x === (i + 0.5) * dx && y === (j + 0.5) * dy);
      if (random() < 0.4 && !fed) topography[j * nx + i] = NaN;
    }
  }
}

/** A rough, pitted basin that starts dry, with rivers. Traits that are not given are drawn. */
export function randomRiver(seed, given = {}) {
  const random = randomNumbers(seed + 2020);
  const decades = (low, high) => 10 ** (low + (high - low) * random());
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const drawn = Object.entries(WATER_TRAITS).map(([name, choices]) => [name, pick(choices)]);
  const chosen = { ...Object.fromEntries(drawn), ...given };
  // A real river piles up kilometres of water unless every cell has a way out.
  const real = chosen.magnitudes === 'real';
  const basin = randomBasin(seed, real ? { ...chosen, outline: 'whole' } : chosen);
  if (real && chosen.outline !== 'whole') punchHoles(basin, random);
  const { traits, nx, ny, dx, dy, step, steps, topography } = basin;
  const dry = definitionOf(basin);

  const chezy =
    traits.magnitudes === 'paper'
      ? PAPER_CHEZY * decades(-0.5, 1.7)
      : REAL_CHEZY * decades(-0.5, 0.3);
  const area = nx * ny * dx * dy;
  const side = pick(['west', 'east', 'south', 'north']);
  const inflow = real ? decades(7, 11) : (area / step) * decades(-2, 1);
  const weather = (most) =>
    [0, step * steps].map((time) => ({
      time: `${time} yr`,
      map: topography.map(() => (traits.weather === 'rain' ? 1 : random()) * most),
    }));
  const lithologies = Object.entries(dry.lithologies).map(([name, lithology]) => {
    const onLand = decades(2, 4.5);
    const atSea = onLand * decades(-2, 0);
    const waterDiffusivity = { continental: `${onLand} m2/yr`, marine: `${atSea} m2/yr` };
    return [name, { ...lithology, waterDiffusivity }];
  });
  const definition = {
    ...dry,
    slopeExponent: traits.slopeExponent,
    lithologies: Object.fromEntries(lithologies),
    sources: dry.sources.map((source) => ({
      ...source,
      discharge: `${inflow * decades(-1, 0)} m3/yr`,
    })),
    water: {
      chezy: `${chezy} m^0.5/yr`,
      coupling: traits.coupling,
      boundary: traits.boundary,
      referenceDischarge: `${inflow / dx} m2/yr`,
      rain: traits.weather === 'none' ? undefined : weather(inflow / area),
      evaporation:
        traits.weather === 'patchy' ? weather((inflow / area) * decades(-1, 0.7)) : undefined,
      open: traits.openEdge || real ? [{ side }] : [],
    },
  };
  return { definition, traits };
}
