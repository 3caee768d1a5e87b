// Small basins with realistic coefficients, each drawn from a seed.
import { randomNumbers } from '../../test/surface/random-basins.js';

const [COLUMNS, ROWS] = [24, 16];
const SHORE_COLUMN = 9;
export const STEPS = 20;

/** A model definition: a rough coast under cycles of sea level, fed from the west. */
export function drawBasin(seed) {
  const random = randomNumbers(seed);
  const between = (low, high) => low + (high - low) * random();
  const logBetween = (low, high) => low * (high / low) ** random();
  const either = (yes, no) => (random() < 0.5 ? yes : no);

  const names = ['sand', 'mud', 'silt', 'clay'].slice(0, 2 + Math.floor(3 * random()));
  const byLithology = (value) => Object.fromEntries(names.map((name) => [name, value(name)]));
  const composition = () => {
    const weights = byLithology(() => between(1, 10));
    const total = Object.values(weights).reduce((sum, weight) => sum + weight);
    return byLithology((name) => weights[name] / total);
  };
  const diffusivity = (land, sea) => ({
    continental: `${logBetween(...land)} km2/ky`,
    marine: `${logBetween(...sea)} km2/ky`,
  });

  const km = logBetween(0.5, 10);
  const ky = logBetween(2, 250);
  const [height, depth, roughness] = [
    logBetween(20, 1500),
    logBetween(50, 3000),
    logBetween(1, 50),
  ];
  const ground = (column) =>
    column < SHORE_COLUMN
      ? height * (1 - column / SHORE_COLUMN) ** 2
      : -depth * ((column - SHORE_COLUMN) / (COLUMNS - 1 - SHORE_COLUMN)) ** 2;
  const values = Array.from(
    { length: COLUMNS * ROWS },
    (_, cell) => ground(cell % COLUMNS) + roughness * between(-1, 1),
  );
  // The source would cover the whole map this many metres deep by the end.
  const fill = logBetween(0.5, 1000);
  const rate = (fill * COLUMNS * ROWS * km ** 2) / (STEPS * ky);

  const [rivers, compaction, flexure, slides] = Array.from({ length: 4 }, () =>
    either(true, false),
  );
  return {
    grid: { cellSize: `${km} km`, width: `${COLUMNS * km} km`, height: `${ROWS * km} km` },
    time: { start: '0 ky', end: `${STEPS * ky} ky`, step: `${ky} ky` },
    topography: { values, unit: 'm' },
    subsidence: `${logBetween(5, 300)} m/My`,
    seaLevel: {
      sinusoids: [{ period: `${ky * between(5, 40)} ky`, amplitude: `${logBetween(5, 100)} m` }],
    },
    lithologies: byLithology((name) => ({
      diffusivity: diffusivity([0.5, 500], [0.001, 10]),
      ...(rivers && { waterDiffusivity: diffusivity([500, 50_000], [1, 1000]) }),
      ...(compaction && { porosity: name === 'sand' ? 'sand' : 'shale' }),
      ...(slides && { criticalSlope: `${between(1, 10)} deg` }),
    })),
    substrate: composition(),
    maxErosionRate: `${logBetween(2, 1000)} m/My`,
    shorelineSmoothing: `${either(0, logBetween(0.5, 20))} m`,
    sources: [
      {
        ...{ side: 'west', from: `${6 * km} km`, to: `${8 * km} km` },
        composition: composition(),
        rate: `${rate} km3/My`,
        ...(rivers && { discharge: `${logBetween(50, 5000)} m3/s` }),
      },
    ],
    ...(rivers && {
      water: {
        chezy: '50 m^0.5/s',
        rain: `${between(0.2, 2)} m/yr`,
        coupling: either('sequential', 'routed'),
        referenceDischarge: '1 m2/s',
      },
    }),
    ...(flexure && { flexure: { elasticThickness: `${between(5, 50)} km` } }),
  };
}
