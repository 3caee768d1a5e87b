import { finish, grid, imbalance, largest, start, years } from './models.js';

const MUD = { diffusivity: { continental: '10 km2/ky', marine: '0.03 km2/ky' }, porosity: 'shale' };
const AIRY = { elasticThickness: '0 km' };
const river = (rate, more) => [{ side: 'west', rate, ...more }];

const delta = (steps, more) => ({
  grid: grid(60, 1),
  time: years(2e6, steps),
  topography: '-100 m',
  subsidence: '50 m/My',
  flexure: { elasticThickness: '10 km', beyond: 'mirrored' },
  lithologies: { mud: MUD },
  sources: river('3 km3/My'),
  ...more,
});
const land = (simulation) =>
  simulation.elevation().filter((ground) => ground > simulation.seaLevel).length;

test.each([8, 20, 100])(
  'the shoreline of a delta that sinks is right in %d steps',
  async (steps) => {
    expect(Math.abs(land(await finish(delta(steps))) - 39)).toBeLessThanOrEqual(1);
  },
);

test.each([
  ['compaction alone', { flexure: undefined, sources: river('2 km3/My') }],
  ['Airy isostasy', { flexure: AIRY }],
  ['second order', { solver: { order: 2 } }],
  ['slides', { lithologies: { mud: { ...MUD, criticalSlope: 0.008 } } }],
  [
    'sand that compacts by stress',
    {
      lithologies: {
        mud: MUD,
        sand: {
          diffusivity: { continental: '4 km2/ky', marine: '0.003 km2/ky' },
          porosity: { surface: 0.4, compressibility: '0.05 1/MPa' },
        },
      },
      substrate: { mud: 1 },
      sources: river('3.5 km3/My', { composition: { mud: 0.5, sand: 0.5 } }),
    },
  ],
  [
    'a range that erodes and rebounds',
    {
      topography: (x) => (x < 15e3 ? 600 : -100),
      maxErosionRate: '300 m/My',
      flexure: { elasticThickness: '2 km', beyond: 'mirrored' },
      sources: undefined,
    },
  ],
  [
    'a river that stops and starts',
    {
      sources: river({
        points: [
          [0, 6],
          [0.5, 6],
          [0.501, 0],
          [1.5, 0],
          [1.501, 6],
          [2, 6],
        ].map(([time, rate]) => [`${time} My`, `${rate} km3/My`]),
      }),
    },
  ],
])('with %s, 20 steps put the shoreline where 400 do', async (_, more) => {
  const [long, short] = [await finish(delta(20, more)), await finish(delta(400, more))];
  expect(land(short)).toBeGreaterThan(10);
  expect(land(short)).toBeLessThan(60);
  expect(Math.abs(land(long) - land(short))).toBeLessThanOrEqual(2);
  expect(long.statistics.rejectedSteps).toBe(0);
  expect(imbalance(long)).toBeLessThan(1e-12);
});

test('the first step ends where its sediment was laid', async () => {
  const simulation = await start(delta(8));
  simulation.step();
  const sunk = largest(
    simulation
      .strata()
      .horizon(0)
      .map((base) => base + 112.5),
  );
  expect(sunk).toBeGreaterThan(10);
  expect(largest(simulation.steps().maps.settling[0])).toBeLessThan(0.05 * sunk);
});

test('a reef on an Airy crust stays at the sea, and does not oscillate', async () => {
  const production = { maxRate: '3 m/ky', lightRatio: 8, extinction: '0.1 1/m' };
  const simulation = await start({
    grid: grid(1, 1),
    time: years(2e6, 20),
    topography: '-5 m',
    subsidence: '60 m/My',
    flexure: AIRY,
    lithologies: { lime: { diffusivity: '0 m2/yr', porosity: 'micrite', production } },
  });
  while (!simulation.done) {
    simulation.step();
    expect(Math.abs(simulation.elevation()[0])).toBeLessThan(2);
  }
  expect(simulation.strata().thickness()[0]).toBeGreaterThan(200);
});

test('a ramp whose deeper reefs are near drowning settles in long steps', async () => {
  const production = { maxRate: '3 m/ky', lightRatio: 8, extinction: '0.1 1/m' };
  const ramp = (steps) =>
    delta(steps, {
      topography: (x) => -5 - 0.002 * x,
      subsidence: '60 m/My',
      flexure: AIRY,
      lithologies: { lime: { diffusivity: '1 m2/yr', porosity: 'micrite', production } },
      sources: undefined,
    });
  const platform = (simulation) => simulation.elevation().filter((ground) => ground > -5).length;
  const [long, short] = [await finish(ramp(8)), await finish(ramp(200))];
  expect(platform(short)).toBeGreaterThan(20);
  expect(Math.abs(platform(long) - platform(short))).toBeLessThanOrEqual(1);
  expect(long.statistics.rejectedSteps).toBe(0);
});

test('a run says when the ground settled far beyond what a step allowed for', async () => {
  expect((await finish(delta(8))).notes()).toEqual([]);
  // The slides of weak mud are previewed on the strong rock that it is about to cover.
  const simulation = await finish(
    delta(2, {
      topography: '-2000 m',
      flexure: AIRY,
      lithologies: { mud: { ...MUD, criticalSlope: 0.002 }, rock: { diffusivity: '0 m2/yr' } },
      substrate: { rock: 1 },
      sources: river('3 km3/My', { composition: { mud: 1 } }),
    }),
  );
  expect(simulation.notes()).toEqual([expect.stringMatching(/^time.step: in \d of 2 steps/)]);
});
