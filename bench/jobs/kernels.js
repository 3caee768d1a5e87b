// Times single kernel calls, on the guess that each step starts from.
import { Simulation } from '../../dist/simulators/surface/simulation.js';
import { median } from '../harness/figures.js';
import { interceptKernels, loadCase, secondsOf } from '../harness/simulation.js';

const LINEAR_ITERATIONS = 5;

/** The difference between a long solve and a short one leaves out the assembly. */
function timeLinearIteration(kernel) {
  const solve = (most) => {
    let iterations;
    const seconds = secondsOf(() => ({ iterations } = kernel.solveReduced(0, most)));
    return { iterations, seconds };
  };
  const [long, short] = [solve(1 + LINEAR_ITERATIONS), solve(1)];
  return (long.seconds - short.seconds) / (long.iterations - short.iterations);
}

export default async function kernels(input) {
  const samples = [];
  let armed = false;
  interceptKernels((kernel, name, args) => {
    if (armed && name === 'relax') {
      armed = false;
      samples.push({
        evaluate: secondsOf(() => kernel.evaluate()),
        // With nothing negligible, no cell is passed over.
        sweep: secondsOf(() => kernel.sweep(0)),
        linearIteration: timeLinearIteration(kernel),
      });
    }
    return kernel[name](...args);
  });
  const simulation = new Simulation(await loadCase(input), { threads: 1 });
  // The first step allocates the work arrays.
  simulation.step();
  while (!simulation.done) {
    armed = true;
    simulation.step();
  }
  const medians = Object.keys(samples[0]).map((key) => [key, median(samples.map((s) => s[key]))]);
  return { cells: simulation.statistics.cells, seconds: Object.fromEntries(medians) };
}
