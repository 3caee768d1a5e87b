// Rivers that erode a range, against the peers: each code at the step that it needs for 5% error.
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

import { defineModel } from '../../dist/simulators/surface/model/load.js';
import { Simulation } from '../../dist/simulators/surface/simulation.js';
import { figure, inTurn, sum, target, targets } from '../harness/figures.js';
import { inProject } from '../harness/paths.js';
import { KeptRuns } from '../peers/kept-runs.js';
import { install, runPeer, VERSIONS } from '../peers/python.js';
import { definitionOf, poseProblem } from '../peers/river-problem.js';
import { converge, fewestSteps, relativeError } from '../peers/step-search.js';

// Each guess is of the erodibility on cells of 1 km.
const PEERS = [
  { name: 'Landlab', peer: 'landlab', eroder: 'ErosionDeposition', guess: 4e-5 },
  { name: 'Landlab', peer: 'landlab', eroder: 'SPACE', guess: 4e-5 },
  // Its deposits in the sea do not converge, so it is judged on land.
  { name: 'Badlands', peer: 'badlands', landOnly: true, guess: 2.1e-5 },
  { name: 'fastscapelib', peer: 'fastscapelib', guess: 2e-5 },
];
const LOOSE_TOLERANCE = '1 m';
const FIRST_STEPS = 16;
const MATCHING = { within: 0.03, tries: 6 };
// A timed run that differs by more from the kept one shows that the code has changed.
const OUTDATED = 0.01;

const wholeMap = ({ land, sea }) => Float64Array.from([...land, ...sea]);
const eroded = (volumes) => -sum(volumes.filter((volume) => volume < 0));
const keptRuns = (...names) =>
  new KeptRuns(inProject(`build-peers/river-erosion/${names.filter(Boolean).join('-')}`));
const recall = (kept, run, steps) => kept.get(`${steps}-steps`, () => run(steps));

/** Times `run(steps)` at the fewest steps that are enough. The search reads its runs from `kept`. */
async function measure(run, kept, { landOnly = false, firstSteps = FIRST_STEPS } = {}) {
  const judged = (result) => (landOnly ? Float64Array.from(result.land) : wholeMap(result));
  const solve = async (steps) => judged(await recall(kept, run, steps));
  const finest = await converge(solve, firstSteps);
  const [coarse, fine] = await inTurn([finest.steps / 2, finest.steps], (steps) =>
    recall(kept, run, steps),
  );
  const found = {
    finest,
    volume: eroded(wholeMap(fine)),
    lastChange: relativeError(wholeMap(coarse), wholeMap(fine)),
  };
  if (!finest.converged) return found;
  const steps = await fewestSteps(solve, finest);
  const timed = await run(steps);
  const drift = relativeError(judged(timed), await solve(steps));
  return {
    ...found,
    steps,
    drift,
    seconds: timed.seconds,
    error: relativeError(judged(timed), finest.converged),
  };
}

/** The same, with a new search if the kept runs are outdated. */
async function measureCurrent(run, kept, options) {
  const found = await measure(run, kept, options);
  if (found.drift <= OUTDATED || !found.finest.converged) return found;
  kept.clear();
  return measure(run, kept, options);
}

/** The erodibility at which a peer erodes `volume`, which grows about as its power of 0.8. */
async function matchVolume(run, guess, volume) {
  let erodibility = guess;
  for (let tries = 0; tries < MATCHING.tries; tries++) {
    const ratio = volume / eroded(wholeMap(await run(erodibility)));
    if (Math.abs(ratio - 1) <= MATCHING.within) return erodibility;
    erodibility = Number((erodibility * ratio ** (1 / 0.8)).toPrecision(3));
  }
  throw new Error(`no erodibility erodes ${figure(volume / 1e9)} km³`);
}

async function measurePeer({ name, peer, eroder, landOnly, guess }, problem, volume) {
  const kept = keptRuns(peer, VERSIONS[peer], eroder, problem.cells);
  const runWith = (steps, erodibility) =>
    runPeer(peer, { ...problem, eroder, steps, erodibility }, 'rivers.py');
  // With its step fixed, Badlands does not keep its explicit diffusion stable.
  const stableSteps = Math.ceil((8 * problem.diffusivity * problem.span) / problem.cellSize ** 2);
  const firstSteps = Math.max(FIRST_STEPS, peer === 'badlands' ? stableSteps : 0);
  const erodibility = await kept.get('erodibility', () =>
    matchVolume(
      (trial) => runWith(firstSteps, trial),
      guess * Math.sqrt(1e3 / problem.cellSize),
      volume,
    ),
  );
  const label = `${name} ${VERSIONS[peer]}${eroder ? `, ${eroder}` : ''}${landOnly ? ', on land' : ''}`;
  const found = await measureCurrent((steps) => runWith(steps, erodibility), kept, {
    landOnly,
    firstSteps,
  });
  return { ...found, name, label, erodibility };
}

async function measureClinoform(run, kept) {
  const ours = { ...(await measureCurrent(run, kept)), label: 'Clinoform' };
  if (!ours.steps) return [ours];
  const loose = await run(ours.steps, { tolerance: LOOSE_TOLERANCE });
  const label = `The same, \`solver.tolerance: ${LOOSE_TOLERANCE}\``;
  const error = relativeError(wholeMap(loose), ours.finest.converged);
  return [ours, { label, steps: ours.steps, seconds: loose.seconds, error }];
}

async function race(bench, cells, topography, peers) {
  const problem = poseProblem(cells);
  const model = await defineModel(definitionOf({ ...problem, steps: 1 }, topography));
  const groundFile = bench.scratchFile();
  writeFileSync(groundFile, new Simulation(model, { threads: 1 }).elevation());
  const run = (steps, solver = {}) =>
    bench.job('erode', { problem: { ...problem, steps }, topography, solver });
  const kept = keptRuns('clinoform', cells);
  const volume = eroded(wholeMap(await recall(kept, run, FIRST_STEPS)));
  const theirs = await inTurn(peers, (peer) =>
    measurePeer(peer, { ...problem, groundFile }, volume),
  );
  return { problem, theirs, ours: await measureClinoform(run, kept) };
}

function raceTable({ problem: { cells, cellSize, span }, ours, theirs }) {
  const row = ({ label, erodibility, volume, finest, lastChange, steps, error, seconds }) => [
    label,
    erodibility?.toExponential(2),
    ...(finest ? [volume / 1e9, finest.steps, 100 * lastChange].map(figure) : ['', '', '']),
    ...(steps ? [steps, 100 * error, seconds].map(figure) : ['does not converge']),
  ];
  return {
    title: `${cells}² cells of ${cellSize} m, ${span / 1e3} ky`,
    columns: [
      'Code',
      'K',
      'Eroded (km³)',
      'Most steps',
      'Last halving (%)',
      'Steps',
      'Error (%)',
      'CPU (s)',
    ],
    rows: [...ours, ...theirs].map(row),
  };
}

function verdicts({ problem, ours: [ours], theirs }) {
  return ['Landlab', 'Badlands'].map((name) => {
    const times = theirs.filter((run) => run.name === name && run.steps).map((run) => run.seconds);
    const ratio = times.length > 0 && ours.steps ? Math.min(...times) / ours.seconds : undefined;
    return target(
      `Best time of ${name} over Clinoform's, ${problem.cells}²`,
      ratio,
      'over',
      1,
      '×',
    );
  });
}

export default async function riverErosion(bench) {
  const range = bench.findCase('range');
  if (!range) return [{ title: 'The case `range` is absent', rows: [] }];
  const topography = join(dirname(range.file), 'topography.asc');
  const missing = [];
  for (const peer of new Set(PEERS.map(({ peer }) => peer))) {
    if (!(await install(peer))) missing.push(peer);
  }
  const peers = PEERS.filter(({ peer }) => !missing.includes(peer));
  const races = await inTurn(bench.quick ? [50] : [200, 400], (cells) =>
    race(bench, cells, topography, peers),
  );
  return [
    ...missing.map((peer) => ({ title: `\`${peer}\` could not be installed`, rows: [] })),
    ...races.map(raceTable),
    targets(...races.flatMap(verdicts)),
  ];
}
