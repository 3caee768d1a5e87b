// Small xlsx workbooks, written part by part.

import { crc32, deflateRawSync } from 'node:zlib';

const words = (size, ...values) =>
  Buffer.concat(values.map((value) => Buffer.from(Uint32Array.of(value).buffer, 0, size)));

/** `claimed` gives false sizes for some parts. */
export function zip(parts, claimed = {}) {
  const [files, directory] = [[], []];
  let offset = 0;
  for (const [name, text] of Object.entries(parts)) {
    const [path, data] = [Buffer.from(name), Buffer.from(text)];
    const packed = deflateRawSync(data);
    const about = Buffer.concat([
      words(2, 20, 0, 8, 0, 33),
      words(4, crc32(data), packed.length, claimed[name] ?? data.length),
      words(2, path.length, 0),
    ]);
    files.push(Buffer.concat([Buffer.from('PK\x03\x04'), about, path, packed]));
    directory.push(
      Buffer.from('PK\x01\x02\x14\0'),
      about,
      Buffer.alloc(10),
      words(4, offset),
      path,
    );
    offset += files.at(-1).length;
  }
  const listing = Buffer.concat(directory);
  const end = [
    words(2, 0, 0, files.length, files.length),
    words(4, listing.length, offset),
    words(2, 0),
  ];
  return Buffer.concat([...files, listing, Buffer.from('PK\x05\x06'), ...end]);
}

/** Cells are numbers, inline strings, null for none, or `[attributes, content]`. */
function sheetXml(rows) {
  const cell = (value, reference) => {
    if (value === null) return '';
    if (typeof value === 'number') return `<c r="${reference}"><v>${value}</v></c>`;
    const [attributes, content] = Array.isArray(value)
      ? value
      : ['t="inlineStr"', `<is><t>${value}</t></is>`];
    return `<c r="${reference}" ${attributes}>${content}</c>`;
  };
  const row = (cells, j) =>
    `<row r="${j + 1}">${cells.map((value, i) => cell(value, `${'ABCDEFGH'[i]}${j + 1}`)).join('')}</row>`;
  return `<worksheet><sheetData>${rows.map(row).join('')}</sheetData></worksheet>`;
}

/** Style 1 is a percentage and style 2 a date. `strings` are the contents of shared strings. */
export function workbookParts(sheets, strings = []) {
  const each = (write) => Object.keys(sheets).map(write).join('');
  return {
    'xl/workbook.xml': `<workbook><sheets>${each((name, i) => `<sheet name="${name}" r:id="r${i}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((_, i) => `<Relationship Id="r${i}" Target="sheets/${i}.xml"/>`)}</Relationships>`,
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si>${text}</si>`).join('')}</sst>`,
    'xl/styles.xml':
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="16"/></cellXfs></styleSheet>',
    ...Object.fromEntries(
      Object.values(sheets).map((rows, i) => [`xl/sheets/${i}.xml`, sheetXml(rows)]),
    ),
  };
}

export const workbook = (sheets, strings) => zip(workbookParts(sheets, strings));
