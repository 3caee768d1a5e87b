import fc from 'fast-check';
import { read as readBytes } from './files.js';

const HEADER = 'ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 4\nNODATA_value -1\n';
const CLEAN = `${HEADER}1.5 -1 3\n4 5 -600\n`;
const read = (text) => readBytes(text, { maxCells: 1000 }, 'g.asc');

test.each([
  ['the plain form', CLEAN],
  ['CRLF, tabs and blank lines', CLEAN.replaceAll('\n', ' \r\n\r\n').replaceAll(' ', '\t')],
  ['CR', CLEAN.replaceAll('\n', '\r')],
  ['capitals', CLEAN.toUpperCase()],
  ['UTF-16, big-endian, with no mark', Buffer.from(CLEAN, 'utf16le').swap16()],
  [
    'centres',
    CLEAN.replace('xllcorner 10', 'xllcenter 12').replace('yllcorner 20', 'yllcenter 22'),
  ],
  ['wrapped rows', `${HEADER}1.5 -1\n3\n4 5\n-600`],
  ['one line', `${HEADER}1.5 -1 3 4 5 -600`],
  ['other spellings of numbers', `${HEADER}1,5 nan +3.\n.4e1 5.0000000000000000 -6E+2`],
  ['the default marker', CLEAN.replace('NODATA_value -1\n', '').replace('-1', '-9999')],
  [
    'a rounded float32 marker',
    CLEAN.replace('-1', '-3.4028234663852886e+38').replace(' -1', ' -3.402823e+38'),
  ],
])('reads %s', async (_, text) => {
  const { values, ...grid } = await read(text);
  expect(grid).toMatchObject({ nx: 3, ny: 2, dx: 4, dy: 4, x0: 10, y0: 20 });
  expect([...values]).toEqual([4, 5, -600, 1.5, NaN, 3]);
});

test('reads unequal cell sides', async () => {
  expect(await read(CLEAN.replace('cellsize 4', 'dx 4\ndy 7'))).toMatchObject({ dx: 4, dy: 7 });
});

test('rounds every number as JavaScript does', async () => {
  const numbers = fc.tuple(fc.double({ min: 0, max: 1e5, noNaN: true }), fc.nat(20), fc.nat(1e9));
  const property = fc.asyncProperty(numbers, async ([value, digits, whole]) => {
    const texts = [
      value.toFixed(digits),
      value.toExponential(digits),
      (whole / 977).toFixed(digits),
    ];
    expect([...(await read(`${HEADER}0 0 0\n${texts.join(' ')}`)).values.slice(0, 3)]).toEqual(
      texts.map(Number),
    );
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  [`${HEADER}1 2 3\n`, 'g.asc:7: found 1 rows; expected 2'],
  [`${HEADER}1 2 3\n4 5 6\n7 8 9`, 'g.asc:9: found 3 rows; expected 2'],
  [`${HEADER}1 2 3\r\n4 5`, 'g.asc:8: found a row of 2 values; expected 3'],
  [`${HEADER}1 2\n3 4 5 6`, 'g.asc:7: found a row of 2 values'],
  [`${HEADER}1 2 3\n4 1.2.3 6`, 'g.asc:8: found "1.2.3"; expected a number'],
  [`${HEADER}1 2 3\n4 - 6`, 'g.asc:8: found "-"'],
  [`${HEADER}1 2 3\n4 1e999 6`, 'g.asc:8: found "1e999"'],
  [`${HEADER}1 2 3\n4 5 6e-`, 'g.asc:8: found "6e-"'],
  [HEADER, 'found no values'],
  [CLEAN.replace('ncols 3', 'ncols 1e12'), 'g.asc:1: found a header for 1000000000000 × 2 cells'],
  [CLEAN.replace('ncols 3', 'ncols 2.5'), 'g.asc:1: found ncols 2.5'],
  [CLEAN.replace('cellsize 4', 'cellsize 0'), 'g.asc:5: found cellsize 0'],
  [CLEAN.replace('cellsize 4\n', ''), 'found no cellsize or dx'],
  [CLEAN.replace('cellsize', 'size'), 'g.asc:5: found "size"'],
  [`${HEADER}1 2 3\n4 \0\0\0`, 'binary data'],
])('refuses %j', (text, message) => expect(read(text)).rejects.toThrow(message));
