// Version 2 object headers and their messages (section IV.A of the format). Links and attributes are
// kept in the header itself, in their order of creation, which NetCDF needs in order to edit a file.
import { Hdf5Error } from '../hdf5.js';
import { type Bytes, join, optional, u16, u32, u64, UNDEFINED, utf8 } from './bytes.js';
import { withChecksum } from './checksum.js';

const TYPE = {
  dataspace: 0x01,
  linkInfo: 0x02,
  datatype: 0x03,
  fillValue: 0x05,
  link: 0x06,
  layout: 0x08,
  groupInfo: 0x0a,
  filters: 0x0b,
  attribute: 0x0c,
  attributeInfo: 0x15,
};
const LARGEST_FIELD = 0xffff;
const ORDER_TRACKED_AND_INDEXED = 0b11;
const UTF8 = 1;
/** The fractal heap and the two B-trees of dense storage. */
const NO_DENSE_STORAGE = join(UNDEFINED, UNDEFINED, UNDEFINED);

export interface Attribute {
  datatype: Bytes;
  /** Empty for a scalar. */
  shape: number[];
  data: Bytes;
}

export type Layout =
  | { address: number; size: number }
  | { index?: number; chunk: readonly number[]; elementSize: number; deflateLevel?: number };

export interface DatasetDescription {
  datatype: Bytes;
  shape: readonly number[];
  /** Undefined along an unlimited axis. */
  maxShape: readonly (number | undefined)[];
  layout: Layout;
}

function message(type: number, body: Bytes, order = 0): Bytes {
  if (body.length > LARGEST_FIELD || order >= LARGEST_FIELD) {
    throw new Hdf5Error('a name or an attribute is too long, or there are too many attributes');
  }
  return join(type, u16(body.length), 0, u16(order), body);
}

function dataspace(shape: readonly number[], maxShape?: DatasetDescription['maxShape']): Bytes {
  if (shape.length === 0) return [2, 0, 0, 0];
  const lengths = [...shape, ...(maxShape ?? [])].map(optional);
  return join(2, shape.length, maxShape ? 1 : 0, 1, ...lengths);
}

/** Has the HDF5 library move the entries to dense storage, which is quicker to edit, when it adds one. */
function storageThresholds(count: number): Bytes {
  const [mostCompact, fewestDense] = [Math.min(Math.max(8, count), LARGEST_FIELD), 6];
  return join(u16(mostCompact), u16(fewestDense));
}

function attributeBody(name: string, { datatype, shape, data }: Attribute): Bytes {
  const [label, space] = [utf8(`${name}\0`), dataspace(shape)];
  const sizes = join(u16(label.length), u16(datatype.length), u16(space.length));
  return join(3, 0, sizes, UTF8, label, datatype, space, data);
}

export function fitsInHeader(name: string, attribute: Attribute): boolean {
  return attributeBody(name, attribute).length <= LARGEST_FIELD;
}

function objectHeader(messages: Bytes[], attributes: Map<string, Attribute>): Uint8Array {
  const info = join(0, ORDER_TRACKED_AND_INDEXED, u16(attributes.size), NO_DENSE_STORAGE);
  const all = [...messages, message(TYPE.attributeInfo, info)];
  let order = 0;
  attributes.forEach((attribute, name) => {
    all.push(message(TYPE.attribute, attributeBody(name, attribute), order++));
  });
  const body = join(...all);
  const [sizeInFourBytes, hasThresholds] = [0b10, 0x10];
  const flags = sizeInFourBytes | (ORDER_TRACKED_AND_INDEXED << 2) | hasThresholds;
  return withChecksum(
    join(utf8('OHDR'), 2, flags, storageThresholds(attributes.size), u32(body.length), body),
  );
}

/** Values that were never written read as 0, the default fill value. */
function storageMessages(layout: Layout): Bytes[] {
  const [allocateLate, allocateByChunk, fillIfSet] = [2, 3, 2 << 2];
  if ('address' in layout) {
    return [
      message(TYPE.fillValue, [3, allocateLate | fillIfSet]),
      message(TYPE.layout, join(3, 1, u64(layout.address), u64(layout.size))),
    ];
  }
  const { index, chunk, elementSize, deflateLevel } = layout;
  const lengths = [...chunk, elementSize].map(u32);
  const messages = [
    message(TYPE.fillValue, [3, allocateByChunk | fillIfSet]),
    message(TYPE.layout, join(3, 2, lengths.length, optional(index), ...lengths)),
  ];
  if (deflateLevel === undefined) return messages;
  const [deflate, isOptional, parameters] = [1, 1, 1];
  const filter = join(u16(deflate), u16(isOptional), u16(parameters), u32(deflateLevel));
  return [...messages, message(TYPE.filters, join(2, 1, filter))];
}

export function datasetHeader(
  { datatype, shape, maxShape, layout }: DatasetDescription,
  attributes: Map<string, Attribute>,
): Uint8Array {
  const messages = [
    message(TYPE.dataspace, dataspace(shape, maxShape)),
    message(TYPE.datatype, datatype),
    ...storageMessages(layout),
  ];
  return objectHeader(messages, attributes);
}

export function groupHeader(
  links: { name: string; address: Bytes }[],
  attributes: Map<string, Attribute>,
): Uint8Array {
  const info = join(0, ORDER_TRACKED_AND_INDEXED, u64(links.length), NO_DENSE_STORAGE);
  const [lengthInTwoBytes, hasOrder, hasCharacterSet] = [0b01, 0x04, 0x10];
  const flags = lengthInTwoBytes | hasOrder | hasCharacterSet;
  const messages = [
    message(TYPE.linkInfo, info),
    message(TYPE.groupInfo, join(0, 1, storageThresholds(links.length))),
    ...links.map(({ name, address }, order) => {
      const label = utf8(name);
      return message(
        TYPE.link,
        join(1, flags, u64(order), UTF8, u16(label.length), label, address),
      );
    }),
  ];
  return objectHeader(messages, attributes);
}
