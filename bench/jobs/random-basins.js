// Runs the basins of a range of seeds, and counts the solver's work in each.
import { defineModel, Simulation } from '../../dist/index.js';
import { drawBasin } from '../harness/random-basins.js';

export default async function runBasins({ first, last }) {
  const runs = [];
  for (let seed = first; seed <= last; seed++) {
    const definition = drawBasin(seed);
    const simulation = new Simulation(await defineModel(definition), { threads: 1 });
    let failure;
    try {
      simulation.runUntil();
    } catch (error) {
      failure = error.message;
    }
    const { rejectedSteps, newtonIterations } = simulation.statistics;
    runs.push({ seed, rivers: 'water' in definition, rejectedSteps, newtonIterations, failure });
    simulation.dispose();
  }
  return runs;
}
