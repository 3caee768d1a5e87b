// Datatype messages (section IV.A.2.d of the format).
import { type Bytes, join, u16, u32, utf8 } from './bytes.js';

export type Numbers = Float64Array | Float32Array | Int32Array;

const CLASS = { integer: 0, float: 1, string: 3, compound: 6, reference: 7, variableLength: 9 };

function datatype(kind: number, flags: number, size: number, properties: Bytes = [], version = 1) {
  return join((version << 4) | kind, u16(flags), 0, u32(size), properties);
}

function integer(size: number, signed: boolean): Bytes {
  return datatype(CLASS.integer, signed ? 0x08 : 0, size, join(u16(0), u16(8 * size)));
}

/** IEEE 754. */
function float(size: number, exponentBits: number): Bytes {
  const [signBit, impliedLeadingOne] = [8 * size - 1, 0x20];
  const mantissaBits = signBit - exponentBits;
  const bias = 2 ** (exponentBits - 1) - 1;
  const fields = [mantissaBits, exponentBits, 0, mantissaBits];
  const properties = join(u16(0), u16(8 * size), fields, u32(bias));
  return datatype(CLASS.float, (signBit << 8) | impliedLeadingOne, size, properties);
}

const [FLOAT64, FLOAT32, INT32] = [float(8, 11), float(4, 8), integer(4, true)];

export function datatypeOf(values: Numbers): Bytes {
  if (values[Symbol.toStringTag] === 'Int32Array') return INT32;
  return values.BYTES_PER_ELEMENT === 4 ? FLOAT32 : FLOAT64;
}

/** ASCII that ends in a zero, which `size` counts. */
export const fixedText = (size: number): Bytes => datatype(CLASS.string, 0, size);

/** UTF-8 of any length, in the global heap. */
export const TEXT = datatype(CLASS.variableLength, 0x101, 16, integer(1, false));

const REFERENCE = datatype(CLASS.reference, 0, 8);

/** An element of DIMENSION_LIST: the scales of one axis, in the global heap. */
export const REFERENCES = datatype(CLASS.variableLength, 0, 16, REFERENCE);

const member = (name: string, offset: number, type: Bytes) => join(utf8(name), 0, offset, type);

/** An element of REFERENCE_LIST: a dataset, one of its axes, and 4 bytes of padding. */
export const DATASET_AXIS = datatype(
  CLASS.compound,
  2,
  16,
  join(member('dataset', 0, REFERENCE), member('dimension', 8, integer(4, false))),
  3,
);
