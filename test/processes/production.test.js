import { finish, gap, grid, imbalance, largest, start, still, years } from './models.js';

const LIGHT = { maxRate: '5 m/ky', lightRatio: 8, extinction: '0.05 1/m' };
const reef = (production, time, depths, more) => ({
  grid: grid(depths.length, 1),
  time,
  topography: Float64Array.from(depths, (depth) => -depth),
  lithologies: { reef: { ...still, production } },
  ...more,
});

test.each([700, 7, 1])(
  'a reef grows from 100 m to 50 m in the known time, in %d steps',
  async (steps) => {
    const simulation = await finish(reef(LIGHT, years(68910.85, steps), [100]));
    expect(Math.abs(simulation.elevation()[0] + 50)).toBeLessThan(0.15);
    const { produced, deposited, supplied } = simulation.massBalance().reef;
    expect([produced / deposited, supplied]).toEqual([expect.closeTo(1, 12), 0]);
  },
);

test.each([500, 10])(
  'under 1 m/ky of subsidence, columns below 73.506 m drown, in %d steps',
  async (steps) => {
    const simulation = await finish(
      reef(LIGHT, years(5e5, steps), [5, 73.3, 73.7, 200], { subsidence: '1 m/ky' }),
    );
    const depth = simulation.waterDepth();
    expect(Math.max(depth[0], depth[1])).toBeLessThan(0.25);
    expect(Math.min(depth[2], depth[3])).toBeGreaterThan(300);
  },
);

test.each([{}, { order: 2 }, { preset: 'gervais-masson' }, { preset: 'peton' }])(
  'nothing is built above the sea, with solver %j',
  async (solver) => {
    const simulation = await start(reef(LIGHT, years(2e5, 20), [30, 3, -2], { solver }));
    while (!simulation.done) {
      simulation.step();
      expect(Math.max(...simulation.elevation().subarray(0, 2))).toBeLessThanOrEqual(0);
    }
    expect(gap(simulation.elevation(), [0, 0, 2])).toBeLessThan(0.02);
  },
);

test('factories add, each with its own table, curve and map', async () => {
  const production = [
    {
      byDepth: [
        ['100 m', '2 m/My'],
        ['300 m', '2 m/My'],
        ['500 m', '0 m/My'],
      ],
      mapFactor: Float64Array.of(1, 3, 1, 1),
    },
    {
      pelagic: '1 m/My',
      timeFactor: {
        points: [
          ['0 My', 0],
          ['1 My', 2],
        ],
      },
    },
  ];
  const simulation = await finish(reef(production, years(1e6, 10), [50, 200, 4000, -10]));
  expect(gap(simulation.strata().thickness(), [3, 7, 1, 0])).toBeLessThan(1e-9);
});

test('a sloping table is followed along the way', async () => {
  const byDepth = [
    ['0 m', '0 m/ky'],
    ['100 m', '10 m/ky'],
  ];
  const simulation = await finish(reef({ byDepth }, years(2e4, 2), [80]));
  expect(-simulation.elevation()[0] / (80 * Math.exp(-2))).toBeCloseTo(1, 1);
});

test('clastics at the inhibiting rate halve production, from the first step', async () => {
  const simulation = await finish({
    ...reef(undefined, years(1e5, 4), [1000, 1000]),
    lithologies: {
      lime: { ...still, production: { pelagic: '40 m/My', inhibition: '10 m/My' } },
      mud: still,
    },
    substrate: { mud: 1 },
    sources: [{ side: 'west', rate: '10 m3/yr', composition: { mud: 1 } }],
  });
  expect(gap(simulation.strata().thickness({ lithology: 'lime' }), [2, 4])).toBeLessThan(1e-6);
});

test('what a platform makes is shed into the deep, and balances', async () => {
  const platform = (steps, solver) => ({
    grid: grid(20, 3, 500),
    time: years(2e5, steps),
    topography: (x) => (x < 5000 ? -5 : -400),
    subsidence: '0.1 m/ky',
    lithologies: { reef: { diffusivity: '5 m2/yr', production: LIGHT } },
    solver,
  });
  const simulation = await finish(platform(20));
  expect(simulation.strata().thickness()[12]).toBeGreaterThan(20);
  expect(Math.max(...simulation.elevation())).toBeLessThanOrEqual(0);
  expect(simulation.waterDepth()[3]).toBeLessThan(0.25);
  expect(simulation.statistics.rejectedSteps).toBe(0);
  expect(imbalance(simulation)).toBeLessThan(1e-12);
  const direct = await finish(platform(20, { linear: 'direct' }));
  expect(gap(direct.elevation(), simulation.elevation())).toBeLessThan(0.01);
  const fine = await finish(platform(200));
  expect(
    gap(fine.elevation(), simulation.elevation()) / largest(fine.strata().thickness()),
  ).toBeLessThan(0.05);
});

test.each([20, 200])(
  'a reef keeps up with the sinking of its own load, in %d steps',
  async (steps) => {
    const production = { maxRate: '1 m/ky', lightRatio: 8, extinction: '0.1 1/m' };
    const more = { subsidence: '150 m/My', flexure: { elasticThickness: '0 km' } };
    const strata = (await finish(reef(production, years(2e6, steps), [5], more))).strata();
    const { beds } = strata.well({ x: 500, y: 500 });
    const depths = beds.map(({ parts }) => parts.at(-1).environmentAtTop.waterDepth);
    // Net of its own sinking, it takes some 70 ky to rise through the first 5 m.
    expect(largest(depths.slice(steps / 10))).toBeLessThan(0.25);
    // Airy's column that is full to the sea.
    const full = (300 * 3300 + 5 * (3300 - 1030)) / (3300 - 2650);
    expect(Math.abs(strata.thickness()[0] / full - 1)).toBeLessThan(0.005);
  },
);

test.each([1, 2, 100])(
  'what grew before a falling sea left it stays, in %d steps',
  async (steps) => {
    const seaLevel = {
      points: [
        ['0 ky', '0 m'],
        ['100 ky', '-50 m'],
      ],
    };
    const simulation = await finish(
      reef({ pelagic: '0.5 m/ky' }, years(1e5, steps), [40], { seaLevel }),
    );
    expect(Math.abs(simulation.elevation()[0] + 20)).toBeLessThan(0.25);
  },
);

test('nothing grows in a dry hollow below sea level', async () => {
  const grown = async (initialDepth) => {
    const water = { chezy: '50 m^0.5/s', boundary: 'closed', initialDepth };
    const simulation = await finish(reef({ pelagic: '1 m/ky' }, years(1e4, 4), [20], { water }));
    return simulation.strata().thickness()[0];
  };
  expect([await grown('0 m'), await grown('20 m')]).toEqual([0, expect.closeTo(10, 6)]);
});

test('mud that also rains from above still inhibits', async () => {
  const simulation = await finish({
    ...reef(undefined, years(1e5, 4), [1000]),
    lithologies: {
      lime: { ...still, production: { pelagic: '40 m/My', inhibition: '10 m/My' } },
      mud: { ...still, production: { pelagic: '1e-6 m/My' } },
    },
    substrate: { mud: 1 },
    sources: [{ side: 'west', rate: '10 m3/yr', composition: { mud: 1 } }],
  });
  expect(simulation.strata().thickness({ lithology: 'lime' })[0]).toBeCloseTo(2, 5);
});
