// Routed water along the sea bed, and the deltas and fans that it builds.
import { run } from '../../dist/index.js';
import { largestGap } from '../surface/basins.js';
import { complete, spring, start, sum, YEAR } from './rivers.js';
import { at, canyon, centres, routed } from './routing.js';

const sand = (continental, marine) => ({
  sand: { diffusivity: '0.1 m2/yr', waterDiffusivity: { continental, marine } },
});

describe('a source at the head of a canyon, on the submerged edge,', () => {
  const model = (water) => ({
    grid: { cellSize: '1 km', width: '12 km', height: '5 km' },
    time: { start: '10 ka', end: '0 ka', step: '500 yr' },
    topography: (x, y) => -1000 - 0.02 * x - (y === 2500 ? 100 : 0),
    water: { referenceDischarge: '1 m2/s', ...water },
    lithologies: sand('30 km2/ky', '30 km2/ky'),
    maxErosionRate: '0 m/My',
    sources: [{ ...at(500, 2500), rate: '20 km3/My', discharge: '100 m3/s' }],
  });

  test('flows down all of it, and takes its sand to the foot', async () => {
    const simulation = await complete(model());
    const discharge = simulation.discharge().slice(24, 34);
    expect(largestGap(discharge, Array(10).fill(100 * YEAR))).toBeLessThan(YEAR);
    const thickness = simulation.strata().thickness();
    expect(sum(thickness.slice(32, 36)) / sum(thickness)).toBeGreaterThan(0.95);
    expect(simulation.model.notes).toEqual([]);
  });

  test('gets a note if its water is not routed', async () => {
    const { model: solved } = await start(model({ chezy: '50 m^0.5/s' }));
    expect(solved.notes).toEqual([expect.stringMatching(/sources.0 .* submerged edge.*routed/)]);
  });
});

test.each([0, 0.3, 1])('a plume of %d leaves the rest to cross a ponded basin', async (plume) => {
  const heights = [20, 10, -100, -500, -600, -400, -900, -1000];
  const simulation = await complete(
    routed({
      nx: heights.length,
      topography: Float64Array.from(heights),
      water: { plume, rain: '1 m/yr' },
      sources: [spring({ side: 'west' }, 1e9), spring(at(6500, 500), 1e8)],
    }),
  );
  // Rain on the sea stays at its surface, and a source under water stays on its bed.
  const river = (1 - plume) * 1.002e9;
  const exact = [1.001e9, 1.002e9, ...Array(4).fill(river), ...Array(2).fill(river + 1e8)];
  expect(largestGap(simulation.discharge(), exact)).toBeLessThan(1e3);
  expect([...simulation.waterDepth().slice(2)]).toEqual(heights.slice(2).map((z) => -z));
  expect(simulation.waterBalance().left / 3000 / 1.108e9).toBeCloseTo(1, 6);
});

test('a sea whose whole edge has sources still drains', async () => {
  const simulation = await complete(
    routed({ nx: 3, topography: (x) => 15 - 0.01 * x, sources: [spring({ side: 'east' }, 1e9)] }),
  );
  expect(simulation.waterBalance().left).toBeCloseTo(3e12, -1);
  expect(simulation.discharge()[2]).toBeCloseTo(1e9, 0);
});

async function shareOnFloor(settings) {
  const { definition, isFloor } = canyon(settings);
  const simulation = await complete(definition);
  const thickness = simulation.strata().thickness();
  const floor = centres(simulation.model.grid).filter(isFloor);
  expect(simulation.statistics.rejectedSteps).toBe(0);
  return sum(floor.map(({ cell }) => thickness[cell])) / sum(thickness);
}

test.each([0, 22.5, 45])('a canyon at %d° to the grid feeds a fan', async (degrees) => {
  expect(await shareOnFloor({ angle: (degrees * Math.PI) / 180 })).toBeGreaterThan(0.85);
});

test('it feeds none if all the river stays at the surface', async () => {
  expect(await shareOnFloor({ water: { plume: 1 } })).toBeLessThan(0.1);
});

test('a delta on a flat floor is a circle', async () => {
  const simulation = await complete({
    grid: { cellSize: '1 km', width: '61 km', height: '61 km' },
    time: { start: '0 ky', end: '30 ky', step: '1 ky' },
    topography: '-20 m',
    water: { referenceDischarge: '1 m2/s' },
    lithologies: sand('3000 km2/ky', '5 km2/ky'),
    shorelineSmoothing: '3 m',
    sources: [{ ...at(30500, 30500), rate: '1 km3/ky', discharge: '1000 m3/s' }],
  });
  const thickness = simulation.strata().thickness();
  const polar = centres(simulation.model.grid).map(({ cell, x, y }) => ({
    weight: thickness[cell] * Math.hypot(x - 30500, y - 30500),
    angle: Math.atan2(y - 30500, x - 30500),
  }));
  const fourfold = sum(polar.map(({ weight, angle }) => weight * Math.cos(4 * angle)));
  expect(Math.abs(fourfold) / sum(polar.map(({ weight }) => weight))).toBeLessThan(0.02);
});

describe('a delta fed from the middle of one side', () => {
  const [nx, ny] = [20, 12];
  /** The largest difference between mirror cells at the end, from a tilt of 2 µm across the map. */
  async function grow(water) {
    const result = await run({
      grid: { cellSize: '5 km', width: '100 km', height: '60 km' },
      time: { start: '800 ka', end: '0 ka', step: '5 ky' },
      topography: (x, y) => -100 + (1e-6 * y) / 30e3,
      water: { referenceDischarge: '1 m2/s', ...water },
      lithologies: { sand: { ...sand('1000 km2/ky', '3 km2/ky').sand, diffusivity: '10 m2/yr' } },
      sources: [
        { side: 'west', from: '25 km', to: '35 km', rate: '600 km3/My', discharge: '2000 m3/s' },
      ],
      solver: { tolerance: '1e-9 m' },
    });
    const ground = result.strata.surface;
    const mirrored = ground.map(
      (_, cell) => ground[(ny - 1 - Math.floor(cell / nx)) * nx + (cell % nx)],
    );
    return { gap: largestGap(ground, mirrored), notes: result.notes };
  }

  test('stays symmetric with routed water', async () => {
    const { gap, notes } = await grow({});
    expect(gap).toBeLessThan(1e-4);
    expect(notes).toEqual([]);
  });

  test('goes lopsided with sequential water, and the run says so', async () => {
    const { gap, notes } = await grow({ chezy: '50 m^0.5/s' });
    expect(gap).toBeGreaterThan(10);
    expect(notes).toContainEqual(expect.stringContaining('a delta front can be unstable'));
  });
});

describe('when the coast leaves the map', () => {
  const shelf = (changes) => ({
    grid: { cellSize: '1 km', width: '20 km', height: '9 km' },
    time: { start: '0 ky', end: '20 ky', step: '1 ky' },
    topography: (x) => 20 - 0.003 * x,
    water: { referenceDischarge: '1 m2/s' },
    lithologies: sand('300 km2/ky', '5 km2/ky'),
    shorelineSmoothing: '3 m',
    sources: [
      { side: 'west', from: '4 km', to: '5 km', rate: '0.01 km3/ky', discharge: '100 m3/s' },
    ],
    ...changes,
  });
  const seaLevel = {
    points: [
      ['0 ky', '0 m'],
      ['20 ky', '-100 m'],
    ],
  };

  test.each([
    ['at a lowstand', { seaLevel }],
    [
      'as the basin fills',
      { topography: '-0.5 m', lithologies: { sand: { diffusivity: '100 km2/ky' } } },
    ],
  ])('%s, the river runs off the edge that was sea', async (_, changes) => {
    const result = await run(shelf(changes));
    const ground = result.elevation.at(-1);
    const edge = centres(result.grid).filter(({ x, y }) => Math.min(x, 20e3 - x, y, 9e3 - y) < 1e3);
    expect(Math.min(...edge.map(({ cell }) => ground[cell]))).toBeGreaterThan(
      result.seaLevel.at(-1),
    );
    expect(Math.max(...result.waterDepth())).toBeLessThan(3);
    const { supplied, left, relativeError } = result.waterBalance;
    expect(left / supplied).toBeCloseTo(1, 3);
    expect(relativeError).toBeLessThan(1e-10);
    expect(result.notes.join()).not.toMatch(/no way out/);
  });

  test('water that Newton solves for runs off that edge too', async () => {
    const water = { referenceDischarge: '1 m2/s', chezy: '50 m^0.5/s', coupling: 'sequential' };
    const solved = await run(shelf({ seaLevel, water }));
    expect(Math.max(...solved.waterDepth())).toBeLessThan(3);
    expect(solved.waterBalance.left / solved.waterBalance.supplied).toBeCloseTo(1, 3);
    expect(solved.statistics.rejectedSteps).toBe(0);
  });

  test('water that only the walls hold gets a note, though some evaporates', async () => {
    const water = { referenceDischarge: '1 m2/s', evaporation: '0.1 m/yr' };
    const { notes } = await run(shelf({ topography: (x) => 100 - 0.003 * x, water }));
    expect(notes).toEqual([expect.stringMatching(/no way out, and stood up to 3\d\d km above/)]);
  });
});
