import { figure, inTurn } from '../harness/figures.js';
import { DIFFUSIVITIES, exactSolutions, poseProblem } from '../peers/diffusion-problem.js';
import { matchError, raceTables, rmsDifference } from '../peers/equal-error.js';
import { install, runPeer, VERSIONS } from '../peers/python.js';

async function race(bench, diffusivity) {
  const problem = poseProblem('linear', diffusivity, bench.quick);
  const exact = exactSolutions(problem);
  const peer = await runPeer('landlab', problem);
  peer.error = rmsDifference(peer.elevation, exact.grid);
  return { problem, exact, peer, ours: await matchError(bench, problem, exact.grid, peer.error) };
}

function continuumTable(races) {
  return {
    title: 'The same runs against the exact solution of the continuous problem, error in mm',
    columns: ['k (m²/yr)', 'The grid alone', 'Landlab', 'Clinoform'],
    rows: races.map(({ problem, exact, peer, ours }) => [
      figure(problem.diffusivity),
      ...[exact.grid, peer.elevation, ours?.elevation].map(
        (map) => map && figure(1e3 * rmsDifference(map, exact.continuum)),
      ),
    ]),
  };
}

async function adiTable(races) {
  const name = `fastscapelib ${VERSIONS.fastscapelib}`;
  if (!(await install('fastscapelib')))
    return { title: `${name} could not be installed`, rows: [] };
  return {
    title: `The ADI solver of ${name}, at Landlab's error`,
    columns: ['k (m²/yr)', 'Steps', 'Error (mm)', 'Time (s)', "Clinoform's time over this"],
    rows: await inTurn(races, async ({ problem, peer, ours }) => {
      const { steps } = await runPeer('fastscapelib', { ...problem, error: peer.error });
      const { error, seconds } = await runPeer('fastscapelib', { ...problem, steps });
      const ratio = ours && `${figure(ours.seconds / seconds)}×`;
      return [...[problem.diffusivity, steps, error * 1e3, seconds].map(figure), ratio];
    }),
  };
}

export default async function linearDiffusion(bench) {
  if (!(await install('landlab'))) return [{ title: 'Landlab could not be installed', rows: [] }];
  const races = await inTurn(DIFFUSIVITIES, (diffusivity) => race(bench, diffusivity));
  return [
    ...raceTables(`\`LinearDiffuser\` of Landlab ${VERSIONS.landlab}`, races),
    continuumTable(races),
    await adiTable(races),
  ];
}
