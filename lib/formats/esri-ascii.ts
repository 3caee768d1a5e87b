// ESRI ASCII grids: a header of keywords, then the rows from north to south.
// The values are read straight from the bytes, since a grid may hold millions of them.

import { InputError } from '../errors.js';
import type { Grid } from '../model/model.js';
import { quote, toUtf8 } from './text.js';

/** A map on its own grid: rows from the south, NaN where there are no data. */
export interface Raster {
  grid: Grid;
  values: Float64Array;
}

const KEYWORDS = [
  ...['ncols', 'nrows', 'xllcorner', 'yllcorner', 'xllcenter', 'yllcenter'],
  ...['cellsize', 'dx', 'dy', 'nodata_value'],
];
const NUMBER = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const [LF, CR, SPACE, PLUS, MINUS, POINT, ZERO, SMALL_E, CAPITAL_E] = Buffer.from('\n\r +-.0eE');

/** Reads the words of a file, keeping count of lines. */
class Words {
  line = 1;
  private start = 0;
  private end = 0;

  constructor(
    private readonly bytes: Buffer,
    private readonly file: string,
  ) {}

  /** Moves to the next word; false at the end of the file. */
  next(): boolean {
    const { bytes } = this;
    let at = this.end;
    for (; at < bytes.length && bytes[at] <= SPACE; at++) {
      if (bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF)) this.line++;
    }
    this.start = at;
    while (at < bytes.length && bytes[at] > SPACE) at++;
    this.end = at;
    return at > this.start;
  }

  text(): string {
    return this.bytes.toString('utf8', this.start, Math.min(this.end, this.start + 1000));
  }

  number(): number {
    const { bytes, start, end } = this;
    const negative = bytes[start] === MINUS;
    let mantissa = 0;
    let digits = 0;
    let point = -1;
    let at = start + (negative ? 1 : 0);
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      if (digit >= 0 && digit <= 9) {
        mantissa = mantissa * 10 + digit;
        digits++;
      } else if (bytes[at] === POINT && point < 0) point = digits;
      else break;
    }
    const power = (point < 0 ? 0 : point - digits) + (at < end ? this.exponent(at) : 0);
    if (digits === 0 || Number.isNaN(power)) return this.unusualNumber();
    if (mantissa > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS_OF_TEN.length) {
      const value = Number(bytes.toString('latin1', start, end));
      return Number.isFinite(value) ? value : this.unusualNumber();
    }
    // Both operands are exact, so the result is correctly rounded.
    const value = power < 0 ? mantissa / POWERS_OF_TEN[-power] : mantissa * POWERS_OF_TEN[power];
    return negative ? -value : value;
  }

  /** The exponent that fills the word from `at`, as in `e-05`; NaN for anything else. */
  private exponent(at: number): number {
    const { bytes, end } = this;
    if (bytes[at] !== SMALL_E && bytes[at] !== CAPITAL_E) return NaN;
    const sign = bytes[++at];
    if (sign === MINUS || sign === PLUS) at++;
    let power = at < end ? 0 : NaN;
    for (; at < end; at++) {
      const digit = bytes[at] - ZERO;
      power = digit >= 0 && digit <= 9 ? power * 10 + digit : NaN;
    }
    return sign === MINUS ? -power : power;
  }

  private unusualNumber(): number {
    // ArcGIS writes decimal commas under many locales.
    const text = this.text().replace(',', '.').replace('−', '-');
    if (NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text);
    if (/^[+-]?nan$/i.test(text)) return NaN;
    return this.fail(`found ${quote(this.text())}; expected a number`);
  }

  fail(problem: string, line = this.line): never {
    throw new InputError(problem, { file: this.file, line });
  }
}

/** Reads the header, and leaves `words` on the first value. */
function readHeader(words: Words, maxCells: number): { grid: Grid; noData: number } {
  const header = new Map<string, { value: number; line: number }>();
  let more: boolean;
  while ((more = words.next()) && /^(?!nan$|inf)[a-z]/i.test(words.text())) {
    const keyword = words.text().toLowerCase().replace('centre', 'center');
    const { line } = words;
    if (!KEYWORDS.includes(keyword)) {
      words.fail(
        `found ${quote(words.text())}; expected a number or a keyword of an ESRI ASCII grid ` +
          `(${KEYWORDS.join(', ')})`,
      );
    }
    if (header.has(keyword)) words.fail(`found ${keyword} twice; expected it once`);
    if (!words.next() || words.line !== line) words.fail(`${keyword} has no value`, line);
    header.set(keyword, { value: words.number(), line });
  }

  const read = (keywords: string[], expected: string, accept: (value: number) => boolean) => {
    const [keyword, rival] = keywords.filter((name) => header.has(name));
    const field = header.get(keyword);
    if (!field) {
      words.fail(`found no ${keywords.join(' or ')}; expected the header of an ESRI ASCII grid`);
    }
    const { value, line } = field;
    if (rival) words.fail(`found both ${keyword} and ${rival}; expected one of them`, line);
    if (!accept(value)) words.fail(`found ${keyword} ${value}; expected ${expected}`, line);
    return value;
  };
  const count = (keyword: string) =>
    read([keyword], 'a whole number above 0', (value) => Number.isInteger(value) && value > 0);
  const size = (keyword: string) => read(['cellsize', keyword], 'a size above 0', (v) => v > 0);
  const corner = (axis: string, cell: number) =>
    read([`${axis}llcorner`, `${axis}llcenter`], 'a coordinate', Number.isFinite) -
    (header.has(`${axis}llcenter`) ? cell / 2 : 0);

  const [nx, ny, dx, dy] = [count('ncols'), count('nrows'), size('dx'), size('dy')];
  if (nx * ny > maxCells) {
    words.fail(
      `found a header for ${nx} × ${ny} cells; expected at most ${maxCells} cells ` +
        '(raise limits.cells to allow more)',
      header.get('ncols')?.line,
    );
  }
  const grid = { nx, ny, dx, dy, x0: corner('x', dx), y0: corner('y', dy) };
  if (!more) words.fail(`found no values after the header; expected ${ny} rows of ${nx}`);
  return { grid, noData: header.get('nodata_value')?.value ?? -9999 };
}

export function parseEsriAscii(bytes: Buffer, file: string, maxCells: number): Raster {
  const words = new Words(toUtf8(bytes, file), file);
  const { grid, noData } = readHeader(words, maxCells);
  const { nx, ny } = grid;
  // A file too small for its header is still read through, to tell where it falls short.
  const values = new Float64Array(nx * ny <= bytes.length ? nx * ny : 0);
  // The lowest float32 is a common marker, and is printed to different lengths within one file.
  const noDataSlack = Math.abs(noData) > 1e30 ? Math.abs(noData) * 1e-5 : 0;

  let total = 0;
  let lines = 0;
  let fullLines = 0;
  let lastLine = words.line;
  let odd: { line: number; count: number } | undefined;
  let column = 0;
  let rowStart = (ny - 1) * nx;
  for (let more = true; more; lines++) {
    let count = 0;
    for (lastLine = words.line; more && words.line === lastLine; more = words.next()) {
      const value = words.number();
      if (total++ < values.length) {
        values[rowStart + column] = Math.abs(value - noData) <= noDataSlack ? NaN : value;
        if (++column === nx) {
          column = 0;
          rowStart -= nx;
        }
      }
      count++;
    }
    if (count === nx) fullLines++;
    else odd ??= { line: lastLine, count };
  }

  // The format lets rows wrap, so line lengths count only where lines are plainly meant as rows.
  if (odd && (lines === ny || fullLines >= lines / 2)) {
    words.fail(`found a row of ${odd.count} values; expected ${nx} (ncols)`, odd.line);
  }
  if (total !== nx * ny) {
    const found = odd ? `${total} values` : `${lines} rows`;
    words.fail(`found ${found}; expected ${ny} rows (nrows) of ${nx} values (ncols)`, lastLine);
  }
  return { grid, values };
}
