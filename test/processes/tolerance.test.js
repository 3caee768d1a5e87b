// What one long step would hide from `time.tolerance`. test/slow/tolerance.test.js measures its error.
import { Simulation } from '../../dist/index.js';
import { finish, gap, grid, imbalance, section, start, still, withRiver } from './models.js';

const adaptive = (end, tolerance) => ({ start: '0 yr', end: `${end} yr`, tolerance });
const cell = (more) => ({
  grid: grid(1, 1),
  time: adaptive(1e5, '1 cm'),
  topography: '-100 m',
  lithologies: { ash: still },
  ...more,
});

test('a brief event of a process is not stepped over', async () => {
  const eruption = ({ start }) => ({ supply: { ash: [start >= 41e3 && start < 42e3 ? 2e-3 : 0] } });
  const simulation = await finish(cell({ processes: [eruption] }));
  expect(Math.abs(simulation.elevation()[0] + 98)).toBeLessThan(0.03);
  expect(simulation.statistics.steps).toBeLessThan(80);
});

test('subsidence that follows the ground is seen, though nothing is laid', async () => {
  const rebound = ({ elevation }) => ({ subsidence: elevation.map((ground) => 2e-5 * ground) });
  const simulation = await finish(cell({ processes: [rebound] }));
  expect(Math.abs(simulation.elevation()[0] + 100 * Math.exp(-2))).toBeLessThan(0.5);
});

test('cycles of production are not stepped over', async () => {
  const timeFactor = { mean: 1, sinusoids: [{ period: '25 ky', amplitude: 1 }] };
  const lithologies = { ash: { ...still, production: { pelagic: '0.1 m/ky', timeFactor } } };
  expect((await finish(cell({ lithologies }))).statistics.steps).toBeGreaterThanOrEqual(16);
});

test('lagged slopes on flat ground do not pass as one step', async () => {
  const simulation = await finish({
    grid: grid(40, 1),
    time: adaptive(2e6, '1 m'),
    topography: '-500 m',
    slopeExponent: 2.3,
    solver: { slopes: 'lagged' },
    lithologies: { sand: { diffusivity: '0.5 km2/ky' } },
    sources: [{ side: 'west', rate: '2 km3/My' }],
  });
  expect(Math.abs(simulation.strata().thickness()[0] - 276)).toBeLessThan(3);
});

test.each(['routed', 'sequential', 'implicit'])(
  'measuring the lag of %s water leaves the step as it was',
  async (coupling) => {
    const define = (more) => {
      const definition = withRiver(section(100), coupling);
      return { ...definition, time: { ...definition.time, ...more } };
    };
    const [fixed, measured] = [await start(define()), await start(define({ tolerance: '1 km' }))];
    for (const simulation of [fixed, measured]) simulation.runUntil(4e4);
    expect(measured.time).toBe(fixed.time);
    expect(gap(measured.elevation(), fixed.elevation())).toBeLessThan(0.02);
    expect(gap(measured.waterDepth(), fixed.waterDepth())).toBeLessThan(0.02);
    expect(imbalance(measured)).toBeLessThan(1e-11);
    expect(measured.waterBalance().relativeError).toBeLessThan(1e-9);

    const resumed = Simulation.restore(measured.model, measured.snapshot());
    for (const simulation of [measured, resumed]) simulation.runUntil(6e4);
    for (const read of ['elevation', 'waterDepth', 'discharge'])
      expect(resumed[read]()).toEqual(measured[read]());
  },
);
