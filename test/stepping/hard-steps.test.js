import { ConvergenceError } from '../../dist/index.js';
import { continueToWholeStep } from '../../dist/numerics/continuation.js';
import { begin, bitsOf, finish, gapBetween, shelf, thrownBy } from '../surface/basins.js';
import { audit, breaches } from '../surface/equations.js';

const hard = shelf({ nx: 20, ny: 10, dx: 500, dy: 700, step: 10_000, steps: 3 });

describe('continuation', () => {
  test.each([
    [{ tolerance: '1e-7 m' }, 5],
    [{ tolerance: '1e-7 m', order: 2 }, 4],
    [{ preset: 'gervais-masson', relativeTolerance: 1e-9 }, 8],
  ])('gives the answer of the nominal steps with %j', async (solver, maxNewtonIterations) => {
    const starved = { ...solver, maxNewtonIterations };
    const stopped = await begin(hard, { solver: { ...starved, onFailure: 'stop' } });
    expect(thrownBy(() => stopped.runUntil()).code).toBe('NO_CONVERGENCE');

    const continued = await finish(hard, { solver: { ...starved, onFailure: 'continuation' } });
    const whole = await finish(hard, { solver: { tolerance: '1e-9 m', order: solver.order } });
    expect(continued.statistics).toMatchObject({ steps: 3, rejectedSteps: 0 });
    expect(gapBetween(continued, whole)).toBeLessThan(1e-5);
  });

  test('in pseudo-time gives that answer too, where Newton may take one iteration', async () => {
    const solver = { tolerance: '1e-7 m' };
    const continued = await finish(hard, { solver: { ...solver, maxNewtonIterations: 1 } });
    expect(continued.statistics).toMatchObject({ steps: 3, rejectedSteps: 0 });
    expect(gapBetween(continued, await finish(hard, { solver }))).toBeLessThan(1e-5);
  });

  test('splits a step that it cannot reach, counts that, and returns to the nominal times', async () => {
    // The default linear solver would take it whole, by pseudo-transient continuation.
    const changes = { solver: { tolerance: '1e-7 m', maxNewtonIterations: 2, linear: 'direct' } };
    const simulation = await begin(hard, changes);
    const reports = [];
    while (!simulation.done) reports.push(simulation.step());
    const [first] = reports;
    expect(first.rejectedSteps).toBeGreaterThan(0);
    expect(first.duration).toBe(hard.step / 2 ** first.rejectedSteps);
    expect(reports.map(({ time }) => time)).toEqual(expect.arrayContaining([1e4, 2e4, 3e4]));
    const rejectedSteps = reports.reduce((total, report) => total + report.rejectedSteps, 0);
    expect(simulation.statistics).toMatchObject({ steps: reports.length, rejectedSteps });
    expect(breaches(audit(hard, await begin(hard, changes)))).toEqual({});
  });

  test('advances from its last success, and ends on the whole step', () => {
    let reached = 0;
    const arrived = continueToWholeStep((share) => {
      expect(share).toBeGreaterThan(reached);
      if (share - reached > 0.2) return false;
      reached = share;
      return true;
    });
    expect({ arrived, reached }).toEqual({ arrived: true, reached: 1 });
  });

  test.each([0, 0.6, 0.999999])('gives up at a barrier at %d', (barrier) => {
    expect(continueToWholeStep((share) => share <= barrier)).toBe(false);
  });
});

test('the published solver halves a step that fails, then grows by 1.2', async () => {
  const changes = {
    solver: { preset: 'gervais-masson', relativeTolerance: 1e-9, maxNewtonIterations: 8 },
  };
  const simulation = await begin(hard, changes);
  let planned = hard.step;
  while (!simulation.done) {
    const tried = Math.min(planned, 30_000 - simulation.time);
    const { duration, rejectedSteps, newtonIterations } = simulation.step();
    expect(duration).toBeCloseTo(tried / 2 ** rejectedSteps, 6);
    expect(newtonIterations).toBeGreaterThan(rejectedSteps);
    planned = Math.min(1.2 * duration, hard.step);
  }
  expect(simulation.statistics.rejectedSteps).toBeGreaterThan(0);
  expect(breaches(audit(hard, await begin(hard, changes)))).toEqual({});
});

describe('a step that cannot converge', () => {
  // Nothing moves until a river arrives in the third step.
  const calm = shelf({ topography: () => -5, subsidence: undefined });
  const river = {
    at: { x: '6500 m', y: '2500 m' },
    composition: { sand: 1 },
    rate: (time) => (time > 4000 ? 1e5 : 0),
  };
  const changes = {
    sources: [river],
    solver: { maxNewtonIterations: 1, tolerance: '1e-9 m', onFailure: 'stop' },
  };

  test('gives its time, its worst cell and advice', async () => {
    const simulation = await begin(calm, changes);
    const error = thrownBy(() => simulation.runUntil());
    expect(error).toBeInstanceOf(ConvergenceError);
    expect(error).toMatchObject({ code: 'NO_CONVERGENCE', time: 4000 });
    const { column, row, x, y, residual } = error.cell;
    expect(Math.abs(column - 6) + Math.abs(row - 2)).toBeLessThanOrEqual(3);
    expect([x, y]).toEqual([1000 * column + 500, 1000 * row + 500]);
    expect(residual).toBeGreaterThan(1e-9);
    for (const part of ['4000 yr', `column ${column}`, `row ${row}`, 'time.step']) {
      expect(error.message).toContain(part);
    }
  });

  test('keeps the state, from which the run can go on', async () => {
    const simulation = await begin(calm, changes);
    simulation.runUntil(4000);
    const before = bitsOf(simulation);
    const untouched = simulation.fork();
    expect(() => simulation.step()).toThrow(ConvergenceError);
    expect(bitsOf(simulation)).toEqual(before);
    for (const each of [simulation, untouched]) {
      each.setForcing({ sources: null });
      each.runUntil();
    }
    expect(bitsOf(simulation)).toEqual(bitsOf(untouched));
  });
});
