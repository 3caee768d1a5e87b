import { defineModel, Simulation } from '../../dist/index.js';

export const still = { diffusivity: '0 m2/yr' };
export const centre = { x: 500, y: 500 };
export const grid = (nx, ny, size = 1000) => ({
  cellSize: `${size} m`,
  width: `${nx * size} m`,
  height: `${ny * size} m`,
});
export const years = (end, steps) => ({
  start: '0 yr',
  end: `${end} yr`,
  step: `${end / steps} yr`,
});
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const largest = (values) =>
  values.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
export const gap = (a, b) => largest(a.map((value, n) => value - b[n]));
export const imbalance = (simulation) =>
  largest(Object.values(simulation.massBalance()).map(({ relativeError }) => relativeError));

export async function start(definition, options) {
  return new Simulation(await defineModel(definition), options);
}

export async function finish(definition, options) {
  const simulation = await start(definition, options);
  simulation.runUntil();
  return simulation;
}

/** One cell of 1 km² that is fed `metres` of solids in 10 My. */
export function column(lithologies, metres, steps, composition) {
  const [first] = Object.keys(lithologies);
  return {
    grid: grid(1, 1),
    time: years(1e7, steps),
    topography: '-3000 m',
    lithologies,
    substrate: { [first]: 1 },
    sources: [
      { side: 'west', rate: `${metres / 10} m3/yr`, composition: composition ?? { [first]: 1 } },
    ],
  };
}

/** A small margin with every process on. */
export function everything(steps, { nx = 24, ny = 5, ...more } = {}) {
  return {
    grid: grid(nx, ny),
    time: years(4e5, steps),
    topography: (x, y) => 40 - 0.012 * x + 5 * Math.sin(y / 900),
    subsidence: '100 m/My',
    seaLevel: { sinusoids: [{ period: '400 ky', amplitude: '20 m' }] },
    lithologies: {
      sand: {
        diffusivity: { continental: '2000 m2/yr', marine: '10 m2/yr' },
        shoreface: { diffusivity: '200 m2/yr', waveBase: '20 m' },
        porosity: 'sand',
        criticalSlope: { continental: '30 deg', marine: 0.02 },
      },
      mud: {
        diffusivity: {
          continental: '4000 m2/yr',
          marine: [
            ['0 m', '500 m2/yr'],
            ['60 m', '40 m2/yr'],
          ],
        },
        porosity: { surface: 0.6, compressibility: '0.1 1/MPa' },
        criticalSlope: 0.014,
        erodibility: 2,
      },
      lime: {
        diffusivity: '10 m2/yr',
        porosity: 'limestone',
        criticalSlope: 0.03,
        production: [
          { maxRate: '0.4 m/ky', lightRatio: 8, extinction: '0.08 1/m', inhibition: '100 m/My' },
          { pelagic: '10 m/My' },
        ],
      },
    },
    substrate: [
      { thickness: '3 m', composition: { mud: 1 } },
      { composition: { sand: 0.6, mud: 0.4 } },
    ],
    maxErosionRate: '30 m/My',
    erodibility: { deposits: { continental: 5, marine: 2 } },
    shorelineSmoothing: '2 m',
    flexure: { elasticThickness: '2 km' },
    sources: [{ side: 'west', to: '2 km', rate: '6 km3/My', composition: { sand: 0.4, mud: 0.6 } }],
    outlets: [{ side: 'east', rate: '0.05 km3/My' }],
    processes: [({ elevation }) => ({ subsidence: elevation.map((ground) => -2e-7 * ground) })],
    ...more,
  };
}

export function withRiver(definition, coupling) {
  definition.water = { chezy: '50 m^0.5/s', coupling };
  definition.sources[0].discharge = '20 m3/s';
  for (const name of ['sand', 'mud']) {
    definition.lithologies[name].waterDiffusivity = {
      continental: '2e5 m^0.5/yr',
      marine: '1e3 m^0.5/yr',
    };
  }
  return definition;
}

/** One row of the same margin. */
export const section = (steps) =>
  everything(steps, {
    ny: 1,
    sources: [{ side: 'west', rate: '1.2 km3/My', composition: { sand: 0.4, mud: 0.6 } }],
  });
