// Clinoform's cheapest way to an error no larger than a peer's.
import { figure, sum, target, targets } from '../harness/figures.js';

const MOST_STEPS = 1024;

export const rmsDifference = (a, b) =>
  Math.sqrt(sum(a.map((value, cell) => (value - b[cell]) ** 2)) / a.length);

/** Closes in on the fewest steps that are enough, guessing from the order of the scheme. */
async function fewestSteps(solve, order, allowed, firstGuess) {
  let tooFew = 0;
  let enough;
  for (let steps = firstGuess; ;) {
    const run = await solve(order, steps);
    if (run.error <= allowed) enough = run;
    else tooFew = steps;
    const most = enough ? enough.steps - 1 : MOST_STEPS;
    if (tooFew >= most) return enough;
    const guess = Math.ceil(steps * (run.error / allowed) ** (1 / order));
    // Growth by a fixed share ends the search even where the error has stopped falling.
    const least = enough ? tooFew + 1 : Math.ceil(1.05 * tooFew);
    steps = Math.min(Math.max(guess, least), most);
  }
}

/** The faster of the two orders at its fewest steps; undefined if the error is out of reach. */
export async function matchError(bench, problem, reference, allowed) {
  const solve = async (order, steps) => {
    const run = await bench.job('diffuse', { problem, steps, solver: { order } });
    return { ...run, order, error: rmsDifference(run.elevation, reference) };
  };
  const second = await fewestSteps(solve, 2, allowed, 8);
  if (!second) return undefined;
  // A second-order step is two solves, so backward Euler cannot win with more steps than this.
  const breakEven = 2 * second.steps;
  if ((await solve(1, breakEven)).error > allowed) return second;
  const first = await fewestSteps(solve, 1, allowed, breakEven);
  return first.seconds < second.seconds ? first : second;
}

/** The figures and verdicts of races, each `{ problem, peer, ours }`. */
export function raceTables(name, races) {
  const { cells, cellSize, span } = races[0].problem;
  const work = ({ steps, error, seconds }) => [steps, error * 1e3, seconds].map(figure);
  const headings = ['Error (mm)', 'Time (s)'];
  return [
    {
      title: `${name}, ${cells}² cells of ${cellSize / 1e3} km, ${span / 1e3} ky`,
      columns: ['k (m²/yr)', 'Landlab steps', ...headings, 'Clinoform steps', ...headings, 'Order'],
      rows: races.map(({ problem, peer, ours }) => [
        figure(problem.diffusivity),
        ...work(peer),
        ...(ours ? [...work(ours), ours.order] : [`over ${MOST_STEPS}`]),
      ]),
    },
    targets(
      ...races.map(({ problem: { diffusivity }, peer, ours }) =>
        target(
          `Landlab's time over Clinoform's, k = ${figure(diffusivity)}`,
          ours ? peer.seconds / ours.seconds : 0,
          ...(diffusivity >= 3000 ? ['at least', 10] : ['over', 1]),
          '×',
        ),
      ),
    ),
  ];
}
