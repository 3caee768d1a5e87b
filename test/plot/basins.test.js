// Figures of real runs.
import { plot, run } from '../../dist/index.js';
import { naturalLine } from '../../dist/plot/dip.js';
import { preservedGains } from '../../dist/dataset/strata/step-record.js';
import { basin, hillyBasin } from '../run/basin.js';
import { FIGURES, mixed, SMALL } from './every-figure.js';
import { parseSvg, wordsOf } from './picture.js';

test("users' names stay text, and long ones stay on the page", async () => {
  const names = ['<script>alert(1)</script>', 'a & "b" ]]>', 'long '.repeat(80).trim()];
  const facies = [{ name: '</text><image href="x"/>' }];
  const result = await run(basin({ ...mixed(names), name: '<b>', facies }), { threads: 1 });
  for (const options of FIGURES) {
    const elements = parseSvg(await plot(result, { ...SMALL, ...options }));
    expect(elements.filter(({ name, href }) => href || ['script', 'b'].includes(name))).toEqual([]);
    const printed = elements.filter(({ name }) => name === 'text');
    expect(Math.max(...printed.map(({ words }) => words.length))).toBeLessThan(80);
  }
  const well = await plot(result, { ...SMALL, kind: 'well', title: 'a\u0001\ud800\uffffb' });
  expect(wordsOf(well)).toEqual(expect.arrayContaining([...names, facies[0].name, 'a   b']));
});

describe('a hilly basin', () => {
  let result;
  beforeAll(async () => (result = await run(hillyBasin(), { threads: 1 })));

  test('has the same beds in a Wheeler diagram as in its columns', () => {
    const { past, surface } = result.strata;
    let lost = 0;
    surface.forEach((ground, cell) => {
      if (Number.isNaN(ground)) return;
      const changes = Float64Array.from(past.maps.change, (map) => map[cell]);
      const { preserved } = past.eventsOf(cell);
      const kept = preservedGains(changes);
      expect(
        Math.max(...kept.map((metres, step) => Math.abs(metres - preserved[step]))),
      ).toBeLessThan(1e-4);
      lost += kept.filter((metres, step) => changes[step] - metres > 0.1).length;
    });
    expect(lost).toBeGreaterThan(10);
  });

  test('shows the limiter at the nearest saved time', async () => {
    const draw = (time) => plot(result, { ...SMALL, kind: 'map', show: 'limiter', time });
    expect(await draw('70 ka')).toBe(await draw('50 ka'));
    expect(await draw('80 ka')).toContain('limiter at 100 ka');
  });

  test("states the solver's totals, and only the terms of the balance that act", async () => {
    expect(await plot(result, { kind: 'solver' })).toContain(
      `Newton iterations: ${result.statistics.newtonIterations} in all`,
    );
    const words = wordsOf(await plot(result, { kind: 'mass-balance' }));
    expect(words.slice(-4)).toEqual(['supplied', 'eroded', 'deposited', 'exported']);
  });
});

test('the default line runs down the dip, through the delta', async () => {
  const sources = [{ ...basin().sources[0], side: 'north', from: '8 km', to: '9 km' }];
  const result = await run(
    basin({ topography: (x, y) => y / 100 - 85, maxErosionRate: '0 m/My', sources }),
    { threads: 1 },
  );
  const [from, to] = naturalLine(result.strata, 'dip');
  expect([from, to.x]).toEqual([{ x: 8500, y: 8000 }, 8500]);
  expect(to.y).toBeLessThan(5000);
  const [west, east] = naturalLine(result.strata, 'strike');
  expect(west.y).toBe(east.y);
});

test('times are shown as the model wrote them', async () => {
  const time = { start: '0 My', end: '0.2 My', step: '50 ky' };
  const result = await run(basin({ time, seaLevel: '0 m' }), { threads: 1 });
  expect(wordsOf(await plot(result, { ...SMALL, kind: 'wheeler' }))).toEqual(
    expect.arrayContaining(['Time (My)', '0.2']),
  );
});
