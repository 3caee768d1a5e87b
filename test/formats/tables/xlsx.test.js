import { isTable, parseCurve, parseTable } from '../../../dist/formats/tables/index.js';
import { parseWellTable } from '../../../dist/formats/wells/index.js';
import { workbook, workbookParts, zip } from './workbooks.js';

const CURVE = [
  ['age (ka)', 'level (m)'],
  [0, 8.5],
  [1.5, -120],
];
const read = (bytes, options) => parseCurve(bytes, 'b.xlsx', options);

test('reads shared and inline strings, cached formulas and numbers stored as text', async () => {
  const rows = [
    ['Sea &amp; land'],
    [],
    [null, ['t="s"', '<v>0</v>'], 'level (m)'],
    [null, 0, '8,5'],
    [null, ['', '<f>B4+1.234</f><v>1.234</v>'], -120],
  ];
  const bytes = workbook({ Notes: [['Read me']], Data: rows }, [
    '<r><t>age </t></r><r><t>(ka)</t></r><rPh><t>x</t></rPh>',
  ]);
  expect(isTable(bytes)).toBe(true);
  expect(await parseTable(bytes, 'b.xlsx')).toMatchObject({ format: 'xlsx', sheet: 'Data' });
  const { times, values, lines, unit } = await read(bytes);
  expect([[...times], [...values], lines, unit]).toEqual([[-1234, 0], [-120, 8.5], [5, 4], 'm']);
});

test('asks which of two tables is meant', async () => {
  const bytes = workbook({ Old: CURVE, New: [...CURVE, [2, 7]] });
  await expect(read(bytes)).rejects.toThrow('set "sheet" to the name or number of one: 1 "Old", 2');
  await expect(read(bytes, { sheet: 'Newer' })).rejects.toThrow('no sheet "Newer"');
  for (const sheet of ['new', 2]) expect((await read(bytes, { sheet })).values[0]).toBe(7);
});

test.each(['sand', 'sand (%)'])('a cell shown as 45%% under "%s" is 0.45', async (header) => {
  const bytes = workbook({
    S: [
      ['well', 'thickness (m)', header],
      ['A', 3, ['s="1"', '<v>0.45</v>']],
    ],
  });
  expect((await parseWellTable(bytes, 'b')).wells[0].intervals[0].fractions).toEqual({
    sand: 0.45,
  });
});

test.each([
  [['s="2"', '<v>45413</v>'], 'a date'],
  [['', '<f>B3*2</f><v></v>'], 'a formula saved without its value'],
  [['t="e"', '<v>#DIV/0!</v>'], '#DIV/0!'],
  [['t="b"', '<v>1</v>'], 'TRUE'],
])('the cell %j is not a number', async (cell, found) => {
  await expect(read(workbook({ S: [...CURVE, [2, cell]] }))).rejects.toThrow(
    `b.xlsx:4: found "${found}`,
  );
});

test('refuses to inflate past the limit, or past the stated size', async () => {
  const parts = workbookParts({ S: CURVE });
  await expect(read(zip(parts, { 'xl/sheets/0.xml': 3e9 }))).rejects.toThrow('at most 200 MB');
  await expect(read(zip(parts, { 'xl/sheets/0.xml': 10 }))).rejects.toThrow(
    /0.xml at byte \d+: .*larger than 11 bytes/,
  );
});

test('names other archives, old workbooks and cut ones', async () => {
  await expect(read(zip({ 'a.txt': '1,2' }))).rejects.toThrow('no xlsx sheets');
  await expect(read(Buffer.from('d0cf11e0a1b11ae1', 'hex'))).rejects.toThrow('.xls workbook');
  await expect(read(workbook({ S: CURVE }).subarray(0, -30))).rejects.toThrow('cut short');
});
