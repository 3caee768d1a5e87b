// HDF5's checksum of metadata: Bob Jenkins's lookup3 hash, with a seed of 0.
import type { Bytes } from './bytes.js';

const MIXING_ROTATIONS = [4, 6, 8, 16, 19, 4];
const FINAL_ROTATIONS = [14, 11, 25, 16, 4, 14, 24];

function lookup3(words: Int32Array, length: number): number {
  let a = (0xdeadbeef + length) | 0;
  let b = a;
  let c = a;
  for (let at = 0; at < words.length; at += 3) {
    a = (a + words[at]) | 0;
    b = (b + words[at + 1]) | 0;
    c = (c + words[at + 2]) | 0;
    const isLast = at + 3 === words.length;
    const rotations = isLast ? FINAL_ROTATIONS : MIXING_ROTATIONS;
    // Each round changes one word, and the three then pass their roles on.
    for (let round = 0; round < rotations.length; round++) {
      const by = rotations[round];
      let changed;
      if (isLast) {
        c = ((c ^ b) - ((b << by) | (b >>> (32 - by)))) | 0;
        changed = a;
      } else {
        changed = (a - c) ^ ((c << by) | (c >>> (32 - by)));
        c = (c + b) | 0;
      }
      a = b;
      b = c;
      c = changed;
    }
  }
  return b >>> 0;
}

/** The bytes, followed by their checksum. */
export function withChecksum(bytes: Bytes): Uint8Array {
  // The hash takes 12 bytes at a time, and zeros fill the last 12.
  const count = 3 * Math.ceil(bytes.length / 12);
  const memory = new ArrayBuffer(4 * (count + 1));
  const whole = new Uint8Array(memory, 0, bytes.length + 4);
  whole.set(bytes);
  const checksum = lookup3(new Int32Array(memory, 0, count), bytes.length);
  new DataView(memory).setUint32(bytes.length, checksum, true);
  return whole;
}
