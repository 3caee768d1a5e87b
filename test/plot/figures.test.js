// A basin small enough to work out by hand, and what each figure must show of it.
import { Strata } from '../../dist/dataset/strata/strata.js';
import { plot } from '../../dist/index.js';
import { SUBSTRATE, WATER } from '../../dist/plot/palettes.js';
import { look, wordsOf } from './picture.js';

const [SAND, MUD, OUTSIDE] = ['#fdeb7b', '#5e548e', '#f4f4f4'];
const SMALL = { width: 600, height: 240, resolution: 1 };

/**
 * One row of five 10 km cells, over three steps of 100 ky. Cells 0 and 1 get 20 m of mud and then 20 m
 * of sand, and lose half of the sand. Cell 2 is bare, cell 3 is outside, and cell 4 gets 10 m of mud last.
 */
const strata = new Strata({
  grid: { nx: 5, ny: 1, dx: 10_000, dy: 10_000, x0: 0, y0: 0 },
  lithologies: ['mud', 'sand'],
  times: Float64Array.of(-300_000, -200_000, -100_000, 0),
  seaLevels: Float64Array.of(0, 0, 0, 0),
  topography: Float64Array.of(-20, -20, -20, NaN, -40),
  surface: Float64Array.of(10, 10, -20, NaN, -30),
  columns: {
    start: Uint32Array.of(0, 2, 4, 4, 4, 5),
    layer: Int32Array.of(0, 1, 0, 1, 2),
    solids: Float64Array.of(20, 0, 0, 10, 20, 0, 0, 10, 10, 0),
    basementEroded: new Float64Array(5),
  },
  steps: {
    maps: {
      change: [
        Float32Array.of(20, 20, 0, NaN, 0),
        Float32Array.of(20, 20, 0, NaN, 0),
        Float32Array.of(-10, -10, 0, NaN, 10),
      ],
    },
    lost: { cell: new Int32Array(), layer: new Int32Array(), fraction: new Float32Array() },
  },
  faciesRules: [
    { name: 'beach', composition: [{ lithologies: [1], min: 0.5 }], colour: '#ff0000' },
    { name: 'never', elevation: { min: -28, max: -22 }, colour: '#00ff00' },
    { name: 'lagoon', colour: '#0000ff' },
  ],
});
const line = [0, 50_000].map((x) => ({ x, y: 5000 }));
const draw = (options, source = strata) => plot(source, { ...SMALL, ...options });

describe('a section', () => {
  test('puts each bed at its elevation, and pinches it out between cells', async () => {
    const { colourAt } = look(await draw({ line }));
    expect([15, 5, -10, -25].map((z) => colourAt(10, z))).toEqual([
      '#ffffff',
      SAND,
      MUD,
      SUBSTRATE,
    ]);
    // Halfway to the bare cell, the mud is 10 m thick and the sand 5 m.
    expect([-2.5, -7.5, -15].map((z) => colourAt(20, z))).toEqual([WATER, SAND, MUD]);
    expect([colourAt(27, -18), colourAt(35, -30), colourAt(45, -35)]).toEqual([
      WATER,
      OUTSIDE,
      MUD,
    ]);
  });

  test('has no seams within a bed', async () => {
    const { colourAt } = look(await draw({ line }));
    const along = Array.from({ length: 200 }, (_, n) => colourAt(1 + n / 10, -16));
    expect(new Set(along)).toEqual(new Set([MUD]));
  });

  test('at an earlier time has what was eroded since', async () => {
    const svg = await draw({ line, time: '60 ka' });
    expect(wordsOf(svg)[0]).toBe('Lithology at 100 ka');
    expect([look(svg).colourAt(10, 15), look(svg).colourAt(45, -35)]).toEqual([SAND, WATER]);
  });

  test.each([{}, { exaggeration: 300, height: undefined }])(
    'has the exaggeration it states: %j',
    async (options) => {
      const svg = await draw({ line, ...options });
      const stated = Number(/exaggeration ×(\d+)/.exec(svg)[1]);
      const { x, y } = look(svg);
      expect((y(0) - y(1000)) / (x(1) - x(0)) / stated).toBeCloseTo(1, 2);
      // 50 m and two margins of 3 m in 240 units, against 50 km in 488.
      expect(stated).toBe(options.exaggeration ?? 440);
    },
  );

  test('shows only the elevations asked for', async () => {
    const svg = await draw({ line, elevations: ['-0.015 km', -5] });
    const { y, colourAt } = look(svg);
    expect(y(-15) - y(-5)).toBeCloseTo(SMALL.height, 0);
    expect([colourAt(20, -7.5), colourAt(20, -12)]).toEqual([SAND, MUD]);
    expect(wordsOf(svg)).not.toContain('sea level');
  });

  test('has a belt of facies between two cells, if some bed on show is of that facies', async () => {
    const faciesRules = [
      { name: 'land', elevation: { min: 0 }, colour: '#ff0000' },
      { name: 'shallow', elevation: { min: -20 }, colour: '#00ff00' },
      { name: 'deep', colour: '#0000ff' },
    ];
    const coast = (...topography) =>
      new Strata({
        ...strata.data,
        grid: { ...strata.grid, nx: 3 },
        lithologies: ['sand'],
        times: Float64Array.of(0, 1000),
        seaLevels: Float64Array.of(0, 0),
        topography: Float64Array.from(topography),
        surface: Float64Array.from(topography, (ground) => ground + 10),
        columns: { start: [0, 1, 2, 3], layer: [0, 0, 0], solids: Float64Array.of(10, 10, 10) },
        steps: { ...strata.data.steps, maps: { change: [Float32Array.of(10, 10, 10)] } },
        faciesRules,
      });
    // At 9 km, the bed lies from -20 to -10 m.
    const between = async (source) =>
      look(await draw({ line: [line[0], { x: 30_000, y: 5000 }] }, source)).colourAt(9, -15);
    expect(await between(coast(0, -50, -20))).toBe('#00ff00');
    expect(await between(coast(0, -50, -50))).toBe('#ff0000');
  });

  test('follows a line that turns back', async () => {
    const { colourAt } = look(await draw({ line: [line[0], { x: '25 km', y: '5 km' }, line[0]] }));
    expect([10, 25, 40].map((km) => colourAt(km + 0.5, -10))).toEqual([MUD, WATER, MUD]);
  });

  test('names only the facies on show', async () => {
    const svg = await draw({ line, show: 'facies' });
    expect([5, -10].map((z) => look(svg).colourAt(10, z))).toEqual(['#ff0000', '#0000ff']);
    expect(wordsOf(svg)).toEqual(expect.arrayContaining(['beach', 'lagoon']));
    expect(wordsOf(svg)).not.toContain('never');
  });

  test('takes the ends of its colour bar from the range', async () => {
    const svg = await draw({ line, show: 'age', range: [150, 250] });
    expect([5, -10].map((z) => look(svg).colourAt(10, z))).toEqual(['#fde725', '#440154']);
    expect(wordsOf(svg)).toContain('Age (ka)');
  });

  test('tells land from water', async () => {
    const { colourAt } = look(await draw({ line, show: 'water-depth' }));
    expect(colourAt(10, 5)).toBe('#c9a45c');
    const deep = look(await draw({ line, show: 'water-depth', range: [0, 32] }));
    // The last bed was laid from 40 m of water up to 30 m.
    expect(deep.colourAt(45, -35)).toBe('#15153d');
    expect(deep.colourAt(45, -30.8)).not.toBe('#15153d');
  });

  test('divides a bed where its facies changes, as does a Wheeler diagram', async () => {
    const faciesRules = [
      { name: 'shallow', elevation: { min: -5 }, colour: '#00ff00' },
      { name: 'deep', colour: '#0000ff' },
    ];
    const sorted = new Strata({ ...strata.data, faciesRules });
    const section = look(await draw({ line, show: 'facies' }, sorted));
    expect([-4, -6].map((z) => section.colourAt(10, z))).toEqual(['#00ff00', '#0000ff']);
    const wheeler = look(await draw({ kind: 'wheeler', line, show: 'facies' }, sorted));
    expect([220, 230].map((age) => wheeler.colourAt(10, age))).toEqual(['#00ff00', '#0000ff']);
  });
});

test('a Wheeler diagram tells preserved, later eroded, erosion and non-deposition apart', async () => {
  const { colourAt } = look(await draw({ kind: 'wheeler', line }));
  expect([250, 175, 50].map((age) => colourAt(10, age))).toEqual([MUD, SAND, '#e6e2db']);
  const lost = Array.from({ length: 20 }, (_, n) => colourAt(8 + n / 10, 125));
  expect(new Set(lost)).toEqual(new Set(['#555555', '#c4c4c4']));
  expect([colourAt(45, 150), colourAt(45, 50), colourAt(35, 50)]).toEqual([
    '#ffffff',
    MUD,
    OUTSIDE,
  ]);
});

test.each([
  [{ show: 'facies' }, ['#ff0000', SUBSTRATE, OUTSIDE, '#0000ff']],
  [{ show: 'facies', time: '200 ka' }, ['#0000ff', SUBSTRATE, OUTSIDE, SUBSTRATE]],
  [
    { show: 'fraction', lithology: 'sand', from: '200 ka' },
    ['#fde725', SUBSTRATE, OUTSIDE, '#440154'],
  ],
  [{ show: 'thickness', lithology: 'sand' }, ['#3c1642', '#fff7d6', OUTSIDE, '#fff7d6']],
])('a map with %j', async (options, colours) => {
  const { colourAt } = look(await draw({ kind: 'map', ...options }));
  expect([10, 28, 35, 47].map((km) => colourAt(km, 5))).toEqual(colours);
});

test('a map of water depth is dry on land, and darkest at the deepest cell', async () => {
  const { colourAt } = look(await draw({ kind: 'map', show: 'water-depth' }));
  expect([10, 47].map((km) => colourAt(km, 5))).toEqual(['#f7f4e8', '#10173f']);
});

test('a map of the end shows the ground as it settled, not as it was laid', async () => {
  const { maps, lost } = strata.data.steps;
  const elevation = maps.change.map(() => Float32Array.from(strata.surface, (of) => of + 5));
  const settled = new Strata({ ...strata.data, steps: { maps: { ...maps, elevation }, lost } });
  expect(await draw({ kind: 'map' }, settled)).toBe(await draw({ kind: 'map' }));
});

test('contours are labelled with their own levels', async () => {
  const tall = new Strata({ ...strata.data, grid: { ...strata.grid, dy: 30_000 } });
  const svg = await draw({ kind: 'map', show: 'thickness', height: 400 }, tall);
  const labels = [...svg.matchAll(/translate\(([\d.]+) [^>]*>(\d+)</g)];
  const { x } = look(svg);
  expect(labels.length).toBeGreaterThan(2);
  // The thickness falls from 30 m at 15 km to nothing at 25 km.
  for (const [, across, level] of labels) expect(Number(across)).toBeCloseTo(x(25 - level / 3), 0);
});

test('the shoreline of a map lies where the ground meets the sea', async () => {
  const svg = await draw({ kind: 'map' });
  const [, across] = /d="M([\d.]+) [^"]*" fill="none" stroke="white" stroke-width="2.6"/.exec(svg);
  expect(Number(across)).toBeCloseTo(look(svg).x(15 + 10 / 3), 1);
});

test('a well shows its beds by depth, and where it was eroded', async () => {
  const svg = await draw({ kind: 'well' });
  expect([5, 20].map((depth) => look(svg).colourAt(50, depth))).toEqual([SAND, MUD]);
  expect(wordsOf(svg)).toContain('erosion surface');
  expect(wordsOf(await draw({ kind: 'well', at: { x: 45_000, y: 0 } }))).not.toContain(
    'erosion surface',
  );
});

test('the narrowest well keeps the unit of every track', async () => {
  const svg = await draw({ kind: 'well', width: 480 });
  expect(wordsOf(svg)).toEqual(expect.arrayContaining(['Water depth', '(m)']));
  expect(svg).not.toContain('…');
});

test('porosity is shown in sections and wells', async () => {
  const columns = { ...strata.columns, thickness: Float64Array.of(25, 20, 25, 20, 20) };
  const porous = new Strata({ ...strata.data, columns });
  const { colourAt } = look(await draw({ line, show: 'porosity', range: [20, 50] }, porous));
  expect([-5, -25].map((z) => colourAt(10, z))).toEqual(['#fde725', '#440154']);
  expect(wordsOf(await draw({ kind: 'well' }, porous))).toContain('Porosity (%)');
});

test.each([
  [{ colour: 'age' }, /unknown option "colour"/],
  [{ kind: 'weeler' }, /did you mean wheeler/],
  [{ kind: 'well', line }, /line: does not apply to a figure of kind well/],
  [{ kind: 'map', lithology: 'sand' }, /does not apply to a map of topography/],
  [{ kind: 'map', show: 'thickness', lithology: 'lime' }, /unknown lithology "lime"/],
  [{ kind: 'map', show: 'thickness', from: '0 ka', time: '100 ka' }, /from: .*before 100 ka/],
  [{ kind: 'map', show: 'discharge' }, /no `water` section/],
  [{ kind: 'solver' }, /kept in a result/],
  [{ kind: 'well', at: { x: 35_000, y: 0 } }, /outside the basin/],
  [{ show: 'porosity' }, /show: the model gives no lithology a porosity/],
  [{ show: 'age', range: [2, 1] }, /range: .*the lower first/],
  [{ range: [0, 1] }, /range: does not apply/],
  [{ elevations: ['10', '20'] }, /elevations\.0: .*unit/],
  [{ time: '1 Ma' }, /time: .*outside the run/],
  [{ line: [line[0]] }, /two points or more/],
  [{ line: [line[0], line[0]] }, /coincide/],
  [{ line: [line[0], { x: '60 km', y: 0 }] }, /line\.1: .*off the map/],
  [{ line: [line[0], { longitude: 6, latitude: 4 }] }, /no known coordinate system/],
  [{ line: [31_000, 39_000].map((x) => ({ x, y: 0 })) }, /wholly outside/],
  [{ timeLines: '1 yr' }, /longer interval/],
  [{ exaggeration: 1e9, height: undefined }, /too tall/],
  [{ resolution: 100 }, /resolution: /],
  [{ out: 'figure.pdf' }, /\.svg or \.png/],
])('%j is refused', async (options, message) => {
  await expect(draw(options)).rejects.toMatchObject({
    code: 'BAD_INPUT',
    message: expect.stringMatching(message),
  });
});

test('only a result or strata can be drawn', async () => {
  await expect(plot('basin.nc')).rejects.toThrow(/expected a result, or its strata/);
});
