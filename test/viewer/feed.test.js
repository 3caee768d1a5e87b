// What the viewer is given, and what it makes of it, against the strata's own queries.
import { defineModel, run, Simulation } from '../../dist/index.js';
import { shoreline } from '../../dist/viewer/browser/shoreline.js';
import { Snapshot } from '../../dist/viewer/browser/snapshot.js';
import { ViewerFeed } from '../../dist/viewer/feed.js';
import { chooseThinning } from '../../dist/viewer/thinning.js';
import { everything, grid } from '../processes/models.js';
import { largestGap, hillyBasin, wetBasin } from '../run/basin.js';
import { shown } from './basins.js';

const MODELS = {
  'eroding, with cells outside': hillyBasin(),
  'wet, with merged layers': wetBasin('sequential'),
};
const results = {};
beforeAll(async () => {
  for (const [name, model] of Object.entries(MODELS)) results[name] = await run(model);
});

const cellsOf = (basin) => [...basin.layers[0].ground.keys()].filter((cell) => basin.holds(cell));
const thicknesses = (tops) => tops.slice(1).map((top, n) => top - tops[n]);
const volumeOf = (map, areaOf) => map.reduce((sum, value, n) => sum + (value * areaOf(n) || 0), 0);

describe.each(Object.keys(MODELS))('a basin that is %s', (name) => {
  test.each([20, 13, 4])('has the beds that the strata had after %i steps', (at) => {
    const basin = shown(new ViewerFeed(results[name]).update());
    const strata = results[name].strata.at(basin.layers[at].time);
    const columnOf = basin.columnsAt(at);
    let [worst, beds] = [0, 0];
    for (const cell of cellsOf(basin)) {
      const well = strata.well(basin.centreOf(cell));
      const { tops } = columnOf(cell);
      const expected = new Float64Array(at);
      for (const part of well.beds.flatMap(({ parts }) => parts)) {
        expected[part.layer] += part.thickness;
      }
      worst = Math.max(worst, Math.abs(tops[at] - well.top), Math.abs(tops[0] - well.base));
      worst = Math.max(worst, largestGap(thicknesses(tops), expected));
      beds += well.beds.length;
    }
    expect(beds).toBeGreaterThan(50);
    expect(worst).toBeLessThan(1e-4);
  });

  test('gives each bed its shares, facies and depth of water', () => {
    const { strata } = results[name];
    const basin = shown(new ViewerFeed(results[name]).update());
    const { lithologies, facies, fields } = basin.about;
    const { scale } = fields.find(({ id }) => id === lithologies[0].field);
    const wrong = cellsOf(basin).flatMap((cell) =>
      strata.well(basin.centreOf(cell)).beds.filter((bed) => {
        // The viewer shows the steps of a merged bed apart.
        if (bed.parts.some(({ layer }) => layer !== bed.layer)) return false;
        const { values, facies: codes } = basin.layers[bed.layer + 1];
        const sand = scale * values[lithologies[0].field][cell];
        return !(
          Math.abs(sand - 100 * bed.fractions.sand) <= 0.201 &&
          Math.abs(values.waterDepth[cell] - bed.environment.waterDepth) < 1e-4 &&
          facies[codes[cell]].name === bed.facies
        );
      }),
    );
    expect(wrong).toEqual([]);
  });

  test('shows the facies and the depth of water at each height in a bed', () => {
    const { strata } = results[name];
    const basin = shown(new ViewerFeed(results[name]).update());
    const snapshot = new Snapshot(basin, basin.last, 'facies');
    const { slices } = basin;
    const seen = new Set();
    for (const cell of cellsOf(basin)) {
      const column = snapshot.column(cell);
      const parts = strata.well(basin.centreOf(cell)).beds.flatMap((bed) => bed.parts);
      for (const { layer, base, top, facies, environmentAtBase, environmentAtTop } of parts) {
        const laid = basin.laid(layer + 1, cell);
        if (top - base < Math.max(laid / slices, 0.01)) continue;
        const [low, high] = column.tops.subarray(layer);
        const height = ((base + top) / 2 - low) / (high - low);
        const slice = snapshot.sliceAt(column, layer + 1, height);
        const depths = [environmentAtBase.waterDepth, environmentAtTop.waterDepth];
        const outside = (slice.waterDepth[cell] - depths[0]) * (slice.waterDepth[cell] - depths[1]);
        const name = basin.about.facies[slice.facies[cell]].name;
        if (name !== facies || outside > 1e-6) seen.add(`wrong in ${cell}, ${layer}`);
        else if (slice.facies[cell] !== basin.layers[layer + 1].facies[cell])
          seen.add('lesser part');
      }
    }
    expect([...seen]).toEqual(['lesser part']);
  });

  test('keeps its volume when it is thinned, and says so', () => {
    const { strata } = results[name];
    const basin = shown(new ViewerFeed(results[name], { maxCells: 6, maxLayers: 3 }).update());
    expect(basin.about.notes).toEqual([expect.stringMatching(/^Thinned: .*4 × 4.*7 steps/)]);
    expect(basin.layers.map(({ time }) => time)).toEqual([-200_000, -130_000, -60_000, 0]);
    const counts = new Float64Array(6);
    strata.surface.forEach((ground, cell) => {
      if (!Number.isNaN(ground)) counts[3 * Math.floor(cell / 48) + ((cell % 12) >> 2)]++;
    });
    const columnOf = basin.columnsAt(3);
    const thickness = counts.map((_, block) => columnOf(block).tops[3] - columnOf(block).tops[0]);
    const volume = volumeOf(thickness, (block) => counts[block]);
    expect(volume / volumeOf(strata.thickness(), () => 1)).toBeCloseTo(1, 6);
  });
});

test.each([
  ['whole', {}],
  ['thinned', { maxCells: 30, maxLayers: 7 }],
])('a running simulation, %s, ends as its result does', async (_, options) => {
  const simulation = new Simulation(await defineModel(hillyBasin()));
  const feed = new ViewerFeed(simulation, options);
  const updates = [feed.update()];
  for (const time of ['190 ka', '190 ka', '150 ka', '80 ka', '30 ka', '0 ka']) {
    simulation.runUntil(time);
    updates.push(feed.update());
  }
  expect(updates.filter(({ basin }) => basin)).toHaveLength(1);
  const [live, whole] = [shown(...updates), shown(new ViewerFeed(simulation, options).update())];
  expect(live.about).toEqual(whole.about);
  expect(live.last).toBe(whole.last);
  const topsOf = (basin) =>
    cellsOf(basin).flatMap((cell) => [...basin.columnsAt(basin.last)(cell).tops]);
  expect(largestGap(topsOf(live), topsOf(whole))).toBeLessThan(1e-4);
  expect(() => shown(updates[0], updates[4])).toThrow(/an update was missed/);
  expect(() => shown(JSON.parse(JSON.stringify(updates[0])))).toThrow(/not as JSON/);
  expect(() => shown({ ...updates[0], format: updates[0].format + 1 })).toThrow(/this version/);
});

describe('a margin that compacts, flexes and grows carbonate', () => {
  let simulation, basin;
  const past = [];
  beforeAll(async () => {
    simulation = new Simulation(await defineModel(everything(16, { ny: 2 })));
    const feed = new ViewerFeed(simulation);
    const updates = [];
    while (!simulation.done) {
      simulation.step();
      past.push(simulation.strata());
      updates.push(feed.update());
    }
    basin = shown(...updates);
  });

  test('has the ground and the thickness that it had at each time', () => {
    past.forEach((strata, step) => {
      const columns = cellsOf(basin).map(basin.columnsAt(step + 1));
      const ground = columns.map(({ tops }) => tops.at(-1));
      const thickness = columns.map(({ tops }) => tops.at(-1) - tops[0]);
      expect(largestGap(thickness, strata.thickness())).toBeLessThan(1e-3);
      expect(largestGap(ground, strata.surface)).toBeLessThan(1e-3);
    });
  });

  test('ends with the porosity and the thickness of each bed', () => {
    const columnOf = basin.columnsAt(16);
    const gaps = cellsOf(basin).flatMap((cell) => {
      const { tops, voids } = columnOf(cell);
      const { beds } = past.at(-1).well(basin.centreOf(cell));
      return beds
        .filter(({ thickness }) => thickness > 0.01)
        .map(({ layer, porosity, thickness }) => ({
          porosity: Math.abs(voids[layer + 1] / (1 + voids[layer + 1]) - porosity),
          thickness: Math.abs((tops[layer + 1] - tops[layer]) / thickness - 1),
        }));
    });
    expect(gaps.length).toBeGreaterThan(300);
    // Porosity is rounded by up to 0.002, and then fitted to a column of rounded ones.
    expect(Math.max(...gaps.map((gap) => gap.porosity))).toBeLessThan(0.004);
    expect(Math.max(...gaps.map((gap) => gap.thickness))).toBeLessThan(0.01);
  });
});

test.each([1, 3])('the shoreline of a ramp crosses all of its %i rows', async (ny) => {
  const ramp = hillyBasin({ grid: grid(12, ny), topography: (x) => 4.2 - x / 1000, sources: [] });
  const start = shown(new ViewerFeed(new Simulation(await defineModel(ramp))).update());
  const points = shoreline(new Snapshot(start, 0, 'age')).filter(({ x }) => !Number.isNaN(x));
  for (const { x } of points) expect(x).toBeCloseTo(4200, 2);
  const along = points.map(({ y }) => y);
  expect([Math.min(...along), Math.max(...along)]).toEqual([0, 1000 * ny]);
});

test('between cell centres, a column is interpolated; outside the basin there is none', () => {
  const result = results['eroding, with cells outside'];
  const snapshot = new Snapshot(shown(new ViewerFeed(result).update()), 20, 'lithology');
  const [west, east] = [1500, 2500].map((x) => result.strata.well({ x, y: 2500 }));
  const { tops } = snapshot.sample({ x: 1750, y: 2500 });
  expect(tops[20]).toBeCloseTo(0.75 * west.top + 0.25 * east.top, 4);
  expect(tops[0]).toBeCloseTo(0.75 * west.base + 0.25 * east.base, 4);
  expect(snapshot.sample({ x: 11_500, y: 7500 })).toBeUndefined();
});

test('colours that are kept from another time are those that would be worked out', () => {
  const basin = shown(new ViewerFeed(results['eroding, with cells outside']).update());
  const coloursOf = (snapshot) =>
    cellsOf(basin).flatMap((cell) => {
      const { tops, colours } = snapshot.column(cell);
      const beds = [...tops.keys()].filter((bed) => tops[bed] > tops[bed - 1]);
      return beds.map((bed) => colours.subarray(3 * bed, 3 * bed + 3).join());
    });
  let before;
  for (const [at, by] of [
    [5, 'lithology'],
    [20, 'lithology'],
    [12, 'lithology'],
    [12, 'age'],
  ]) {
    before = new Snapshot(basin, at, by, before);
    expect(coloursOf(before)).toEqual(coloursOf(new Snapshot(basin, at, by)));
  }
});

test.each([
  [200, 200, 200, { across: 1, up: 1, steps: 1 }],
  [50, 40, 2000, { across: 1, up: 1, steps: 1 }],
  [200, 200, 1000, { across: 1, up: 1, steps: 5 }],
  [1000, 1000, 200, { across: 5, up: 5, steps: 1 }],
  [1_000_000, 1, 10, { across: 7, up: 1, steps: 1 }],
])('%i × %i cells and %i steps are thinned by %o', (nx, ny, steps, expected) => {
  expect(chooseThinning({ nx, ny, dx: 1, dy: 1 }, steps, 3, {})).toEqual(expected);
});

test.each([
  [() => new ViewerFeed({}), /source: .*expected a simulation, a result or a burial/],
  [(result) => new ViewerFeed(result, { maxCell: 3 }), /maxCell.*maxCells/],
  [(result) => new ViewerFeed(result, { maxLayers: 0 }), /maxLayers/],
])('a feed refuses bad arguments (%#)', (make, message) => {
  expect(() => make(Object.values(results)[0])).toThrow(message);
});
