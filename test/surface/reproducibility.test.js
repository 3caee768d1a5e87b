import { Simulation } from '../../dist/index.js';
import { begin, bitsOf, finish, shelf } from './basins.js';

const EXTRAS = {
  smoothing: { adaptive: 0.03 },
  layers: [{ thickness: (x) => x / 4000, composition: { clay: 1 } }],
  outlets: [{ side: 'east', from: 0, to: 7000, rate: [900, 900] }],
};
const holed = (x, y) =>
  Math.hypot(x - 4000, y - 3000) < 900 ? NaN : 30 - 0.008 * x + Math.sin(y / 700);
const LINEAR = ['direct', 'ilu', 'bgs-ilu', 'bgs-lu', 'bgs-amg', 'schwarz'];

test.each([
  {},
  { order: 2 },
  { scheme: 'semi-implicit' },
  { preset: 'gervais-masson' },
  { linear: 'schwarz' },
])('1, 2 and 3 threads give the same bits with %j', async (solver) => {
  const basin = shelf({
    ...EXTRAS,
    nx: 66,
    ny: 34,
    dx: 160,
    dy: 220,
    step: 20,
    steps: 2,
    topography: holed,
  });
  const bits = [];
  for (const threads of [1, 2, 3]) {
    const simulation = await finish(basin, { solver }, { threads });
    expect(simulation.threads).toBe(threads);
    bits.push(bitsOf(simulation));
    simulation.dispose();
  }
  expect(bits.slice(1)).toEqual([bits[0], bits[0]]);
});

const small = shelf({
  ...EXTRAS,
  nx: 16,
  ny: 12,
  dx: 650,
  dy: 600,
  step: 1000,
  steps: 6,
  topography: holed,
});

test.each([
  ...[{}, { order: 2 }, { scheme: 'semi-implicit' }, { maxNewtonIterations: 2 }].map((solver) => ({
    solver,
  })),
  ...LINEAR.map((linear) => ({ solver: { linear } })),
  ...LINEAR.map((linear) => ({ solver: { linear, preset: 'gervais-masson' } })),
  { time: { tolerance: '0.5 m' } },
  { time: { firstStep: '400 yr' } },
])('a fork and a restored snapshot go on bit for bit with %j', async (changes) => {
  const unbroken = bitsOf(await finish(small, changes));
  const original = await begin(small, changes);
  const copies = [original.fork()];
  original.runUntil(3000);
  copies.push(original.fork(), Simulation.restore(original.model, original.snapshot()));
  for (const simulation of [original, ...copies]) {
    simulation.runUntil();
    expect(bitsOf(simulation)).toEqual(unbroken);
    expect(simulation.statistics).toEqual(original.statistics);
  }
});

test('forking at every step changes no bit on a grid of several tiles', async () => {
  const basin = shelf({
    ...EXTRAS,
    nx: 45,
    ny: 36,
    dx: 230,
    dy: 200,
    step: 500,
    topography: holed,
  });
  let simulation = await begin(basin);
  while (!simulation.done) {
    simulation.step();
    simulation = simulation.fork();
  }
  expect(bitsOf(simulation)).toEqual(bitsOf(await finish(basin)));
});

test('a fork outlives its parent and shares nothing with it', async () => {
  const parent = await begin(small);
  parent.step();
  const fork = parent.fork();
  parent.setForcing({ seaLevel: '40 m', sources: null });
  parent.runUntil();
  parent.dispose();
  fork.runUntil();
  expect(bitsOf(fork)).toEqual(bitsOf(await finish(small)));
});
