// Damaged files give sound numbers or an InputError that names the file, and nothing else.

import fc from 'fast-check';
import { isTable, parseCurve, parseTable } from '../../../dist/formats/tables/index.js';
import { isLas, parseLas, parseWellTable } from '../../../dist/formats/wells/index.js';
import { LOG, WRAPPED } from '../wells/logs.js';
import { workbook, workbookParts, zip } from './workbooks.js';

const RUNS = Number(process.env.MUTATION_RUNS ?? 400);
const PIECES = [
  ...'",;\t \n\r#.-~:%([<0\0é',
  '',
  '1e999',
  '1e308',
  'NaN',
  '/*',
  '-999',
  '__proto__',
];
const edits = fc.array(
  fc.record({
    at: fc.noBias(fc.nat(9999)),
    cut: fc.constantFrom(0, 0, 1, 1, 2, 9, Infinity),
    piece: fc.oneof(fc.constantFrom(...PIECES), fc.uint8Array({ maxLength: 3 })),
  }),
  { minLength: 1, maxLength: 3 },
);

function mutate(original, changes) {
  return changes.reduce((bytes, { at, cut, piece }) => {
    const from = at % (bytes.length + 1);
    return Buffer.concat([bytes.subarray(0, from), Buffer.from(piece), bytes.subarray(from + cut)]);
  }, Buffer.from(original));
}

async function survives(damage, parse, check) {
  const outcomes = new Set();
  const property = fc.asyncProperty(edits, async (changes) => {
    const bytes = damage(changes);
    isTable(bytes);
    isLas(bytes);
    const result = await parse(bytes, 'f').catch((error) => {
      if (error.code !== 'BAD_INPUT') throw error;
      expect(error.place.file).toBe('f');
    });
    outcomes.add(result ? 'read' : 'refused');
    if (result) check(result);
  });
  await fc.assert(property, { seed: 5, numRuns: RUNS });
  expect(outcomes).toContain('refused');
  return outcomes;
}

function checkCurve({ times, values, lines }) {
  expect([values.length, lines.length]).toEqual([times.length, times.length]);
  expect(times.length > 0 && [...times, ...values].every(Number.isFinite)).toBe(true);
  expect(times.every((time, i) => i === 0 || time > times[i - 1])).toBe(true);
}

function checkTable({ columns, lines }) {
  for (const { values } of columns) {
    expect(values).toHaveLength(lines.length);
    expect(values.some((value) => Math.abs(value) === Infinity)).toBe(false);
  }
}

function checkWells({ wells }) {
  JSON.stringify(wells, (_, value) => {
    if (typeof value === 'number') expect(Number.isFinite(value)).toBe(true);
    return value;
  });
}

function checkLog({ curves, depths = [], notes }) {
  checkTable({ columns: curves, lines: curves[0].values });
  expect([...curves[0].values, ...depths].every(Number.isFinite)).toBe(true);
  // The log has two nulls of its own.
  const nulls = curves.flatMap(({ values }) => [...values]).filter(Number.isNaN);
  if (notes.length === 0) expect(nulls.length).toBeLessThanOrEqual(2);
}

const CURVE = '# sea\nage (ka),level (m)\n0,8.5\n1.5,"-120"\n2,-3e1\n2,4\n7,1\n';
const PROSE = 'Stack of 2016\nAge Level\n(ka) (m)\n0 8,5\n1,5 -120\n3 4\nEnd\n';
const WELLS = 'well;x (km);y (km);top (ft);sand (%)\nA;1,5;2;10;40\n;;;30;\nB;3;4;15;5\n';
const SITE =
  '# SurfaceAge = 0\n# SiteLatitude = 1\n## bottom_age bottom_depth lithology\n2 40 Shale 0.2 Sand 0.8\n5 90 Chalk 1\n';
const SHEETS = {
  S: [
    ['age (ka)', 'z'],
    [0, 8.5],
    [1.5, ['s="0"', '<f>1</f><v>2</v>']],
  ],
};

test.each([
  ['a curve', CURVE, parseCurve, checkCurve],
  ['a curve between blanks', PROSE, parseCurve, checkCurve],
  ['a table', WELLS, parseTable, checkTable],
  ['a well table', WELLS, parseWellTable, checkWells],
  ['a drill site', SITE, parseWellTable, checkWells],
  ['a log', LOG, parseLas, checkLog],
  ['a wrapped log', WRAPPED, parseLas, checkLog],
])(
  'mutations of %s',
  async (_, text, parse, check) => {
    expect(await survives((changes) => mutate(text, changes), parse, check)).toContain('read');
  },
  120_000,
);

test('mutations of a workbook never change its numbers', async () => {
  const bytes = workbook(SHEETS);
  await survives(
    (changes) => mutate(bytes, changes),
    parseCurve,
    ({ values }) => expect([...values]).toEqual([2, 8.5]),
  );
}, 120_000);

test("mutations of a sheet's XML", async () => {
  const [parts, sheet] = [workbookParts(SHEETS), 'xl/sheets/0.xml'];
  await survives(
    (changes) => zip({ ...parts, [sheet]: mutate(parts[sheet], changes) }),
    parseCurve,
    checkCurve,
  );
}, 120_000);
