import { figure, inTurn } from '../harness/figures.js';
import { DIFFUSIVITIES, poseProblem } from '../peers/diffusion-problem.js';
import { matchError, raceTables, rmsDifference } from '../peers/equal-error.js';
import { install, runPeer, VERSIONS } from '../peers/python.js';

const MOST_REFERENCE_STEPS = 2048;

/** Richardson's limit of two runs, the second with steps half as long. */
const extrapolate = (coarse, fine, order) =>
  fine.map((value, cell) => value + (value - coarse[cell]) / (2 ** order - 1));

/** Halves the step until the extrapolation corrects by under half the error to be measured. */
async function convergedAnswer(bench, problem, error) {
  const solver = { order: 2, tolerance: '1e-5 m' };
  const solve = async (steps) => (await bench.job('diffuse', { problem, steps, solver })).elevation;
  for (let steps = 16; steps <= MOST_REFERENCE_STEPS; steps *= 2) {
    const fine = await solve(steps);
    const limit = extrapolate(await solve(steps / 2), fine, 2);
    if (rmsDifference(limit, fine) < error / 2) return limit;
  }
  throw new Error(`no converged answer for k = ${problem.diffusivity}`);
}

async function race(bench, diffusivity) {
  const problem = poseProblem('submarine', diffusivity, bench.quick);
  const peer = await runPeer('landlab', { ...problem, stepShare: 1 });
  const halved = await runPeer('landlab', { ...problem, stepShare: 0.5 });
  const theirLimit = extrapolate(peer.elevation, halved.elevation, 1);
  peer.error = rmsDifference(peer.elevation, theirLimit);
  const ourLimit = await convergedAnswer(bench, problem, peer.error);
  const ours = await matchError(bench, problem, ourLimit, peer.error);
  return { problem, peer, ours, gap: rmsDifference(ourLimit, theirLimit) };
}

export default async function submarineDiffusion(bench) {
  if (!(await install('landlab'))) return [{ title: 'Landlab could not be installed', rows: [] }];
  const races = await inTurn(DIFFUSIVITIES, (diffusivity) => race(bench, diffusivity));
  return [
    ...raceTables(`\`SimpleSubmarineDiffuser\` of Landlab ${VERSIONS.landlab}`, races),
    {
      columns: ['k (m²/yr)', 'Difference between the two converged answers (mm)'],
      rows: races.map(({ problem, gap }) => [problem.diffusivity, gap * 1e3].map(figure)),
    },
  ];
}
