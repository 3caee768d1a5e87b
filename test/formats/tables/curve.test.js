import { parseCurve } from '../../../dist/formats/tables/index.js';

const read = (text, options) => parseCurve(Buffer.from(text), 'c.csv', options);
const pointsOf = ({ times, values }) => Array.from(times, (time, i) => [time, values[i]]);
const forward = { timeUnit: 'yr' };

test.each([
  ['a header', 'age (ka),level (m)\n0,8.5\n1.5,-120\n'],
  ['capitals', 'AGE (KA),LEVEL (M)\n0,8.5\n1.5,-120\n'],
  ['the oldest first', 'Age [ka BP],level [m a.s.l.]\n1.5,-120\n0,8.5\n'],
  ['semicolons and decimal commas', 'sep=;\nâge (ka);niveau (m)\n0;8,5\n1,5;−120\n;\n'],
  ['quoted decimal commas', '"age_ka","z_m"\n"0","8,5"\n"1,5","-120"'],
  ['blanks and decimal commas', 'age (ka) sea level (m)\n0 8,5\n1,5 -120'],
  ['tabs in UTF-16', Buffer.from('\ufeffage, ka\tz, m\r\n0\t8.5\r\n1.5\t-1.2E2\r\n', 'utf16le')],
  ['UTF-16 with no mark', Buffer.from('t (ka),z (m)\r0,8.5\r1.5,-1.2D2', 'utf16le').swap16()],
  [
    'prose and comments',
    'Stack of 2016\n# 1 2\nAge(ka) z(m)\n-----\n 0   8.5 # now\n\n 1.5  -120\n# end',
  ],
  ['a commented header', '# by us, 2016\n# Age (kyr)  level (m)\n0 8.5\n1.5 -120'],
  ['a commented header over commas', '#age (ka),level (m)\n0,8.5\n1.5,-120'],
  ['a row of units', 'age,level\nka,m\n0,8.5\n1.5,-120'],
  ['a row of units between blanks', 'age level\n(ka) (m)\n0 8.5\n1.5 -120'],
  ['units beside the numbers', 'age,level\n0 ka,8.5 m\n1.5 ka,-120 m'],
  ['a header on two lines', '"age\n(ka)","level\n(m)"\n0,8.5\n1.5,-120'],
  ['export details and totals', 'Exported:,2024\n\nage (ka),z (m)\n0,8.5\n1.5,-120\nTotal,-111.5'],
  ['a footer', 'age(ka) z(m)\n0 8.5\n1.5 -120\nAfter Smith 2005, table 2'],
  ['empty columns', ',age (ka),z (m),\n,0,8.5,\n,,,\n,1.5,-120,'],
  ['remarks', 'age (ka),z (m),note\n0,8.5,"dated, ""twice"""\n1.5,-120'],
  ['row numbers', ',z (m),age (ka)\n0,8.5,0\n1,-120,1.5'],
  ['a repeated header', 'age (ka),z (m)\n0,8.5\nage (ka),z (m)\n1.5,-120'],
  ['tabs as padding', 'age (ka)\tz (m)\n0\t\t8.5\n1.5\t\t\t-120'],
  ['a Markdown table', '```\n| age (ka) | z (m) |\n|---|---|\n| 0 | 8.5 |\n| 1.5 | -120 |\n```'],
  ['full-width characters', 'age （ka）,z （m）\n０,８.５\n1.5,-120'],
  ['thousands in quotes', 'age (cal yr BP),z (m)\n0,8.5\n"1,500",-120'],
  ['thousands with a point', 'age (yr);z (m)\n0;8,5\n1.500;-120'],
  ['thousands with a space', 'years BP;z (m)\n0;8,5\n1\u202f500;-120'],
  [
    'a PANGAEA header',
    '/* DATA:\nSize:\t4\t5\n*/\nEvent\tAge [ka BP] (GTS)\tSL [m] (rel, calc)\nV 19\t0\t8.5\nV 19\t1.5\t-120',
  ],
  [
    'a NOAA header',
    '## age_calkaBP\tage,,,calendar kiloyear before present,,,,,N\n## SL\tsea level,,,m,,,,,N\n' +
      '# Missing Value: -999\nage_calkaBP\tSL\n0\t8.5\n1\t-999.00\n1.5\t-120',
  ],
])('reads a curve with %s', async (_, text) => {
  const curve = await read(text);
  expect(pointsOf(curve)).toEqual([
    [-1500, -120],
    [0, 8.5],
  ]);
  expect(curve.unit).toBe('m');
});

test.each([
  ['time (My)', 2e6],
  ['time (kyr)', 2e3],
  ['Year', 2],
  ['time (Ma)', -2e6],
  ['Age (Myr)', -2e6],
  ['Age in ka', -2e3],
  ['age_calBP_years', -2],
  ['stage (ky)', 2e3],
  ['Age (cal. ka BP)', -2e3],
  ['age_calBP', -2],
])('2 under %j is %d years', async (header, years) => {
  expect((await read(`${header},z\n2,1`)).times[0]).toBe(years);
});

test('two columns are time then value, and given units win', async () => {
  const curve = await read('level (ft),age (ka)\n1,5\n2,6', { timeUnit: 'My', unit: 'm' });
  expect([pointsOf(curve), curve.unit]).toEqual([
    [
      [1e6, 5],
      [2e6, 6],
    ],
    'm',
  ]);
});

test('two columns that look swapped say so', async () => {
  const text = 'level (m),age (ka)\n1,5\n2,6';
  await expect(read(text)).rejects.toThrow('set "timeColumn" to 2');
  expect((await read(text, forward)).notes[0]).toMatch('set "timeColumn" to 2');
  expect(pointsOf(await read(text, { timeColumn: 2 }))).toEqual([
    [-6000, 2],
    [-5000, 1],
  ]);
});

test('columns are chosen by name or number, and gaps in a wide table are noted', async () => {
  const text = 'depth,Age (ka),Sea level (m),2.5\n1,0,5,4\n2,1,,\n3,2,7,6';
  await expect(read(text)).rejects.toThrow(
    'set "valueColumn" to the name or number of one: 1 "depth", 3',
  );
  await expect(read(text, { valueColumn: 'z' })).rejects.toThrow('no column "z"');
  for (const valueColumn of ['sea_level', 'Sea level (m)', 3]) {
    const curve = await read(text, { valueColumn });
    expect(pointsOf(curve)).toEqual([
      [-2000, 7],
      [0, 5],
    ]);
    expect(curve.notes).toEqual(['Rows with no value were left out: 1, the first on line 3.']);
  }
});

test('a repeated time is a mean, or a step in the order of time', async () => {
  const text = '0,1\n5,1\n5,3\n9,3\n9,3';
  const curve = await read(text, forward);
  expect(pointsOf(curve)).toEqual([
    [0, 1],
    [5, 2],
    [9, 3],
  ]);
  expect(curve.notes[0]).toMatch('took the mean: 1, one on line 2');
  const { times, values } = await read(text, { timeUnit: 'ka', repeats: 'step' });
  expect([...values]).toEqual([3, 3, 1, 1]);
  expect(times[2]).toBeGreaterThan(times[1]);
  expect(times[2]).toBeCloseTo(-5000, 9);
});

test.each([
  ['0,1\n2,3\n1,2\n3,4', 'c.csv:3: found 1 yr after 2 yr', { sort: true }, [1, 2, 3, 4]],
  ['0,1\n1,n/a\n2,3', 'c.csv:2: found "n/a"', { missing: 'n/a' }, [1, 3]],
  ['0,1\n1,-999\n2,3', 'c.csv:2: found -999', { missing: -999 }, [1, 3]],
  ['0,1\n1,-999\n2,3', 'set "missing"', { missing: [] }, [1, -999, 3]],
  ['0;1\n1;1,200', 'c.csv:2: found "1,200", whose comma may mark', { decimal: ',' }, [1, 1.2]],
  ['0;1\n1;1,200', 'set "decimal"', { decimal: '.' }, [1, 1200]],
  ['0;500\n1;1.500', 'whose point may mark', { decimal: ',' }, [500, 1500]],
  ['age,time,z\n0,5,1\n1,6,2', 'set "timeColumn"', { timeColumn: 2, valueColumn: 'z' }, [1, 2]],
])('%j is refused (%s) until %j settles it', async (text, message, options, values) => {
  await expect(read(text, forward)).rejects.toThrow(message);
  expect([...(await read(text, { ...forward, ...options })).values]).toEqual(values);
});

test.each(['0,1', 'age,z\n0,1', 'age (14C yr BP),z\n0,1', 'age (ka),z\n-5,1\n0,1'])(
  '%j leaves the time unit open',
  (text) => expect(read(text)).rejects.toThrow('set "timeUnit"'),
);

test.each([
  ['t,z\n0,n/a\n1,2', 'c.csv:2: found "n/a"'],
  ['t,z\n0,x\n1,2', 'c.csv:2: found "x"'],
  ['t z\n0 x\n1 2\n2 2', 'c.csv:2: found "x"'],
  ['t z\n0 1\n1 2\n2 x', 'c.csv:4: found "x"'],
  ['t,z\nca. 0,1\n1,2\n2,2', 'c.csv:2: found "ca. 0"'],
  ['t,z\nx,1\n1,2\n2,2', 'c.csv:2: found "x"'],
  ['t,z\n0,1\n1,2\nx,y', 'c.csv:4: found "y"'],
  ['t,z\n,5\n1,2', 'c.csv:2: found ""'],
  ['t,z\n#N/A,5\n1,2', 'c.csv:2: found "#N/A"'],
  ['t,z\n0,1\n#DIV/0!,5\n2,2', 'c.csv:3: found "#DIV/0!"'],
  ['0,1\n1,1e999', 'c.csv:2: found "1e999"'],
  ['t,z (m)\n0,1\n1,2 ft', 'c.csv:3: found "2 ft"'],
  ['0,1\n1,"2\n2,3', 'c.csv:2: found "\\"2"'],
  ['0 1\n1\n2 2', 'c.csv:2: found 1 column'],
  ['0,1\n1,2\n2', 'c.csv:3: found 1 column'],
  ['t,z\n0,1\n1,200,2\n2,2', 'c.csv:3: found 3 columns'],
  ['t,z\n0,5,1,5\n1,5,2,5', 'c.csv:2: found 4 columns'],
  ['0;1,5\n1;2.5', 'c.csv:2: found "2.5" here and "1,5" on line 1'],
  ['t,z\n', 'c.csv:1: found no row of numbers'],
  ['', 'no row of numbers'],
])('refuses %j', (text, message) => expect(read(text, forward)).rejects.toThrow(message));
