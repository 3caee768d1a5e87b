// Cases with the sizes and coefficients of Gervais & Masson (2008), section 5.1, and of Peton et
// al. (2020), sections 6 and 7.3, on maps made here.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const { cos, exp, PI, sin, tanh } = Math;

const bell = (x, y) => exp(-(x * x + y * y));
const hills = (x, y) =>
  sin(x / 31 + 1) * cos(y / 23) + 0.5 * sin(x / 13 - y / 17) + 0.2 * cos(x / 5.3 + y / 7.1);

const lithology = (continental, marine) => ({
  diffusivity: { continental: `${continental} m2/yr`, marine: `${marine} m2/yr` },
});
const river = (side, from, to, rate, sand) => ({
  side,
  from: `${from} km`,
  to: `${to} km`,
  rate: `${rate} km3/My`,
  composition: { sand, shale: 1 - sand },
});

/** Diffusivities on land and at sea: of gravity in km²/My, then of water in km^0.5/My. */
const washed = (gravity, water) => {
  const law = ([continental, marine], unit) => ({
    continental: `${continental} ${unit}`,
    marine: `${marine} ${unit}`,
  });
  return { diffusivity: law(gravity, 'km2/My'), waterDiffusivity: law(water, 'km^0.5/My') };
};
/** A river from the west that carries a thousandth of its volume as sand. */
const stream = (from, to, discharge) => ({
  ...{ side: 'west', from: `${from} km`, to: `${to} km` },
  rate: `${discharge / 1000} km3/My`,
  discharge: `${discharge} km3/My`,
});
const flooded = (chezy, seaLevel, sand) => ({
  time: { start: '0 My', end: '1 My', step: '0.001 My', firstStep: '0.0001 My' },
  seaLevel: `${seaLevel} m`,
  slopeExponent: 2.5,
  solver: { slopes: 'lagged' },
  water: { chezy: `${chezy} km^0.5/My`, boundary: 'closed' },
  lithologies: { sand },
  substrate: { sand: 1 },
  maxErosionRate: '100 m/My',
  shorelineSmoothing: '0 m',
});
const mixture = (...rates) => {
  const rate = rates.reduce((total, part) => total + part);
  const [gravel, sand, silt, clay] = rates.map((part) => part / rate);
  return { rate: `${rate} km3/My`, composition: { gravel, sand, silt, clay } };
};

// Extents, and the arguments of the maps, are in km.
const STAND_INS = {
  paris: {
    extent: { width: 500, height: 400, cellSize: 1.25 },
    maps: {
      topography: (x, y) =>
        200 - 0.35 * x - 190 * bell((x - 260) / 170, (y - 220) / 120) + 25 * hills(x, y),
      subsidence: (x, y) => -3 + 0.01 * x + 22 * bell((x - 260) / 150, (y - 200) / 125),
    },
    model: {
      time: { start: '0 My', end: '40 My', step: '0.1 My' },
      subsidence: { file: 'subsidence.asc', unit: 'm/My' },
      seaLevel: {
        points: Array.from({ length: 401 }, (_, i) => [
          i / 10,
          30 * sin((2 * PI * i) / 100) + 12 * sin((2 * PI * i) / 24),
        ]),
        timeUnit: 'My',
        unit: 'm',
      },
      lithologies: { sand: lithology(1e5, 1e4), shale: lithology(2e6, 4e4) },
      maxErosionRate: '3 m/My',
      shorelineSmoothing: '20 m',
      sources: [
        river('west', 280, 320, 400, 0.4),
        river('north', 120, 160, 300, 0.3),
        river('south', 400, 440, 200, 0.6),
      ],
    },
  },
  rift: {
    extent: { width: 180, height: 180, cellSize: 0.625 },
    maps: {
      topography: (x, y) => {
        const across = x - 88 - 12 * sin(y / 35);
        const trough = (tanh((across + 38) / 4) - tanh((across - 40) / 12)) / 2;
        const shoulder = 400 * bell((across + 48) / 16, 0);
        return (
          370 + shoulder - (900 + 300 * sin((PI * y) / 180)) * trough + 40 * hills(3 * x, 3 * y)
        );
      },
    },
    model: {
      time: { start: '0 My', end: '3 My', step: '0.03 My' },
      lithologies: { sand: lithology(7570, 4425), shale: lithology(7570, 44250) },
      maxErosionRate: '100 m/My',
      shorelineSmoothing: '10 m',
      sources: [
        river('south', 80, 95, 300, 0.5),
        river('north', 70, 85, 250, 0.3),
        river('east', 30, 40, 120, 0.7),
        river('east', 125, 135, 150, 0.6),
        river('west', 100, 110, 80, 0.8),
      ],
    },
  },
  delta: {
    extent: { width: 20, height: 20, cellSize: 0.1 },
    maps: {
      topography: (x, y) =>
        1830 - 42 * x - 70 * bell((y - 10 - sin(x / 2)) / 2.5, x / 14) + 6 * hills(20 * x, 20 * y),
    },
    model: {
      ...flooded(20_000, 1400, washed([1, 0.2], [5000, 300])),
      sources: [stream(9.2, 10.8, 40)],
    },
  },
  lakes: {
    extent: { width: 20, height: 20, cellSize: 0.1 },
    maps: {
      topography: (x, y) =>
        2500 -
        50 * x -
        320 * bell((x - 4.5) / 2.5, (y - 6.5) / 2.5) -
        280 * bell((x - 5) / 2.5, (y - 14) / 2.2) +
        8 * hills(20 * x, 20 * y),
    },
    model: {
      ...flooded(10_000, 1800, washed([4, 0.5], [1500, 150])),
      sources: [stream(6, 7.2, 26), stream(13.2, 14.4, 20)],
    },
  },
  estuary: {
    extent: { width: 120, height: 260, cellSize: 1.25 },
    maps: {
      topography: (x, y) =>
        900 -
        1.6 * y -
        420 * bell((x - 58 - 10 * sin(y / 40)) / (18 + y / 8), 0) +
        40 * hills(2 * x, 2 * y),
    },
    model: {
      ...flooded(1e6, 600),
      time: { start: '0 My', end: '4 My', step: '0.005 My', firstStep: '0.00001 My' },
      lithologies: {
        gravel: washed([1500, 25], [9000, 4000]),
        sand: washed([1800, 60], [21_000, 11_000]),
        silt: washed([2400, 75], [28_000, 13_000]),
        clay: washed([3300, 200], [38_000, 24_000]),
      },
      substrate: { gravel: 0.3, sand: 0.4, silt: 0.2, clay: 0.1 },
      maxErosionRate: '8 m/My',
      sources: [
        {
          side: 'south',
          from: '50 km',
          to: '60 km',
          ...mixture(0.36, 0.18, 0.036, 0.018),
          discharge: '360 km3/My',
        },
        { side: 'east', from: '60 km', to: '80 km', ...mixture(0.95, 0.095, 9.5, 5) },
      ],
    },
  },
};

function esriAscii({ width, height, cellSize }, valueAt) {
  const centres = (length) =>
    Array.from({ length: length / cellSize }, (_, i) => (i + 0.5) * cellSize);
  const [xs, ys] = [centres(width), centres(height)];
  const rows = ys.toReversed().map((y) => xs.map((x) => valueAt(x, y).toFixed(3)).join(' '));
  const header = [`ncols ${xs.length}`, `nrows ${ys.length}`, 'xllcorner 0', 'yllcorner 0'];
  return [...header, `cellsize ${cellSize * 1e3}`, ...rows, ''].join('\n');
}

/** Writes a case into a new folder under `parent`. Undefined if there is none of that name. */
export function writeStandIn(name, parent) {
  if (!Object.hasOwn(STAND_INS, name)) return undefined;
  const { extent, maps, model } = STAND_INS[name];
  const folder = join(parent, name);
  mkdirSync(folder);
  for (const [map, valueAt] of Object.entries(maps)) {
    writeFileSync(join(folder, `${map}.asc`), esriAscii(extent, valueAt));
  }
  const file = join(folder, 'model.json');
  const common = { name, topography: 'topography.asc', substrate: { sand: 0.5, shale: 0.5 } };
  writeFileSync(file, JSON.stringify({ ...common, ...model }));
  return { file, standIn: true };
}
