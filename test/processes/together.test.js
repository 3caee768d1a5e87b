import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { defineModel, readResult, run } from '../../dist/index.js';
import { runModel } from '../../dist/run/time-loop.js';
import {
  everything,
  finish,
  gap,
  imbalance,
  largest,
  section,
  start,
  sum,
  withRiver,
} from './models.js';

const folder = mkdtempSync(join(tmpdir(), 'clinoform-'));
afterAll(() => rmSync(folder, { recursive: true }));

const VARIANTS = [
  ['gravity', (steps, more) => everything(steps, more)],
  ['a river', (steps, more) => withRiver(everything(steps, more))],
  ['a routed river', (steps, more) => withRiver(everything(steps, more), 'routed')],
  ['a layer cap', (steps, more) => everything(steps, { maxLayers: 6, ...more })],
];

test.each(VARIANTS)(
  'with everything on and %s, solids balance and the beds reach the ground',
  async (_, define) => {
    const simulation = await finish(define(20, { flexure: undefined, processes: undefined }));
    const { lime, mud } = simulation.massBalance();
    expect(Math.min(lime.produced, mud.supplied, mud.eroded, mud.exported)).toBeGreaterThan(1e5);
    expect(imbalance(simulation)).toBeLessThan(1e-11);
    expect(imbalance(await finish(define(20)))).toBeLessThan(1e-11);

    const strata = simulation.strata();
    const { topography } = simulation.model;
    const bases = strata.surface.map((_, cell) => {
      const well = strata.well({
        x: (cell % 24) * 1000 + 500,
        y: Math.floor(cell / 24) * 1000 + 500,
      });
      return (well.substrate[0]?.base ?? well.base) + strata.columns.basementEroded[cell];
    });
    expect(
      gap(
        bases,
        topography.map((ground) => ground - 3 - 40),
      ),
    ).toBeLessThan(1e-8);
  },
);

/** Only the front of the delta fails. On a whole slope of mixed rocks, gullies would form. */
function steeper(definition) {
  const { sand, mud, lime } = definition.lithologies;
  [sand.criticalSlope.marine, mud.criticalSlope, lime.criticalSlope] = [0.04, 0.025, 0.06];
  return definition;
}
test.each([
  ['a map', (steps) => steeper(everything(steps))],
  ['a map with a river', (steps) => withRiver(steeper(everything(steps)))],
  ['a section that fails from top to toe', section],
])('halving the step converges on %s', async (_, define) => {
  const maps = [];
  for (const steps of [40, 80, 160, 320]) maps.push((await finish(define(steps))).elevation());
  const errors = maps
    .slice(1)
    .map((map, n) => sum(map.map((ground, cell) => Math.abs(ground - maps[n][cell]))));
  // Slides follow diffusion, which costs half an order until a step's reach is under one cell.
  expect(errors[1] / errors[0]).toBeLessThan(0.75);
  expect(errors[2] / errors[1]).toBeLessThan(0.75);
});

test.each(VARIANTS)('a resumed run has the same bits, with %s', async (name, define) => {
  const model = await defineModel(define(12));
  const out = join(folder, `${name}.nc`);
  const signal = { aborted: false };
  await runModel(model, { out }, { signal, report: ({ step }) => (signal.aborted = step === 7) });
  const resumed = await run(model, { out, resume: true });
  const whole = await run(model);
  expect(resumed.statistics.resumedFromStep).toBe(7);
  for (const key of ['frames', 'summary'])
    expect(resumed.dataset.record[key]).toEqual(whole.dataset.record[key]);
  expect(resumed.strata.data.steps).toEqual(whole.strata.data.steps);
  expect(resumed.strata.columns).toEqual(whole.strata.columns);

  const read = await readResult(out);
  expect(read.strata.data.steps).toEqual(whole.strata.data.steps);
  expect(read.strata.columns.thickness).toEqual(whole.strata.columns.thickness);
  expect(gap(read.strata.columns.solids, whole.strata.columns.solids)).toBeLessThan(1e-12);
});

test('the bits do not depend on the threads', async () => {
  const definition = everything(40, { nx: 40, ny: 40 });
  const [one, two] = [
    await start(definition, { threads: 1 }),
    await start(definition, { threads: 2 }),
  ];
  for (const simulation of [one, two]) simulation.runUntil(3e4);
  expect(two.snapshot()).toEqual(one.snapshot());
});

test('the record replays the basin as it stood, with the beds since eroded', async () => {
  for (const definition of [
    everything(40),
    { ...everything(40), flexure: undefined, processes: undefined },
  ]) {
    const simulation = await start(definition);
    simulation.runUntil(1.5e5);
    const then = simulation.strata();
    simulation.runUntil();
    const now = simulation.strata();
    const replayed = now.at(1.5e5);
    expect(
      largest(now.thickness({ to: 1.5e5 }).map((left, cell) => then.thickness()[cell] - left)),
    ).toBeGreaterThan(5);
    expect(gap(replayed.thickness(), then.thickness())).toBeLessThan(1e-4);
    expect(
      gap(replayed.fraction({ lithology: 'sand' }), then.fraction({ lithology: 'sand' })),
    ).toBeLessThan(0.02);
  }
});

test.each(['sequential', 'routed'])(
  'the sea stays at its level over ground that settles, and %s water balances',
  async (coupling) => {
    const simulation = await finish(withRiver(everything(8), coupling));
    const [ground, depth] = [simulation.elevation(), simulation.waterDepth()];
    const under = [...ground.keys()].filter((cell) => ground[cell] < simulation.seaLevel - 5);
    expect(under.length).toBeGreaterThan(50);
    expect(
      largest(under.map((cell) => ground[cell] + depth[cell] - simulation.seaLevel)),
    ).toBeLessThan(0.01);
    expect(simulation.waterBalance().relativeError).toBeLessThan(1e-10);
  },
);

test('a plate under a narrow map gets a note, unless the model says what lies beyond', async () => {
  const notes = async (beyond) =>
    (await defineModel(everything(8, { flexure: { elasticThickness: '20 km', beyond } }))).notes;
  expect(await notes()).toEqual([
    expect.stringMatching(/narrower than the flexural parameter, 35 km/),
  ]);
  expect(await notes('unloaded')).toEqual([]);
});
