// Files written by GDAL and the NetCDF library: see write_samples.py.
import { gzipSync } from 'node:zlib';
import { GridFile } from '../../../dist/formats/grids/grid-file.js';
import {
  LONGITUDE_LATITUDE,
  metricSystem,
  readGrid,
  toCoordinates,
  transformBetween,
} from '../../../dist/formats/grids/index.js';
import { readGridFile } from '../../../dist/formats/grids/read-grid.js';
import { read, sample, samplePath } from './files.js';

const ANSWERS = JSON.parse(sample('answers.json'));
const SEVERAL = { variable: 'z', slice: { time: 1 } };
const OPTIONS = {
  'bands.tif': { variable: 'height' },
  'planes.tif': { variable: 2 },
  'classic-several.nc': SEVERAL,
  'hdf-several.nc': SEVERAL,
};
const open = (name, options) => readGrid(samplePath(name), { ...OPTIONS[name], ...options });

function block(column, row, nx, ny) {
  return Array.from({ length: nx * ny }, (_, cell) => {
    const [i, j] = [column + (cell % nx), row + Math.floor(cell / nx)];
    return i === 2 && j === 1 ? NaN : 7 * j - 3 * i - 50;
  });
}
const closeTo = (point, digits) => point.map((at) => expect.closeTo(at, digits));

test.each(Object.entries(ANSWERS))('%s is where GDAL finds it', async (name, answer) => {
  const map = await open(name);
  const at = toCoordinates(map);
  expect([...map.values]).toEqual(block(0, 0, 20, 18));
  expect([at(0.5, 0.5), at(19.5, 1.5)]).toEqual(answer.centres.map((point) => closeTo(point, 6)));
  expect(map.crs === undefined).toBe(answer.lonLat === undefined);
  if (!map.crs) return;
  // To 50 m, as ED50 has many rival shifts to WGS 84; otherwise to half a metre.
  const lonLat = closeTo(answer.lonLat, name === 'ed50.tif' ? 3 : 5);
  const metric = metricSystem(map);
  const inMetres = transformBetween(map.crs, metric)(...at(0.5, 0.5));
  expect(transformBetween(metric, LONGITUDE_LATITUDE)(...inMetres)).toEqual(lonLat);
  if (map.crs.geographic) return;
  const scaled = at(0.5, 0.5).map((length) => length * map.crs.metresPerUnit);
  expect(inMetres).toEqual(closeTo(scaled, 2));
});

test.each(Object.keys(ANSWERS).filter((name) => name !== 'rotated.tif'))(
  '%s is cropped, and the limit applies to the crop',
  async (name) => {
    const at = toCoordinates(await open(name));
    const [[west, south], [east, north]] = [at(14.5, 1), at(18, 4)];
    const map = await open(name, { crop: { west, east, south, north }, maxCells: 12 });
    expect([...map.values]).toEqual(block(14, 1, 4, 3));
    expect([map.x0, map.y0]).toEqual(closeTo(at(14, 1), 6));
    await expect(open(name, { maxCells: 359 })).rejects.toThrow(/20 × 18 cells.*limits.cells/);
  },
);

const NETCDF = ['packed', 'transposed', 'several'].flatMap((kind) => [
  `classic-${kind}.nc`,
  `hdf-${kind}.nc`,
]);
test.each([...NETCDF, 'classic-gmt3.nc'])('%s is read whole and in part', async (name) => {
  const whole = await open(name);
  expect([...whole.values]).toEqual(block(0, 0, 20, 18));
  expect(whole).toMatchObject({ dx: 0.25, dy: 0.5, y0: 49.75, crs: { epsg: 4326 } });
  const part = await open(name, { crop: { west: -2, east: 1, south: 50.5, north: 52 } });
  expect(part).toMatchObject({ x0: -2.125, y0: 50.25 });
  expect([...part.values]).toEqual(block(2, 1, 13, 4));
});

test('what a file says of its values is passed on', async () => {
  expect(await open('packed.tif')).toMatchObject({ unit: 'ft', noData: 65535 });
  expect(await open('point.tif')).toMatchObject({ registration: 'node', crs: { epsg: 32631 } });
  const packed = { unit: 'm', positive: 'down', noData: -32768, variable: 'z' };
  expect(await open('classic-packed.nc')).toMatchObject(packed);
  expect(await read(gzipSync(sample('hdf-packed.nc')))).toMatchObject(packed);
});

test.each([
  ['bands.tif', {}, /2 bands \("height"\); expected variable/],
  ['plain.tif', { variable: 2 }, /1 band; expected variable/],
  ['classic-several.nc', {}, /"error", "z"; expected variable/],
  ['classic-several.nc', { variable: 'h' }, /no map "h"; expected variable/],
  ['classic-several.nc', { variable: 'z' }, /2 maps along time.*slice/],
  ['classic-several.nc', { variable: 'z', slice: { age: 0 } }, /"age" in slice/],
  ['plain.tif', { crs: 'EPSG:1' }, /unknown coordinate system "EPSG:1"/],
  ['plain.tif', { crs: 'lonlat' }, /expected degrees/],
  ['plain.tif', { crop: { west: 0, east: 1, south: 0, north: 1 } }, /x 0 to 1.*500000 to 500600/],
  ['world.tif', {}, /no position or pixel size/],
])('%s with %j is refused', (name, options, message) =>
  expect(read(sample(name), options)).rejects.toThrow(message),
);

test.each(['plain.tif', 'tiled.tif', 'classic-packed.nc', 'hdf-packed.nc'])(
  '%s is refused when cut short',
  (name) => expect(read(sample(name).subarray(0, -20))).rejects.toThrow(/cut short/),
);

test('a crop in longitude and latitude finds its place on a projected map', async () => {
  const [lon, lat] = ANSWERS['plain.tif'].lonLat;
  const crop = { west: lon, east: lon + 1e-5, south: lat, north: lat + 1e-5, crs: 'lonlat' };
  expect([...(await open('plain.tif', { crop })).values]).toEqual([-50]);
});

test('a crop of a NetCDF file reads no other values', async () => {
  const bytes = sample('classic-transposed.nc');
  const lengths = [];
  const file = new GridFile('map', bytes.length, (at, length) => {
    if (at >= bytes.length - 4 * 360) lengths.push(length);
    return bytes.subarray(at, at + length);
  });
  await readGridFile(file, { maxCells: 6, crop: { west: 0, east: 0.25, south: 51, north: 52 } });
  expect(lengths).toEqual([12, 12]);
});

test('a strip that inflates past its size is refused', async () => {
  const bytes = sample('point.tif');
  // The first entry of the directory is the width.
  bytes.writeUInt16LE(2, bytes.readUInt32LE(4) + 10);
  await expect(read(bytes)).rejects.toThrow(/offset \d+: it inflates past its 144 bytes/);
});
