import { parseCurveTable } from '../../formats/csv.js';
import { describeSign, describeValue, hasSign, type Entry, type Sign } from '../entry.js';
import type { Curve } from '../model.js';
import { readFile, type Reading } from '../reading.js';
import { CURVE_FILE, CURVE_POINTS } from '../schema.js';
import { formatTime, parseTimeUnit, TIME_HINT, toYears } from '../time.js';
import { describeMeasure, scale, unitFactor, type Measure } from '../units.js';
import { isFileName } from './maps.js';
import { checkCover, inTimeOrder, type Dated } from './series.js';
import type { Span } from './setting.js';

type Point = Dated & { value: number };

function factorOf(unit: Entry, measure: Measure): number {
  if (!unit.given && measure.unit === '') return 1;
  return unit.parse(`the unit of the values, as in "${measure.example}"`, (text) =>
    unitFactor(text, measure),
  );
}

function* filePoints(entry: Entry, measure: Measure): Reading<Point[]> {
  const fields = entry.fields(CURVE_FILE);
  const timeUnit = fields.timeUnit.parse(TIME_HINT, parseTimeUnit);
  const factor = factorOf(fields.unit, measure);
  const { file, content } = yield* readFile({
    entry: fields.file,
    kind: 'curve',
    parse: parseCurveTable,
  });
  return content.map(({ time, value, line }) => ({
    time: toYears(time, timeUnit),
    value: scale(value, factor),
    fail: (problem) => fields.file.fail(`${file}:${line}: ${problem}`),
  }));
}

function inlinePoints(entry: Entry, measure: Measure): Point[] {
  const fields = entry.fields(CURVE_POINTS);
  const timeUnit = fields.timeUnit.given && fields.timeUnit.parse(TIME_HINT, parseTimeUnit);
  const factor = fields.unit.given && factorOf(fields.unit, measure);
  const items = fields.points.items('a list of [time, value] pairs');
  if (items.length === 0) fields.points.expected('at least one [time, value] pair');
  return items.map((item) => {
    const pair = item.items('a pair, [time, value]');
    if (pair.length !== 2) item.expected('a pair, [time, value]');
    const [time, value] = pair;
    const isBare = (part: Entry) => typeof part.value === 'number';
    return {
      time: timeUnit && isBare(time) ? toYears(time.number(), timeUnit) : time.time().years,
      value: factor && isBare(value) ? scale(value.number(), factor) : value.quantity(measure),
      fail: (problem) => item.fail(problem),
    };
  });
}

/** A user's function, whose every result is checked. */
function checkedFunction(entry: Entry, measure: Measure, sign: Sign, span: Span): Curve {
  const user = entry.value as (time: number) => unknown;
  const at = (time: number) => {
    const value = user(time);
    if (hasSign(value, sign)) return value;
    return entry.fail(
      `the function gave ${describeValue(value)} at ${formatTime(span, time)}; expected ` +
        describeSign('a finite number', sign) +
        (measure.unit && `, in ${measure.unit}`),
    );
  };
  return { kind: 'function', at };
}

export function* resolveCurve(
  entry: Entry,
  measure: Measure,
  sign: Sign,
  span: Span,
): Reading<Curve> {
  if (typeof entry.value === 'function') return checkedFunction(entry, measure, sign, span);
  const forms = `${describeMeasure(measure)}, or { file, timeUnit, unit }, or { points }`;
  if (!entry.isMapping) {
    if (typeof entry.value === 'object' || isFileName(entry.value)) entry.expected(forms);
    return { kind: 'constant', value: entry.quantity(measure, sign) };
  }

  entry.allowOnly(Object.keys({ ...CURVE_FILE.properties, ...CURVE_POINTS.properties }));
  const inFile = entry.get('file').given;
  if (inFile === entry.get('points').given) entry.expected(forms);
  const given = inFile ? yield* filePoints(entry, measure) : inlinePoints(entry, measure);
  for (const { time, value, fail } of given) {
    if (!Number.isFinite(time)) fail('the time is too large');
    if (!hasSign(value, sign)) {
      fail(
        `found ${`${describeValue(value)} ${measure.unit}`.trim()}; expected ${describeSign(measure.name, sign)}`,
      );
    }
  }
  const repeats = ({ time, value }: Point, i: number) =>
    i > 0 && time === given[i - 1].time && value === given[i - 1].value;
  const points = inTimeOrder(
    given.filter((point, i) => !repeats(point, i)),
    span,
  );
  if (!entry.get('hold').flag()) checkCover(entry, points, span, 'add "hold: true"');
  return {
    kind: 'table',
    times: Float64Array.from(points, ({ time }) => time),
    values: Float64Array.from(points, ({ value }) => value),
  };
}
