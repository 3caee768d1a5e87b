// The version 1 B-tree that finds a dataset's chunks (section III.A.1 of the format), built from its
// leaves up once all the chunks are known.
import { type Bytes, join, optional, u16, u32, u64, utf8 } from './bytes.js';
import type { FileSpace } from './file-space.js';

/** Twice the format's default K. A node takes the space of a full one. */
const CHILDREN = 64;
const NODE_HEADER_BYTES = 24;

export interface IndexedChunk {
  /** Of its first value, along each axis. */
  origin: number[];
  address: number;
  size: number;
}

/** A key has one more offset than the dataset has axes: that of a byte within a value. */
function key(size: number, origin: number[], byte: number): Bytes {
  const skippedFilters = 0;
  return join(u32(size), u32(skippedFilters), ...origin.map(u64), u64(byte));
}

/** Gives the address of the root, if there is any chunk. They must come in row-major order. */
export function writeChunkIndex(
  space: FileSpace,
  chunks: IndexedChunk[],
  chunkShape: readonly number[],
  elementSize: number,
): number | undefined {
  if (chunks.length === 0) return undefined;
  const beyond = chunks[chunks.length - 1].origin.map((start, axis) => start + chunkShape[axis]);
  const lastKey = key(0, beyond, elementSize);
  const node = new Uint8Array(NODE_HEADER_BYTES + CHILDREN * (lastKey.length + 8) + lastKey.length);

  for (let level = 0, children = chunks; ; level++) {
    const count = Math.ceil(children.length / CHILDREN);
    const first = space.allocate(count * node.length);
    const addressOf = (n: number) => (n >= 0 && n < count ? first + n * node.length : undefined);
    const parents: IndexedChunk[] = [];
    for (let n = 0; n < count; n++) {
      const own = children.slice(n * CHILDREN, (n + 1) * CHILDREN);
      const next = children.at((n + 1) * CHILDREN);
      const siblings = join(optional(addressOf(n - 1)), optional(addressOf(n + 1)));
      const entries = own.map(({ size, origin, address }) =>
        join(key(size, origin, 0), u64(address)),
      );
      const bound = next ? key(next.size, next.origin, 0) : lastKey;
      node.fill(0).set(join(utf8('TREE'), 1, level, u16(own.length), siblings, ...entries, bound));
      const address = first + n * node.length;
      space.write(address, node);
      parents.push({ ...own[0], address });
    }
    if (count === 1) return first;
    children = parents;
  }
}
