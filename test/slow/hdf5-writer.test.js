// Files from Clinoform's own HDF5 writer, read and then edited by h5py, netCDF4 and GDAL.
import { join } from 'node:path';

import { NetcdfWriter } from '../../dist/formats/netcdf.js';
import { run } from '../../dist/index.js';
import { hillyBasin, ROOT, scratchFolders, start } from '../run/basin.js';

const scratch = scratchFolders();
const over = (...dimensions) => ({ dimensions, attributes: {} });
const counting = (length, first = 0) => Float64Array.from({ length }, (_, n) => first + n);

/** Each check is a function of check_hdf5.py, which states the values that it expects. */
async function check(path, ...names) {
  for (const name of names) {
    const script = join(ROOT, 'test/slow/check_hdf5.py');
    const ending = await start(process.env.PYTHON ?? 'python3', [script, name, path]).ended;
    expect({ name, ...ending }).toMatchObject({ name, status: 0, stdout: 'ok\n', stderr: '' });
  }
}

function write(fill) {
  const path = join(scratch(), 'a.nc');
  const file = new NetcdfWriter(path);
  fill(file);
  file.close();
  return path;
}

function manyChunks(file) {
  file.add('time', over('time'), new Float64Array(0));
  file.add('y', over('y'), counting(5));
  file.add('x', over('x'), counting(7));
  file.reserve('plain', over('time', 'y', 'x'), { chunk: [1, 2, 3], single: true });
  file.reserve('deflated', over('time', 'y', 'x'), { chunk: [1, 2, 3], compress: true });
  // 5,400 chunks, less the gaps, make a B-tree of three levels. They come last first.
  for (let n = 599; n >= 0; n--) {
    file.write('time', [[n, n + 1]], Float64Array.of(n));
    if (n % 10 === 3) continue;
    for (const name of ['plain', 'deflated']) file.write(name, [[n, n + 1]], counting(35, 35 * n));
  }
  // Around a full node, and a full node of full nodes.
  for (const count of [1, 64, 65, 4096, 4097]) {
    file.add(`n${count}`, over(`n${count}`), counting(count));
    file.reserve(`line${count}`, over(`n${count}`), { chunk: [1] });
    file.write(`line${count}`, [[0, count]], counting(count, 1));
  }
}

const manyNames = (count) => (file) => {
  file.add('name', over('name'), ['grès', '', '砂🌊', 'x'.repeat(5000)]);
  file.add('none', over('none'), new Int32Array(0));
  file.add('empty', over('none', 'name'), new Float32Array(0));
  file.reserve('unwritten', over('name'), { chunk: [2], compress: true });
  file.addGridMapping('crs', { parallels: Float64Array.of(44, 49), factor: 0.5, code: -3 });
  file.setAttributes({ count, 题: 'Côte d’Ivoire', blank: '', long: 'é\n'.repeat(100_000) });
  for (let n = 0; n < 300; n++) file.setAttributes({ [`a${n}`]: `text ${n}` });
  for (let n = 0; n < count; n++) {
    const attributes = { units: 'm³', _FillValue: Float64Array.of(NaN) };
    file.add(`é${n}`, { dimensions: ['name'], attributes }, counting(4, n));
  }
};

test.each(['h5py', 'netcdf'])('%s reads and extends thousands of chunks', async (library) => {
  await check(write(manyChunks), `chunks_${library}`);
});

test.each([
  ['h5py', 1],
  ['netcdf', 1],
  ['h5py', 300],
  ['netcdf', 300],
])('%s reads and edits text, attributes, empty arrays and %i variables', async (library, count) => {
  await check(write(manyNames(count)), `names_${library}`);
});

test('a dimension serves more variables than its header can list', async () => {
  await check(write(manyNames(4200)), 'axes_netcdf');
});

test('GDAL reads a result, which h5py and netCDF4 then add to', async () => {
  const out = join(scratch(), 'a.nc');
  await run(hillyBasin(), { out });
  await check(out, 'result_gdal', 'result_h5py', 'result_netcdf', 'result_gdal');
});
