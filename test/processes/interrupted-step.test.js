import { section, start } from './models.js';

test('a step that throws while its lag is measured leaves nothing behind', async () => {
  let callsLeft = Infinity;
  const failing = () => {
    if (--callsLeft === 0) throw new Error('no answer');
    return {};
  };
  const simulation = await start({
    ...section(100),
    time: { start: '0 yr', end: '100 ky', tolerance: '3 m' },
    processes: [failing],
  });
  simulation.runUntil('50 ky');
  const unbroken = simulation.fork();
  unbroken.step();

  // The first call is for the whole step, and the next ones for its parts.
  for (const call of [1, 2, 5]) {
    const broken = simulation.fork();
    callsLeft = call;
    expect(() => broken.step()).toThrow('no answer');
    broken.step();
    expect(broken.elevation()).toEqual(unbroken.elevation());
    expect(broken.statistics).toEqual(unbroken.statistics);
  }
});
