import {
  fillHoles,
  LONGITUDE_LATITUDE,
  metricSystem,
  parseCoordinateSystem,
  toCoordinates,
  transformBetween,
} from '../../../dist/formats/grids/index.js';
import { coverageProblem, footprint, resample, resampleMap } from '../../../dist/model/resample.js';
import { randomIntegers } from './files.js';

function mapOf(lattice, height) {
  const map = { x0: 0, y0: 0, rotation: 0, ...lattice };
  const at = toCoordinates(map);
  const values = Float64Array.from({ length: map.nx * map.ny }, (_, cell) =>
    height(...at((cell % map.nx) + 0.5, Math.floor(cell / map.nx) + 0.5)),
  );
  return { ...map, values };
}
const worst = (found, wanted) => Math.max(...found.map((value, k) => Math.abs(value - wanted[k])));
const plane = (x, y) => 3 * x - 2 * y + 1;
const noise = (seed) => {
  const random = randomIntegers(seed);
  return () => random(1000);
};

test.each([
  ['finer', 7, 9],
  ['coarser', 0.7, 1.1],
  ['finer one way and coarser the other', 7, 0.9],
])('a quarter turn of a %s map changes nothing', (_, dx, dy) => {
  const upright = mapOf({ nx: 20, ny: 20, dx: 2, dy: 3 }, noise(1));
  upright.values[45] = NaN;
  const values = upright.values.map(
    (_, k) => upright.values[(k % 20) * 20 + 19 - Math.floor(k / 20)],
  );
  const turned = { ...upright, dx: 3, dy: 2, x0: 40, rotation: 90, values };
  const grid = { nx: 5, ny: 6, dx, dy, x0: 0.3, y0: 0.4 };
  const wanted = resample({ grid: upright, values: upright.values }, grid, 0.5);
  expect(resampleMap(upright, grid)).toEqual(wanted);
  expect([...resampleMap(turned, grid)]).toEqual(
    [...wanted].map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 8))),
  );
});

test.each([30, -117])('a map turned by %i° keeps its planes and its volume', (rotation) => {
  const lattice = { nx: 12, ny: 10, dx: 10, dy: 12, rotation };
  const [x, y] = toCoordinates(mapOf(lattice, plane))(6, 5);
  const fine = { nx: 9, ny: 9, dx: 3, dy: 3, x0: x - 13, y0: y - 13 };
  expect(worst(resampleMap(mapOf(lattice, plane), fine), mapOf(fine, plane).values)).toBeLessThan(
    1e-9,
  );

  const peak = mapOf(lattice, () => 0);
  peak.values[5 * 12 + 6] = 1;
  const coarse = { nx: 3, ny: 3, dx: 17, dy: 17, x0: x - 25, y0: y - 25 };
  const volume = resampleMap(peak, coarse).reduce((sum, value) => sum + value * 17 * 17, 0);
  expect(volume).toBeCloseTo(10 * 12, 8);
});

test('the corners round a rotated map have no data', () => {
  const map = mapOf({ nx: 30, ny: 30, dx: 1, dy: 1, rotation: 45 }, () => 5);
  const { enclosing, inscribed } = footprint(map);
  const data = resampleMap(map, enclosing).filter((value) => !Number.isNaN(value));
  expect(inscribed).toBeUndefined();
  expect(Math.abs((data.length * enclosing.dx * enclosing.dy) / 900 - 1)).toBeLessThan(0.06);
  expect(
    worst(
      data,
      data.map(() => 5),
    ),
  ).toBeLessThan(1e-12);
  expect(coverageProblem(map, enclosing)).toContain('rotated by 45°');
});

test('degrees become metres with their true lengths', () => {
  const lattice = {
    nx: 20,
    ny: 20,
    dx: 0.05,
    dy: 0.05,
    x0: 350,
    y0: 59.5,
    crs: LONGITUDE_LATITUDE,
  };
  const map = mapOf(lattice, (longitude, latitude) => plane(longitude - 360, latitude));
  const crs = metricSystem(map);
  const { enclosing, inscribed } = footprint(map, crs);
  // At 60°, a degree is 55.80 km of longitude and 111.41 km of latitude.
  expect((enclosing.dx + inscribed.dx) * 10).toBeCloseTo(55_800, -2);
  expect((enclosing.dy + inscribed.dy) * 10).toBeCloseTo(111_410, -2);
  expect(coverageProblem(map, inscribed, crs)).toBeUndefined();
  expect(coverageProblem(map, enclosing, crs, { file: 'a.nc' })).toMatch(
    /a.nc spans longitude 350 to 351, latitude 59.5 to 60.5; .* x -28\d+.* longitude 349.98/,
  );
  const grid = { nx: 8, ny: 8, dx: 1000, dy: 1000, x0: 9000, y0: -20_000 };
  const back = transformBetween(crs, LONGITUDE_LATITUDE);
  const wanted = mapOf(grid, (x, y) => plane(...back(x, y))).values;
  expect(worst(resampleMap(map, grid, { crs }), wanted)).toBeLessThan(1e-5);
});

test('a global map has no seam, and needs a crop to be modelled itself', () => {
  const lattice = { nx: 72, ny: 36, dx: 5, dy: 5, y0: -90, crs: LONGITUDE_LATITUDE };
  const map = mapOf(lattice, (longitude) => (longitude > 180 ? longitude - 360 : longitude));
  const crs = parseCoordinateSystem('EPSG:32631');
  const grid = { nx: 6, ny: 1, dx: 5e4, dy: 5e4, x0: 0, y0: 1e5 };
  const back = transformBetween(crs, LONGITUDE_LATITUDE);
  expect(coverageProblem(map, grid, crs)).toBeUndefined();
  const wanted = mapOf(grid, (x, y) => back(x, y)[0]).values;
  expect(worst(resampleMap(map, grid, { crs }), wanted)).toBeLessThan(1e-4);
  expect(() => footprint(map, metricSystem(map))).toThrow('crop');
});

test('holes are filled with a harmonic surface, and open ground only on request', () => {
  const saddle = (x, y) => x * x - y * y;
  const lattice = { nx: 30, ny: 25, dx: 1, dy: 2 };
  const whole = mapOf(lattice, saddle);
  const map = mapOf(lattice, (x, y) => (Math.hypot(x - 15, y - 25) < 11 ? NaN : saddle(x, y)));
  expect(worst(fillHoles(map).values, whole.values)).toBeLessThan(0.02);
  map.values[0] = NaN;
  expect(fillHoles(map).values.filter(Number.isNaN)).toHaveLength(1);
  expect(fillHoles(map, 'all').values.includes(NaN)).toBe(false);
  expect([
    ...fillHoles(
      mapOf({ ...lattice, nx: 1, ny: 1 }, () => NaN),
      'all',
    ).values,
  ]).toEqual([NaN]);
});

test('the metres of Web Mercator become those on the ground', () => {
  const crs = parseCoordinateSystem('EPSG:3857');
  const [x0, y0] = transformBetween(LONGITUDE_LATITUDE, crs)(5, 60);
  const map = mapOf({ nx: 10, ny: 10, dx: 100, dy: 100, x0, y0, crs }, plane);
  const { dx, dy } = footprint(map, metricSystem(map)).inscribed;
  expect([dx, dy]).toEqual([expect.closeTo(50, 0), expect.closeTo(50, 0)]);
});
