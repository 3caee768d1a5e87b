import { Simulation } from '../../dist/index.js';
import {
  begin,
  bitsOf,
  definitionOf,
  finish,
  gapBetween,
  modelOf,
  shelf,
  thrownBy,
  TIGHT,
} from './basins.js';

describe('setForcing', () => {
  const KEYS = ['seaLevel', 'subsidence', 'maxErosionRate', 'sources', 'outlets'];
  const forcingOf = (basin) =>
    Object.fromEntries(KEYS.map((key) => [key, definitionOf(basin)[key] ?? null]));
  const busy = shelf({ outlets: [{ side: 'east', from: 0, to: 3000, rate: [900, 900] }] });
  const quiet = shelf({ seaLevel: [3, 9], subsidence: undefined, erosion: undefined, sources: [] });

  test.each([
    ['adds processes', quiet, busy],
    ['removes processes', busy, quiet],
  ])('%s as if the model had always had them so', async (_, from, to) => {
    const changed = await begin(from);
    changed.setForcing(forcingOf(to));
    changed.runUntil();
    expect(bitsOf(changed)).toEqual(bitsOf(await finish(to)));
  });

  test('leaves nothing of the old forcing in the middle of a run', async () => {
    const changed = await begin(busy, { solver: TIGHT });
    changed.runUntil(4000);
    const fresh = Simulation.restore(await modelOf(quiet, { solver: TIGHT }), changed.snapshot());
    changed.setForcing(forcingOf(quiet));
    for (const simulation of [changed, fresh]) simulation.runUntil();
    expect(gapBetween(changed, fresh)).toBe(0);
    const balance = changed.massBalance();
    expect(balance.clay.supplied / (0.5 * 2e4 * 4000)).toBeCloseTo(1, 12);
    expect(balance.clay.relativeError).toBeLessThan(1e-8);
  });

  test('changes nothing when it is refused', async () => {
    const simulation = await begin(busy);
    simulation.step();
    for (const changes of [{ sources: null, seaLevel: 5 }, { topography: '0 m' }, null, 3]) {
      expect(thrownBy(() => simulation.setForcing(changes)).code).toBe('BAD_INPUT');
    }
    simulation.runUntil();
    expect(bitsOf(simulation)).toEqual(bitsOf(await finish(busy)));
  });
});

describe('an abort signal', () => {
  test('stops the next step', async () => {
    const controller = new AbortController();
    const simulation = await begin(shelf(), {}, { signal: controller.signal });
    simulation.step();
    controller.abort();
    expect(thrownBy(() => simulation.runUntil()).code).toBe('ABORTED');
    expect(simulation.time).toBe(2000);
  });

  test.each([{}, { order: 2 }, { scheme: 'semi-implicit' }, { preset: 'gervais-masson' }])(
    'within a step leaves no trace with %j',
    async (solver) => {
      let polls = Infinity;
      const signal = {
        get aborted() {
          return --polls < 0;
        },
      };
      const simulation = await begin(shelf(), { solver }, { signal });
      while (!simulation.done) {
        const { time } = simulation;
        polls = 1;
        expect(thrownBy(() => simulation.step()).code).toBe('ABORTED');
        expect(simulation.time).toBe(time);
        polls = Infinity;
        simulation.step();
      }
      expect(bitsOf(simulation)).toEqual(bitsOf(await finish(shelf(), { solver })));
    },
  );
});

test('runUntil takes whole steps, to a time in years or in words', async () => {
  const simulation = await begin(shelf());
  const reached = [0, 2000, '2.5 ky', 1000, '1 My'].map((time) => {
    simulation.runUntil(time);
    return simulation.time;
  });
  expect(reached).toEqual([0, 2000, 4000, 4000, 10_000]);
  expect(simulation.seaLevel).toBe(-6);
  expect(thrownBy(() => simulation.step()).code).toBe('FINISHED');
});

test('maps are copies', async () => {
  const simulation = await begin(shelf());
  simulation.step();
  const before = bitsOf(simulation);
  for (const map of [
    simulation.elevation(),
    simulation.limiter(),
    simulation.surfaceFraction('sand'),
  ])
    map.fill(7);
  expect(bitsOf(simulation)).toEqual(before);
});

describe('bad arguments', () => {
  test.each([undefined, null, 'model.yaml', {}, definitionOf(shelf())])('model %#', (model) => {
    expect(thrownBy(() => new Simulation(model))).toMatchObject({
      code: 'BAD_INPUT',
      place: { key: 'model' },
    });
  });

  test.each([0, -1, 1.5, NaN, Infinity, 1e6, '2', null])('threads: %p', async (threads) => {
    await expect(begin(shelf(), {}, { threads })).rejects.toMatchObject({
      code: 'BAD_INPUT',
      place: { key: 'threads' },
    });
  });

  test.each([null, 2, { thread: 2 }, { signal: 'stop' }])('options %j', async (options) => {
    await expect(begin(shelf(), {}, options)).rejects.toMatchObject({ code: 'BAD_INPUT' });
  });

  test.each([NaN, 'soon', '3 m', '3', null, {}])('runUntil(%p)', async (time) => {
    const simulation = await begin(shelf());
    expect(thrownBy(() => simulation.runUntil(time)).code).toBe('BAD_INPUT');
    expect(simulation.time).toBe(0);
  });

  test('an unknown lithology is told the known ones', async () => {
    const simulation = await begin(shelf());
    expect(thrownBy(() => simulation.surfaceFraction('mud')).message).toMatch(
      /"mud".*sand, silt, clay/,
    );
  });

  test('a snapshot of another grid, or with a part missing, is refused', async () => {
    const simulation = await finish(shelf());
    const other = await modelOf(shelf({ nx: 9 }));
    expect(thrownBy(() => Simulation.restore(other, simulation.snapshot())).code).toBe('BAD_STATE');
    for (const name of Object.keys(simulation.snapshot().arrays)) {
      const saved = simulation.snapshot();
      delete saved.arrays[name];
      const { code } = thrownBy(() => Simulation.restore(simulation.model, saved));
      expect([name, code]).toEqual([name, 'BAD_STATE']);
    }
  });

  test.each(['step', 'runUntil', 'fork', 'strata', 'massBalance'])(
    '%s after dispose',
    async (method) => {
      const simulation = await begin(shelf());
      simulation.dispose();
      simulation.dispose();
      expect(thrownBy(() => simulation[method]()).code).toBe('DISPOSED');
    },
  );
});
