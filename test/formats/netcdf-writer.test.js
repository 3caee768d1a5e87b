// Clinoform's own HDF5 writer, read back by the HDF5 library. test/slow has the other readers.
import fs from 'node:fs';
import { join } from 'node:path';

import { jest } from '@jest/globals';
import fc from 'fast-check';

import { withChecksum } from '../../dist/formats/hdf5-writer/checksum.js';
import { Hdf5Error, loadHdf5 } from '../../dist/formats/hdf5.js';
import { NetcdfReader, NetcdfWriter } from '../../dist/formats/netcdf.js';
import { scratchFolders } from '../run/basin.js';

const scratch = scratchFolders();
const hdf5 = await loadHdf5();
const over = (...dimensions) => ({ dimensions, attributes: {} });

/** A writer with dimensions a, b, c... of these lengths. */
function begin(...lengths) {
  const path = join(scratch(), 'a.nc');
  const file = new NetcdfWriter(path);
  const names = lengths.map((_, axis) => 'abcd'[axis]);
  names.forEach((name, axis) => file.add(name, over(name), new Int32Array(lengths[axis])));
  return { path, file, spec: over(...names) };
}

function readBack(path, read) {
  const file = new NetcdfReader(hdf5, path);
  try {
    return read(file);
  } finally {
    file.close();
  }
}

afterEach(() => jest.restoreAllMocks());

test("the checksum gives lookup3's published value", () => {
  const bytes = withChecksum([...Buffer.from('Four score and seven years ago')]);
  expect(Buffer.from(bytes).readUInt32LE(30)).toBe(0x17770551);
});

test('any blocks, written in any order over any chunks, read back', () => {
  const axis = fc.integer({ min: 1, max: 7 }).chain((length) => {
    const index = fc.integer({ min: 0, max: length - 1 });
    const range = fc.tuple(index, index).map(([a, b]) => [Math.min(a, b), Math.max(a, b) + 1]);
    return fc.record({
      length: fc.constant(length),
      chunk: fc.integer({ min: 1, max: length }),
      ranges: fc.array(range, { minLength: 4, maxLength: 4 }),
    });
  });
  const flags = fc.record({ compress: fc.boolean(), single: fc.boolean(), grows: fc.boolean() });
  const axes = fc.array(axis, { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(axes, flags, (axes, { grows, ...storage }) => {
      const shape = axes.map(({ length }) => length);
      const { path, file, spec } = begin(grows ? 0 : shape[0], ...shape.slice(1));
      file.reserve('v', spec, { chunk: axes.map(({ chunk }) => chunk), ...storage });
      if (grows) shape[0] = Math.max(...axes[0].ranges.map(([, end]) => end));

      const expected = new Array(shape.reduce((a, b) => a * b)).fill(0);
      let count = 0;
      for (let n = 0; n < 4; n++) {
        const block = axes.map(({ ranges }) => ranges[n]);
        const places = block.reduce(
          (outer, [first, end], axis) =>
            outer.flatMap((at) =>
              Array.from({ length: end - first }, (_, i) => at * shape[axis] + first + i),
            ),
          [0],
        );
        const values = Float64Array.from(places, (place) => (expected[place] = ++count));
        file.write('v', block, values);
        expect([...file.reader().readSingle('v', block)]).toEqual([...values]);
      }
      expect([...file.reader().read('v')]).toEqual(expected);
      file.close();
      readBack(path, (written) => {
        expect(written.shape('v')).toEqual(shape);
        expect([...written.read('v')]).toEqual(expected);
      });
    }),
    { numRuns: 150 },
  );
});

test('text of every length around the size of a heap collection reads back', () => {
  const texts = Array.from({ length: 60 }, (_, n) => `é${'x'.repeat(4020 + n)}`);
  const { path, file } = begin();
  file.add('text', over('text'), ['', ...texts, '砂']);
  file.setAttributes({ empty: '', long: '🌊'.repeat(50_000), large: 2 ** 31, small: -7 });
  file.close();
  readBack(path, (written) => {
    expect(written.text('text')).toEqual(['', ...texts, '砂']);
    const found = ['empty', 'long', 'large', 'small'].map((name) => written.attribute(name));
    expect(found).toEqual(['', '🌊'.repeat(50_000), 2 ** 31, -7]);
  });
});

test('a file that was abandoned does not open', () => {
  const { path, file } = begin(3);
  file.abandon();
  expect(() => readBack(path, () => undefined)).toThrow(Hdf5Error);
});

test('writes that the system cuts short are taken up again', () => {
  const { writeSync } = fs;
  jest
    .spyOn(fs, 'writeSync')
    .mockImplementation((fd, bytes, from, size, at) =>
      writeSync(fd, bytes, from, Math.min(size, 7), at),
    );
  const { path, file, spec } = begin(3);
  file.add('v', spec, Float64Array.of(1, 2, 3));
  file.close();
  jest.restoreAllMocks();
  expect([...readBack(path, (written) => written.read('v'))]).toEqual([1, 2, 3]);
});

test('a full disk is reported, whichever write meets it, and the file is let go', () => {
  const { writeSync } = fs;
  const write = jest.spyOn(fs, 'writeSync');
  const close = jest.spyOn(fs, 'closeSync');
  function attempt(allowed) {
    write.mockClear().mockImplementation((...values) => {
      if (allowed-- > 0) return writeSync(...values);
      throw Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
    });
    const { file } = begin();
    close.mockClear();
    try {
      file.add('a', over('a'), ['one', 'two']);
      file.reserve('v', over('a'), { chunk: [1], compress: true });
      file.write('v', [[0, 2]], Float64Array.of(1, 2));
      file.close();
    } finally {
      file.abandon();
    }
  }
  attempt(Infinity);
  const writes = write.mock.calls.length;
  expect(writes).toBeGreaterThan(5);
  for (let allowed = 0; allowed < writes; allowed++) {
    expect(() => attempt(allowed)).toThrow(new Hdf5Error('no space left on device'));
    expect(close).toHaveBeenCalledTimes(1);
  }
});

test.each([
  ['w has 2 values, not 3', (file) => file.add('w', over('a'), new Float64Array(2))],
  ['two variables are named v', (file) => file.add('v', over('a'), new Float64Array(3))],
  ['cannot name a variable', (file) => file.add('p/q', over('a'), new Float64Array(3))],
  ['chunks of 4 do not fit 3', (file) => file.reserve('w', over('a'), { chunk: [4] })],
  ['lies outside 3 values', (file) => file.write('v', [[2, 4]], new Float64Array(2))],
  ['do not fill a block of 2', (file) => file.write('v', [[0, 2]], new Float64Array(3))],
  ['dimension z is used before', (file) => file.add('w', over('z'), new Float64Array(3))],
  ['is too long', (file) => (file.setAttributes({ long: new Float64Array(9000) }), file.close())],
])('a misuse is refused: %s', (message, misuse) => {
  const { file, spec } = begin(3);
  file.reserve('v', spec, { chunk: [2] });
  expect(() => misuse(file)).toThrow(message);
  file.abandon();
});
