// Models with water, in metres and years, shared by the tests of this folder.
import { defineModel, Simulation } from '../../dist/index.js';
import { definitionOf, gapBetween, largestGap, shelf } from '../surface/basins.js';

export const YEAR = 365.25 * 86400;
/** Chézy coefficients: 50 m^0.5/s, and the 20,000 km^0.5/My of Peton et al. (2020). */
export const REAL_CHEZY = 50 * YEAR;
export const PAPER_CHEZY = 0.02 * Math.sqrt(1000);

export const COUPLINGS = ['implicit', 'sequential'];
export const REGIMES = COUPLINGS.flatMap((coupling) => [
  { coupling, magnitudes: "the paper's", chezy: PAPER_CHEZY },
  { coupling, magnitudes: 'real', chezy: REAL_CHEZY },
]);

export const sum = (map) => map.reduce((total, value) => total + (value || 0), 0);

export async function start(definition, options) {
  return new Simulation(await defineModel(definition), options);
}

export async function complete(definition, options) {
  const simulation = await start(definition, options);
  simulation.runUntil();
  return simulation;
}

/** Water on ground that does not move, unless `changes` give the rock a diffusivity. */
export function rigid({ nx, ny = 1, dx = 1000, step, steps, chezy, water, ...changes }) {
  return {
    grid: { cellSize: `${dx} m`, width: `${nx * dx} m`, height: `${ny * dx} m` },
    time: { start: '0 yr', end: `${step * steps} yr`, step: `${step} yr` },
    lithologies: { rock: { diffusivity: '0 m2/yr' } },
    water: { chezy: `${chezy} m^0.5/yr`, ...water },
    ...changes,
  };
}

/** A source of clear water. */
export const spring = (place, discharge) => ({
  ...place,
  rate: '0 m3/yr',
  discharge: `${discharge} m3/yr`,
});

/** A shelf under a falling sea, with rain and a river that does about as much work as gravity. */
export function wetShelf({ coupling, chezy }, { basin, water, ...changes } = {}) {
  const dry = definitionOf(shelf({ steps: 4, ...basin }));
  const discharge = 2000 * chezy;
  const lithologies = Object.entries(dry.lithologies).map(([name, lithology], i) => [
    name,
    {
      ...lithology,
      waterDiffusivity: { continental: `${400 * (i + 1)} m2/yr`, marine: `${30 * (i + 1)} m2/yr` },
    },
  ]);
  return {
    ...dry,
    slopeExponent: 2.2,
    lithologies: Object.fromEntries(lithologies),
    sources: dry.sources.map((source) => ({ ...source, discharge: `${discharge} m3/yr` })),
    water: {
      chezy: `${chezy} m^0.5/yr`,
      coupling,
      rain: `${discharge / 1e8} m/yr`,
      referenceDischarge: `${discharge / 3000} m2/yr`,
      ...water,
    },
    ...changes,
  };
}

/** The largest difference in elevation, a lithology's thickness or the depth of water. */
export const wetGap = (a, b) =>
  Math.max(gapBetween(a, b), largestGap(a.waterDepth(), b.waterDepth()));

/** Steps to the end, and describes whatever must never happen on the way. */
export function faultsOf(simulation, { maySplit = false } = {}) {
  const faults = [];
  while (!simulation.done && faults.length === 0) {
    const { rejectedSteps } = simulation.step();
    const note = (fault) => faults.push(`step ${simulation.statistics.steps}: ${fault}`);
    const ground = simulation.elevation();
    if (rejectedSteps > 0 && !maySplit) note(`${rejectedSteps} rejected`);
    for (const name of ['waterDepth', 'discharge']) {
      const map = simulation[name]();
      const cell = map.findIndex((value, at) =>
        Number.isNaN(ground[at]) ? !Number.isNaN(value) : !(value >= 0 && value < Infinity),
      );
      if (cell >= 0) note(`${name} is ${map[cell]} in cell ${cell}`);
    }
    const balances = { ...simulation.massBalance(), water: simulation.waterBalance() };
    for (const [name, { relativeError }] of Object.entries(balances)) {
      if (!(relativeError < 1e-8)) note(`${name} is out of balance by ${relativeError}`);
    }
  }
  return faults;
}
