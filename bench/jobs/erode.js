// Times the river problem that is shared with the peers, and answers as peers/rivers.py does.
import { defineModel } from '../../dist/simulators/surface/model/load.js';
import { Simulation } from '../../dist/simulators/surface/simulation.js';
import { definitionOf } from '../peers/river-problem.js';

export default async function erode({ problem, topography, solver }) {
  const model = await defineModel({ ...definitionOf(problem, topography), solver });
  const simulation = new Simulation(model, { threads: 1 });
  const start = simulation.elevation();
  const before = process.cpuUsage();
  simulation.runUntil();
  const { user, system } = process.cpuUsage(before);
  const volumes = simulation
    .elevation()
    .map((end, cell) => (end - start[cell]) * problem.cellSize ** 2);
  return {
    ...simulation.statistics,
    seconds: (user + system) / 1e6,
    land: volumes.filter((_, cell) => start[cell] >= 0),
    sea: volumes.filter((_, cell) => start[cell] < 0),
  };
}
