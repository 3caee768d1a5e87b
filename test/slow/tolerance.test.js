// The error of the time step with every process on, and what `time.tolerance` makes of it.
import { Simulation } from '../../dist/index.js';
import { everything, finish, gap, section, start, sum, withRiver } from '../processes/models.js';

/** The largest error of the ground in the first step and in every `stride`th after it. */
async function errorOfSteps(definition, stride) {
  const simulation = await start(definition, { threads: 1 });
  let worst = 0;
  for (let n = 0; !simulation.done; n++) {
    const saved = n % stride === 0 && simulation.snapshot();
    const { time, duration } = simulation.step();
    if (!saved) continue;
    const step = duration / 16;
    saved.numbers.nextStep = step;
    const { model } = simulation;
    const schedule = { ...model.time, end: time, step, tolerance: undefined };
    const fine = Simulation.restore({ ...model, time: schedule }, saved, { threads: 1 });
    fine.runUntil();
    worst = Math.max(worst, gap(fine.elevation(), simulation.elevation()));
    fine.dispose();
  }
  return { simulation, worst };
}

test.each(['routed', 'sequential'])(
  'with every process and a %s river, steps err by about the tolerance',
  async (coupling) => {
    const converged = (await finish(withRiver(section(2000), coupling))).elevation();
    let lastError = Infinity;
    for (const [tolerance, stride] of [
      [3, 1],
      [0.3, 4],
      [0.03, 16],
    ]) {
      const definition = withRiver(section(1), coupling);
      definition.time = { ...definition.time, step: undefined, tolerance: `${tolerance} m` };
      const { simulation, worst } = await errorOfSteps(definition, stride);
      expect(worst / tolerance).toBeGreaterThan(1 / 4);
      expect(worst / tolerance).toBeLessThan(2);
      const error = gap(simulation.elevation(), converged);
      expect(error).toBeLessThan(lastError / 2);
      lastError = error;
    }
  },
);

test.each([
  ['without slides', undefined, 0.56],
  ['with slides', [0.04, 0.025, 0.06], 0.65],
])('%s, the error on a map falls with the step', async (_, criticalSlopes, ratio) => {
  const maps = [];
  for (const steps of [80, 160, 320, 640, 1280]) {
    const definition = withRiver(everything(steps), 'routed');
    Object.values(definition.lithologies).forEach((lithology, n) => {
      lithology.criticalSlope = criticalSlopes?.[n];
    });
    maps.push((await finish(definition)).elevation());
  }
  const errors = maps
    .slice(1)
    .map((map, n) => sum(map.map((ground, cell) => Math.abs(ground - maps[n][cell]))));
  for (let n = 1; n < errors.length; n++) expect(errors[n] / errors[n - 1]).toBeLessThan(ratio);
});
