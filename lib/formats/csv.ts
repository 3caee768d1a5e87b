// A curve as a table of two numeric columns, time then value, as spreadsheets save it.

import { InputError } from '../errors.js';
import { decodeText, quote } from './text.js';

export interface CurveRow {
  time: number;
  value: number;
  line: number;
}

interface Line {
  text: string;
  line: number;
}

/** In order of trust: a comma may be a decimal mark, and a space may be padding. */
const SEPARATORS = [';', '\t', '|', ',', ' '];
const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
/** A spreadsheet's `#N/A`, `#DIV/0!` or `#####` in the first column is a damaged row. */
const COMMENT = /^\s*"?#(?!(N\/[ADV]|[A-Z/0¡]+[!?]|#+)"?[,;\t|])/;
/** Reads as a thousands separator as well as it does as a decimal mark. */
const GROUPED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

function split(text: string, separator: string): string[] {
  const fields = [''];
  let quoted = false;
  for (const character of separator === ' ' ? text.trim().replace(/\s+/g, ' ') : text) {
    if (character === '"') quoted = !quoted;
    else if (character === separator && !quoted) fields.push('');
    else fields[fields.length - 1] += character === '−' ? '-' : character;
  }
  const trimmed = fields.map((field) => field.trim());
  while (trimmed.at(-1) === '') trimmed.pop();
  return trimmed;
}

/** Finds the first row of numbers, and with it the separator. */
function findStart(lines: Line[]): { first: number; separator: string } | undefined {
  for (const [first, { text }] of lines.entries()) {
    const separator = SEPARATORS.find((candidate) => {
      const fields = split(text, candidate).filter(Boolean);
      return fields.length >= 2 && NUMBER.test(fields[0]) && NUMBER.test(fields[1]);
    });
    if (separator) return { first, separator };
  }
  return undefined;
}

export function parseCurveTable(bytes: Buffer, file: string): CurveRow[] {
  const fail = (problem: string, line?: number): never => {
    throw new InputError(problem, { file, line });
  };
  const lines = decodeText(bytes, file)
    .split('\n')
    .map((text, index) => ({ text, line: index + 1 }))
    .filter(({ text }) => /[^\s,;|"]/.test(text) && !COMMENT.test(text));
  const { first, separator } =
    findStart(lines) ??
    fail('found no row of numbers; expected two columns, time then value', lines.at(-1)?.line);

  // Titles and a header may come first, but a line with a number for a field is a damaged row.
  const isRow = ({ text }: Line) => {
    const fields = split(text, separator);
    const mayBeWords = separator === ' ' && fields.length > 2;
    return !mayBeWords && fields.some((field) => NUMBER.test(field));
  };
  let start = first;
  while (start > 0 && isRow(lines[start - 1])) start--;
  const rows = lines
    .slice(start)
    .map(({ text, line }) => ({ fields: split(text, separator), line }));
  while (rows.every(({ fields }) => fields[0] === '')) rows.forEach(({ fields }) => fields.shift());

  // Remarks may follow, but a third column of numbers leaves it open which is the value.
  if (
    separator !== ' ' &&
    !rows.some(({ fields }) => fields.slice(2).some((field) => NUMBER.test(field)))
  ) {
    rows.forEach(({ fields }) => fields.splice(2));
  }

  for (const { fields, line } of rows) {
    if (fields.length !== 2) {
      const found = `${fields.length} ${fields.length === 1 ? 'column' : 'columns'}`;
      fail(
        `found ${found} in ${quote(fields.join(separator))}; expected two, time then value`,
        line,
      );
    }
    const bad = fields.find((field) => !NUMBER.test(field) || !Number.isFinite(toNumber(field)));
    if (bad !== undefined) fail(`found ${quote(bad)}; expected a number`, line);
  }

  const numbers = rows.flatMap(({ fields, line }) => fields.map((text) => ({ text, line })));
  const commas = numbers.filter(({ text }) => text.includes(','));
  const point = numbers.find(({ text }) => text.includes('.'));
  if (commas.length > 0 && point) {
    fail(
      `found ${quote(commas[0].text)} here and ${quote(point.text)} on line ${point.line}; ` +
        'expected one decimal mark, and no thousands separators',
      commas[0].line,
    );
  }
  if (commas.length > 0 && commas.every(({ text }) => GROUPED.test(text))) {
    fail(
      `found ${quote(commas[0].text)}, whose comma may mark decimals or thousands; ` +
        'expected a decimal point, and no thousands separators',
      commas[0].line,
    );
  }
  return rows.map(({ fields, line }) => ({
    time: toNumber(fields[0]),
    value: toNumber(fields[1]),
    line,
  }));
}

function toNumber(field: string): number {
  return Number(field.replace(',', '.'));
}
