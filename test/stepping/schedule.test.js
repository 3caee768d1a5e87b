import { basin, begin, finish, largestGap, shelf, thrownBy, TIGHT } from '../surface/basins.js';

function stepsOf(simulation) {
  const steps = [];
  while (!simulation.done) steps.push(simulation.step());
  return steps;
}

const hill = basin({ topography: (x, y) => 40 * Math.cos(x / 2500) * Math.cos(y / 1900) });

describe('nominal steps', () => {
  test('grow from firstStep by 1.2 up to step, and the last lands on the end', async () => {
    const steps = stepsOf(await begin(hill, { time: { firstStep: '500 yr' } }));
    const expected = [500, 600, 720, 864, 1000, 1000, 316];
    expect(
      largestGap(
        steps.map(({ duration }) => duration),
        expected,
      ),
    ).toBeLessThan(1e-9);
    expect(steps.at(-1).time).toBe(5000);
  });

  test.each([3, 7, 49, 300])('leave no sliver when %d of them make the run', async (count) => {
    const steps = stepsOf(await begin(hill, { time: { step: `${5000 / count} yr` } }));
    expect(steps).toHaveLength(count);
    expect(steps.at(-1).time).toBe(5000);
  });

  test('run forward through ages', async () => {
    const time = { start: '5 ka', end: '0 ka', step: '2 ky' };
    const steps = stepsOf(await begin(hill, { time, seaLevel: '0 m' }));
    expect(steps.map((step) => step.time + 0)).toEqual([-3000, -1000, 0]);
  });

  test('add up to the statistics', async () => {
    const simulation = await begin(shelf());
    const steps = stepsOf(simulation);
    for (const name of ['newtonIterations', 'linearIterations']) {
      expect(simulation.statistics[name]).toBeGreaterThan(0);
      expect(simulation.statistics[name]).toBe(
        steps.reduce((total, step) => total + step[name], 0),
      );
    }
  });
});

describe.each([1, 2])('time.tolerance at order %d', (order) => {
  const adaptive = (tolerance, changes) => ({
    time: { step: undefined, tolerance },
    solver: { order },
    ...changes,
  });

  test.each([
    ['a hill', hill],
    ['a shelf', shelf()],
  ])('brings the error on %s down with it', async (_, model) => {
    const time = { step: `${(model.step * model.steps) / 600} yr` };
    const exact = (await finish(model, { time, solver: { ...TIGHT, order: 2 } })).elevation();
    let last = { error: Infinity, steps: 0 };
    for (const tolerance of ['1 m', '0.1 m', '0.01 m']) {
      const simulation = await finish(model, adaptive(tolerance));
      const found = {
        error: largestGap(simulation.elevation(), exact),
        steps: simulation.statistics.steps,
      };
      expect(found.error).toBeLessThan(last.error / 2);
      expect(found.error).toBeLessThan(parseFloat(tolerance) * found.steps);
      expect(found.steps).toBeGreaterThan(last.steps);
      expect(simulation.massBalance().sand.relativeError).toBeLessThan(1e-8);
      last = found;
    }
  });

  test('lands on the break points of every kind of forcing', async () => {
    const bent = (time, unit) => [
      ['0 yr', `0 ${unit}`],
      [`${time} yr`, `3 ${unit}`],
      ['5000 yr', `1 ${unit}`],
    ];
    const dated = (time) => bent(time, 'mm/yr').map(([time, map]) => ({ time, map }));
    const forcing = {
      seaLevel: { points: bent(777, 'm') },
      subsidence: dated(1234),
      maxErosionRate: dated(2345),
      sources: [{ side: 'west', rate: { points: bent(3456, 'km3/My') } }],
      outlets: [{ side: 'east', rate: { points: bent(4567, 'km3/My') } }],
    };
    const times = stepsOf(await begin(hill, adaptive('2 m', forcing))).map(({ time }) => time);
    expect(times).toEqual(expect.arrayContaining([777, 1234, 2345, 3456, 4567, 5000]));
  });

  test('does not step over a cycle of a sea level given as a function', async () => {
    const model = shelf({
      step: 20_000,
      seaLevel: (time) => 15 * Math.sin((2 * Math.PI * time) / 25_000),
    });
    const fine = await finish(model, { time: { step: '100 yr' } });
    const simulation = await finish(model, adaptive('0.05 m'));
    expect(largestGap(simulation.elevation(), fine.elevation())).toBeLessThan(1);
  });

  test('keeps within time.step', async () => {
    const time = { step: '300 yr', tolerance: '50 m' };
    const steps = stepsOf(await begin(hill, { time, solver: { order } }));
    expect(Math.max(...steps.map(({ duration }) => duration))).toBeCloseTo(300, 6);
  });

  test('stops with an error at limits.steps', async () => {
    const simulation = await begin(hill, adaptive('1 mm', { limits: { steps: 10 } }));
    expect(thrownBy(() => simulation.runUntil())).toMatchObject({
      code: 'TOO_MANY_STEPS',
      message: expect.stringContaining('limits.steps'),
    });
    expect(simulation.statistics.steps).toBe(10);
  });
});
