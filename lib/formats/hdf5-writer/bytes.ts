// The fields of HDF5's metadata. All are little-endian, and addresses and lengths take 8 bytes.

export type Bytes = number[];

export const u16 = (value: number): Bytes => [value & 255, value >>> 8];

export const u32 = (value: number): Bytes => [
  value & 255,
  (value >>> 8) & 255,
  (value >>> 16) & 255,
  value >>> 24,
];

export function u64(value: number): Bytes {
  const [bytes, high] = [u32(value), Math.floor(value / 2 ** 32)];
  bytes.push(high & 255, (high >>> 8) & 255, high >>> 16, 0);
  return bytes;
}

/** An address that leads nowhere, or a length without a limit. */
export const UNDEFINED: Bytes = [255, 255, 255, 255, 255, 255, 255, 255];

export const optional = (value?: number): Bytes => (value === undefined ? UNDEFINED : u64(value));

export const utf8 = (text: string): Bytes => Buffer.from(text).toJSON().data;

/** Far quicker than spreading, in code that runs too briefly to be optimised. */
export const join = (...parts: (Bytes | number)[]): Bytes => ([] as Bytes).concat(...parts);

/** Every platform that Clinoform is built for is little-endian. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}
