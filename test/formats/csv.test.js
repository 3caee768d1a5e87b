import { parseCurveTable } from '../../dist/formats/csv.js';
import { decodeText } from '../../dist/formats/text.js';

const read = (text) => parseCurveTable(Buffer.from(text), 'c.csv');

test.each([
  ['a header', 'age (ka),level (m)\n0,8.5\n1.5,-120\n'],
  ['no header and a byte-order mark', '\ufeff0,8.5\r\n1.5,-120'],
  ['semicolons and decimal commas', 'sep=;\nâge;niveau\n0;8,5\n1,5;−120\n;\n'],
  ['quoted decimal commas', '"t","z"\n"0","8,5"\n"1,5","-120"'],
  ['tabs in UTF-16', Buffer.from('\ufefft\tz\r\n0\t8.5\r\n1.5\t-1.2E2\r\n', 'utf16le')],
  ['spaces, a title and comments', 'Stack of 2016\n# 1 2\n   0   8.5\n\n 1.5  -120\n# end'],
  ['empty columns', ',t,z,\n,0,8.5,\n,1.5,-120,'],
  ['remarks', 't,z,note\n0,8.5,"dated, twice"\n1.5,-120'],
])('reads a table with %s', (_, text) => {
  expect(read(text).map(({ time, value }) => [time, value])).toEqual([
    [0, 8.5],
    [1.5, -120],
  ]);
});

test.each([
  ['t,z\n0,n/a\n1,2', 'c.csv:2: found "n/a"'],
  ['t,z\n,5\n1,2', 'c.csv:2: found ""'],
  ['t,z\n#N/A,5\n1,2', 'c.csv:2: found "#N/A"'],
  ['t,z\n0,1\n#DIV/0!,5\n2,2', 'c.csv:3: found "#DIV/0!"'],
  ['0,1\n1\n2,2', 'c.csv:2: found 1 column'],
  ['0,1,2\n1,2,3', 'c.csv:1: found 3 columns'],
  ['0;1\n1,200;2', 'c.csv:2: found "1,200", whose comma may mark decimals or thousands'],
  ['0;1,5\n1.200;2', 'one decimal mark'],
  ['t,z\n', 'no row of numbers'],
])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));

test('a stray Windows-1252 byte does not spoil the UTF-8 around it', () => {
  const bytes = Buffer.concat([Buffer.from('grès m² '), Buffer.of(0x93, 0x20, 0xe9)]);
  expect(decodeText(bytes, 'f')).toBe('grès m² “ é');
});
