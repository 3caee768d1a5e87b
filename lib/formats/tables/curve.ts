// Two of a table's columns as a value through time.

import {
  checkForNulls,
  chooseColumn,
  describeColumn,
  failAt,
  failAtCell,
  headerTimeUnit,
  holdsNumbers,
  isAgeName,
  listColumns,
  numbersOf,
  timesOf,
} from './columns.js';
import { standardUnit } from './headers.js';
import { loadTable, type Column, type SourceTable } from './table.js';
import type { CurveData, CurveOptions } from './types.js';

const UNCERTAINTY = /err|sigma|uncert|std|±|(^|[^a-z])(sd|min|max)($|[^a-z])/i;

function isTime(column: Column): boolean {
  const named = isAgeName(column.name) || /^(time|t$|temps|zeit)/i.test(column.name);
  return (named || !!headerTimeUnit(column)) && !UNCERTAINTY.test(column.name);
}

/** The unnamed row numbers that R and pandas write. */
function isRowNumber({ number, header, values }: Column, table: SourceTable): boolean {
  const counts = values[0] <= 1 && values.every((value, row) => value === values[0] + row);
  return (
    number === 1 && header === '' && counts && table.columns.slice(1).every(({ name }) => name)
  );
}

function chooseColumns(table: SourceTable, options: CurveOptions): [Column, Column] {
  const { columns } = table;
  if (columns.length < 2) failAt(table, 0, 'found 1 column; expected two, time then value');
  const chosen = (option: 'timeColumn' | 'valueColumn') => {
    const wanted = options[option];
    return wanted === undefined ? undefined : chooseColumn(table, wanted, option);
  };
  let [time, value] = [chosen('timeColumn'), chosen('valueColumn')];
  // A named column with nothing in it may be the one that was meant, so it still counts.
  const candidates =
    columns.length === 2
      ? columns
      : columns.filter(
          (column) =>
            (holdsNumbers(column) || column.wordRows.length === 0) && !isRowNumber(column, table),
        );
  const ask = (option: string, what: string, among: Column[]) =>
    failAt(
      table,
      undefined,
      `found ${among.length} columns that could hold the ${what}; set "${option}" to the name or ` +
        `number of one: ${listColumns(among.length > 0 ? among : columns)}`,
    );

  if (!time) {
    const others = candidates.filter((column) => column !== value);
    const named = columns.length === 2 ? [] : others.filter(isTime);
    if (named.length > 1 || others.length === 0) ask('timeColumn', 'time', named);
    time = named.at(0) ?? others[0];
    if (columns.length === 2 && !value && !isTime(time) && headerTimeUnit(columns[1])) {
      const problem =
        `Two columns are time then value, though column ${describeColumn(columns[1])} ` +
        'looks like the time; if it is, set "timeColumn" to 2.';
      if (options.timeUnit === undefined) {
        failAt(table, undefined, `found no "timeUnit" for column 1. ${problem}`);
      }
      table.notes.push(problem);
    }
    if (named.length === 0 && columns.length > 2) {
      if (candidates.length > 2 && time.header !== '' && value) ask('timeColumn', 'time', others);
      table.notes.push(
        `Column ${describeColumn(time)} was taken for the time; if not, set "timeColumn".`,
      );
    }
  }
  if (!value) {
    const others = candidates.filter((column) => column !== time);
    value = others.length === 1 ? others[0] : ask('valueColumn', 'value', others);
  }
  if (time === value) {
    failAt(
      table,
      undefined,
      `found column ${describeColumn(time)} for both "timeColumn" and "valueColumn"`,
    );
  }
  return [time, value];
}

/** The rows that have a value. Gaps are usual in a wide table, and a sign of damage in a curve. */
function rowsWithValues(table: SourceTable, time: Column, value: Column): number[] {
  const isWide = table.columns.some(
    (other) => other !== time && other !== value && holdsNumbers(other),
  );
  const [rows, gaps]: number[][] = [[], []];
  value.values.forEach((number, row) => {
    const undated = Number.isNaN(time.values[row]);
    if (undated && !Number.isNaN(number) && !table.declaresMissing)
      failAtCell(table, time, row, 'a time');
    (undated || Number.isNaN(number) ? gaps : rows).push(row);
  });
  if (gaps.length === 0) return rows;
  if (rows.length === 0) failAtCell(table, value, 0, 'a number in some row');
  if (!isWide && !table.declaresMissing) {
    const mark = JSON.stringify(value.cells[gaps[0]]);
    failAtCell(table, value, gaps[0], `a number. To leave such rows out, set "missing" to ${mark}`);
  }
  table.notes.push(
    `Rows with no value were left out: ${gaps.length}, the first on line ${table.lines[gaps[0]]}.`,
  );
  return rows;
}

/** The rows from oldest to youngest. */
function inTimeOrder(
  rows: number[],
  times: Float64Array,
  outOfOrder?: (row: number, before: number) => never,
) {
  const moves = rows.map((row, i) => (i === 0 ? 0 : Math.sign(times[row] - times[rows[i - 1]])));
  const direction = moves.reduce((sum, move) => sum + move, 0) >= 0 ? 1 : -1;
  const against = moves.indexOf(-direction);
  const forward = direction > 0 ? rows : rows.toReversed();
  if (against < 0) return forward;
  outOfOrder?.(rows[against], rows[against - 1]);
  return forward.toSorted((a, b) => times[a] - times[b]);
}

export async function parseCurve(
  bytes: Buffer,
  file: string,
  options: CurveOptions = {},
): Promise<CurveData> {
  const table = await loadTable(bytes, file, options);
  const { repeats = 'mean' } = options;
  if (!['mean', 'step'].includes(repeats)) {
    failAt(
      table,
      undefined,
      `found ${JSON.stringify(repeats)} for "repeats"; expected mean or step`,
    );
  }
  const [time, value] = chooseColumns(table, options);
  const numbers = numbersOf(table, value);
  const { times, unit: timeUnit } = timesOf(table, time, options.timeUnit);
  checkForNulls(table, value);
  const outOfOrder = (row: number, before: number) =>
    failAt(
      table,
      row,
      `found ${time.values[row]} ${timeUnit} after ${time.values[before]} ${timeUnit}; ` +
        'expected times in order. If the rows are right as they are, set "sort" to true',
    );
  const rows = inTimeOrder(
    rowsWithValues(table, time, value),
    times,
    options.sort ? undefined : outOfOrder,
  );

  const points: { time: number; value: number; row: number }[] = [];
  const clashes: number[] = [];
  for (let from = 0, to = 0; from < rows.length; from = to) {
    const row = rows[from];
    while (to < rows.length && times[rows[to]] === times[row]) to++;
    const shared = rows.slice(from, to).map((own) => numbers[own]);
    const differ = shared.some((number) => number !== shared[0]);
    if (differ) clashes.push(table.lines[row]);
    const mean = () => shared.reduce((sum, number) => sum + number / shared.length, 0);
    points.push({
      time: times[row],
      value: differ && repeats === 'mean' ? mean() : shared[0],
      row,
    });
    if (differ && repeats === 'step') {
      // Times have 15 digits, so this lies before the next of them.
      const justAfter = times[row] + Math.max(Math.abs(times[row]) * 2 ** -52, 1e-200);
      points.push({ time: justAfter, value: shared[shared.length - 1], row: rows[to - 1] });
    }
  }
  if (clashes.length > 0 && options.repeats === undefined) {
    table.notes.push(
      `Times with more than one value took the mean: ${clashes.length}, one on line ${clashes[0]}. ` +
        'For sudden changes instead, set "repeats" to step.',
    );
  }
  const unit = options.unit ?? (value.unit && standardUnit(value.unit));
  return {
    times: Float64Array.from(points, (point) => point.time),
    values: Float64Array.from(points, (point) => point.value),
    lines: points.map(({ row }) => table.lines[row]),
    timeUnit,
    ...(unit !== undefined && { unit }),
    timeColumn: time.number,
    valueColumn: value.number,
    notes: table.notes,
  };
}
