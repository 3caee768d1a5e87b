import { defineModel } from '../../dist/index.js';
import {
  everything,
  finish,
  grid,
  imbalance,
  largest,
  start,
  sum,
  years,
} from '../processes/models.js';
import { PAPER_CHEZY, REAL_CHEZY, wetShelf } from '../water/rivers.js';
import { definitionOf, gapBetween, largestGap, ordersOf, shelf, TIGHT } from './basins.js';

const OPEN = [{ side: 'east', type: 'open' }];
const exported = (simulation) =>
  sum(Object.values(simulation.massBalance()).map((own) => own.exported));
const eastOf = (simulation, map) =>
  map.filter((_, cell) => (cell + 1) % simulation.model.grid.nx === 0);

/** 2 m²/yr onto a flat floor 30 km long. */
const floor = (changes, cells = 30) => ({
  grid: { cellSize: { x: `${30_000 / cells} m`, y: '1 km' }, width: '30 km', height: '1 km' },
  time: years(5e6, 100),
  topography: '-200 m',
  lithologies: { sand: { diffusivity: '200 m2/yr' } },
  sources: [{ side: 'west', rate: '2 km3/My' }],
  outlets: OPEN,
  ...changes,
});

test('a wedge grades to the open edge, which then passes on the whole supply', async () => {
  const simulation = await start(floor({ time: years(1e8, 20) }));
  simulation.runUntil(95e6);
  const before = exported(simulation);
  simulation.step();
  expect((exported(simulation) - before) / 1e10).toBeCloseTo(1, 6);
  const graded = simulation.elevation().map((_, cell) => -200 + 10 * (29 - cell));
  expect(largestGap(simulation.elevation(), graded)).toBeLessThan(1e-3);
  expect(simulation.elevation()[29]).toBe(-200);
  expect(simulation.massBalance().sand.eroded).toBe(0);
  expect(imbalance(simulation)).toBeLessThan(1e-12);
  expect(simulation.notes()).toEqual([]);
});

test('the outflow converges to the exact one as the step and the cells are halved', async () => {
  // The Fourier series of diffusion with a given flux at one end and a fixed level at the other.
  let kept = 0;
  for (let n = 0; n < 200; n++) {
    const wave = (n + 0.5) * Math.PI;
    const decay = (200 * wave ** 2) / 30_000 ** 2;
    kept += (((-1) ** n * 2) / wave / decay) * (1 - Math.exp(-decay * 5e6));
  }
  const errors = [];
  for (const cells of [15, 30, 60]) {
    const simulation = await finish(floor({ time: years(5e6, 4 * cells) }, cells));
    errors.push(Math.abs(exported(simulation) / (2000 * (5e6 - kept)) - 1));
  }
  expect(errors[2]).toBeLessThan(0.02);
  for (const order of ordersOf(errors)) expect(order).toBeGreaterThan(0.9);
});

test('nothing enters where the ground falls away from the edge', async () => {
  const tilted = { topography: (x) => -500 + 0.01 * x, sources: [], solver: TIGHT };
  const [open, closed] = [
    await finish(floor(tilted)),
    await finish(floor({ ...tilted, outlets: [] })),
  ];
  expect(exported(open)).toBe(0);
  expect(gapBetween(open, closed)).toBeLessThan(1e-6);
});

test('an even pelagic drape stays level as the basin subsides', async () => {
  const lithologies = { ooze: { diffusivity: '200 m2/yr', production: [{ pelagic: '10 m/My' }] } };
  const simulation = await finish(floor({ lithologies, sources: [], subsidence: '30 m/My' }));
  expect(largest(simulation.elevation().map((ground) => ground + 300))).toBeLessThan(1e-3);
});

test('slides run out through the edge, and leave a slope at its critical gradient', async () => {
  const lithologies = { sand: { diffusivity: '0 m2/yr', criticalSlope: 0.02 } };
  const simulation = await finish(floor({ grid: grid(8, 1), time: years(5e6, 10), lithologies }));
  const critical = simulation.elevation().map((_, cell) => -200 + 20 * (7 - cell));
  expect(largestGap(simulation.elevation(), critical)).toBeLessThan(0.2);
  expect(exported(simulation) / (1e10 - 560e6)).toBeCloseTo(1, 3);
  expect(imbalance(simulation)).toBeLessThan(1e-12);
});

describe.each([{}, { order: 2 }, { scheme: 'semi-implicit' }])(
  'three lithologies under %j',
  (common) => {
    const definition = (solver) =>
      definitionOf(shelf({ steps: 8 }), {
        outlets: [...OPEN, { side: 'north', from: '6 km', type: 'open' }],
        solver: { ...common, ...solver },
      });

    test.each([
      { ...TIGHT, linear: 'direct' },
      { ...TIGHT, linear: 'schwarz' },
      { preset: 'gervais-masson', relativeTolerance: 1e-10, onFailure: 'continuation' },
      { ...TIGHT, preset: 'peton', onFailure: 'continuation', stepGrowth: 1.2 },
    ])('have the same answer with %j', async (solver) => {
      const [own, reference] = [await finish(definition(solver)), await finish(definition(TIGHT))];
      expect(own.statistics.rejectedSteps).toBe(0);
      expect(gapBetween(own, reference)).toBeLessThan(1e-5);
      expect(exported(own)).toBeGreaterThan(1e6);
      expect(imbalance(own)).toBeLessThan(1e-12);
    });
  },
);

test.each([
  { coupling: 'routed', chezy: REAL_CHEZY },
  { coupling: 'sequential', chezy: REAL_CHEZY },
  { coupling: 'implicit', chezy: PAPER_CHEZY },
])('with $coupling water nothing is laid on the edge', async (water) => {
  const simulation = await finish(wetShelf(water, { outlets: OPEN }));
  expect(largest(eastOf(simulation, simulation.strata().thickness()))).toBe(0);
  expect(exported(simulation)).toBeGreaterThan(1e6);
  expect(simulation.statistics.rejectedSteps).toBe(0);
  expect(imbalance(simulation)).toBeLessThan(1e-12);
});

test('with every process on, mass balances and the edge keeps only what grows on it', async () => {
  const simulation = await finish({ ...everything(20, { nx: 10 }), outlets: OPEN });
  const closed = await finish({ ...everything(20, { nx: 10 }), outlets: [] });
  const onEdge = (own) => largest(eastOf(own, own.strata().thickness()));
  expect(onEdge(simulation)).toBeLessThan(onEdge(closed) / 4);
  expect(simulation.statistics.rejectedSteps).toBe(0);
  expect(imbalance(simulation)).toBeLessThan(1e-10);
});

test('a limited outlet gives a note only when it digs', async () => {
  const limited = (rate, changes) =>
    finish(floor({ outlets: [{ side: 'east', rate }], ...changes }));
  expect((await limited('100 km3/My')).notes()).toEqual([
    expect.stringMatching(/^outlets\.0: .* dug 21\.1 km .* type: open/),
  ]);
  expect((await limited('100 km3/My', { maxErosionRate: '0 m/My' })).notes()).toEqual([]);
  // This edge is a ridge, which wears down by itself.
  expect((await limited('1 m3/yr', { topography: (x) => 0.05 * x, sources: [] })).notes()).toEqual(
    [],
  );
});

test.each([
  [{ type: 'open', rate: '1 km3/My' }, /outlets\.0\.rate.*found a rate on an open outlet/],
  [{}, /outlets\.0\.rate.*type: open/],
  [{ type: 'free' }, /outlets\.0\.type.*limited.*open/],
])('the outlet %j is refused', async (outlet, message) => {
  await expect(defineModel(floor({ outlets: [{ side: 'east', ...outlet }] }))).rejects.toThrow(
    message,
  );
});

test.each([
  ['east', []],
  ['west', [expect.stringMatching(/^outlets.0: sources.0 lies on this open edge/)]],
  ['north', [expect.stringMatching(/^outlets.0: every cell of the basin/)]],
])('an open %s side of a section has a note only if it is misplaced', async (side, notes) => {
  expect((await defineModel(floor({ outlets: [{ side, type: 'open' }] }))).notes).toEqual(notes);
});

test('what slides through the edge loads no plate, so long steps keep the critical gradient', async () => {
  const lithologies = { sand: { diffusivity: '0 m2/yr', criticalSlope: 0.02 } };
  const flexure = { elasticThickness: '0 km' };
  const simulation = await finish(
    floor({ grid: grid(8, 1), time: years(5e6, 5), lithologies, flexure }),
  );
  const critical = simulation.elevation().map((_, cell) => -200 + 20 * (7 - cell));
  expect(largestGap(simulation.elevation(), critical)).toBeLessThan(0.2);
});
