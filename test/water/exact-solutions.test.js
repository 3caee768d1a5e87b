import { largestGap, mapOf, ordersOf } from '../surface/basins.js';
import { spreadOnCone } from './cone.js';
import { complete, faultsOf, REAL_CHEZY, REGIMES, rigid, spring, start, sum } from './rivers.js';

test("the p-Laplacian converges to Barenblatt's solution", async () => {
  const p = 2.5;
  const exactAt = (t) => (x, y) => {
    const s = t ** (-1 / (3 * p - 4));
    const fall = ((p - 2) / p) * (3 * p - 4) ** (-1 / (p - 1));
    const core = 1 - fall * (Math.hypot(x - 8, y - 8) * s) ** (p / (p - 1));
    return s * s * Math.max(core, 0) ** ((p - 1) / (p - 2));
  };
  const errors = [];
  for (const n of [20, 40, 80]) {
    const simulation = await complete({
      grid: { cellSize: `${16 / n} m`, width: '16 m', height: '16 m' },
      time: { start: '1 yr', end: '2 yr', step: `${80 / n ** 2} yr` },
      topography: exactAt(1),
      slopeExponent: p,
      solver: { slopes: 'lagged' },
      lithologies: { sand: { diffusivity: '1 m2/yr' } },
    });
    errors.push(largestGap(simulation.elevation(), mapOf(simulation.model.grid, exactAt(2))));
  }
  // An independent implementation of the scheme makes these errors.
  expect(errors.map((error) => error.toExponential(1))).toEqual(['1.5e-2', '4.5e-3', '1.3e-3']);
  for (const order of ordersOf(errors)) expect(order).toBeGreaterThan(1.7);
});

describe.each(REGIMES)('with $coupling water at $magnitudes magnitudes', ({ coupling, chezy }) => {
  const [nx, dx, slope] = [30, 1000, 0.01];
  const normalDepth = 2;
  const q = chezy * Math.sqrt(slope) * normalDepth ** 1.5;
  const river = ({ top, water, ...changes }) =>
    rigid({
      ...{ nx, dx, chezy, step: 1e5, steps: 40 },
      topography: (x) => top - slope * x,
      water: { coupling, ...water },
      sources: [spring({ side: 'west' }, q * dx)],
      ...changes,
    });
  const onLand = { top: 500, water: { open: [{ side: 'east' }] } };

  /** The sediment flux per width past a cell's western edge, over the last step. */
  async function fluxPast(cell, waterDiffusivity, setting) {
    const lithologies = { rock: { diffusivity: '0 m2/yr', waterDiffusivity } };
    const simulation = await start(river({ ...setting, lithologies }));
    simulation.runUntil(39e5);
    const beyond = () => sum(simulation.strata().thickness().subarray(cell));
    const [before, ground] = [beyond(), simulation.elevation()];
    const { duration } = simulation.step();
    const change = sum(simulation.elevation().map((z, at) => (at < cell ? 0 : z - ground[at])));
    expect((beyond() - before) / change).toBeCloseTo(1, 2);
    return { flux: (change * dx) / duration, depth: simulation.waterDepth()[cell] };
  }
  // So weak that the bed keeps its slope.
  const D = 1e-3;
  const K = `${(D * chezy) / q} m^0.5/yr`;

  test('a river finds its normal depth from a dry start', async () => {
    const simulation = await start(river(onLand));
    expect(faultsOf(simulation)).toEqual([]);
    expect(largestGap(simulation.waterDepth(), Array(nx).fill(normalDepth))).toBeLessThan(1e-3);
    const shares = simulation.discharge().map((flow) => flow / (q * dx));
    expect(largestGap(shares, Array(nx).fill(1))).toBeLessThan(1e-4);
  });

  test('a river carries (K / chezy) × discharge × slope', async () => {
    const { flux } = await fluxPast(15, K, onLand);
    expect(flux / (D * slope)).toBeCloseTo(1, 3);
  });

  test('it carries the same in deep water, where the surface is flatter than the floor', async () => {
    const { flux, depth } = await fluxPast(26, K, { top: 20 });
    expect(q / (chezy * depth ** 1.5)).toBeLessThan(Math.sqrt(1e-6));
    expect(flux / (D * slope)).toBeCloseTo(1, 3);
  });

  test('a diffusivity at a reference discharge grows in step with the discharge', async () => {
    const water = { ...onLand.water, referenceDischarge: `${q / 4} m2/yr` };
    const { flux } = await fluxPast(15, `${D} m2/yr`, { ...onLand, water });
    expect(flux / (4 * D * slope)).toBeCloseTo(1, 3);
  });

  test('a bowl fills to its spill point, and then passes its inflow on', async () => {
    const [n, spill] = [9, 20];
    const topography = mapOf({ nx: n + 3, ny: n, dx, dy: dx }, (x, y) => {
      const bowl = 5 + ((x - 4500) ** 2 + (y - 4500) ** 2) / 1e6;
      if (x < n * dx) return bowl - 1.5;
      return y === 4500 ? spill - (x - 9500) / 200 : 60;
    });
    const lake = [...topography.keys()].filter(
      (cell) => cell % (n + 3) < n && topography[cell] < spill,
    );
    const capacity = sum(lake.map((cell) => spill - topography[cell])) * dx * dx;
    // It leaves the notch a few decimetres deep, and fills the bowl in ten steps.
    const inflow = chezy * dx * Math.sqrt(0.005) * 0.05 ** 1.5;
    const step = capacity / inflow / 10;
    const simulation = await start(
      rigid({
        ...{ nx: n + 3, ny: n, dx, chezy, step, steps: 30, topography },
        water: { coupling, open: [{ side: 'east' }] },
        sources: [spring({ at: { x: '4500 m', y: '4500 m' } }, inflow)],
      }),
    );
    const levels = () => lake.map((cell) => topography[cell] + simulation.waterDepth()[cell]);

    simulation.runUntil(9 * step);
    expect(simulation.waterBalance().left / capacity).toBeLessThan(1e-14);
    expect(Math.abs(simulation.waterBalance().stored / (0.9 * capacity) - 1)).toBeLessThan(1e-8);
    expect(Math.min(...levels())).toBeLessThan(spill);

    simulation.runUntil(29 * step);
    const { left } = simulation.waterBalance();
    expect(faultsOf(simulation)).toEqual([]);
    expect((simulation.waterBalance().left - left) / (inflow * step)).toBeCloseTo(1, 3);
    expect(simulation.discharge()[4 * (n + 3) + n] / inflow).toBeCloseTo(1, 3);
    expect(Math.min(...levels())).toBeGreaterThan(spill);
    expect(Math.max(...levels())).toBeLessThan(spill + 0.5);
  });
});

test('rain on a plane gathers into a discharge that grows with distance', async () => {
  const simulation = await complete(
    rigid({
      ...{ nx: 3, ny: 20, step: 1000, steps: 2, chezy: REAL_CHEZY },
      topography: (x, y) => 100 - 0.002 * y,
      water: { rain: '1.5 m/yr', evaporation: '0.5 m/yr', open: [{ side: 'north' }] },
    }),
  );
  const shares = simulation
    .discharge()
    .map((flow, cell) => flow / (1e6 * (Math.floor(cell / 3) + 1)));
  expect(largestGap(shares, Array(60).fill(1))).toBeLessThan(1e-6);
});

test('an inflow on a cone spreads evenly, and the bias of the grid falls with the cell size', async () => {
  const biases = [];
  for (const n of [11, 21, 41]) {
    const { least, most, depth } = await spreadOnCone(n, 100);
    expect(least).toBeLessThan(1);
    expect(most).toBeGreaterThan(1);
    biases.push(most / least - 1);
    const transposed = depth.map((_, cell) => depth[(cell % n) * n + Math.floor(cell / n)]);
    expect(largestGap(depth, transposed)).toBeLessThan(1e-6);
    expect(largestGap(depth, depth.toReversed())).toBeLessThan(1e-6);
  }
  // The figures of docs/solved-water.md.
  expect(biases.map((bias) => Math.round(100 * bias))).toEqual([54, 29, 13]);
  for (const order of ordersOf(biases)) expect(order).toBeGreaterThan(0.85);
});
