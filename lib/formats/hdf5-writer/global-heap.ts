// The global heap (section III.E of the format), which holds every value of variable length.
import { type Bytes, join, u16, u32, u64, utf8 } from './bytes.js';
import type { FileSpace } from './file-space.js';

const SMALLEST_COLLECTION = 4096;
/** Of a collection, and of each object in it. */
const HEADER_BYTES = 16;

interface Collection {
  address: number;
  size: number;
  free: number;
  objects: Uint8Array[];
}

const sizeOf = (object: Uint8Array) => HEADER_BYTES + 8 * Math.ceil(object.length / 8);

export class GlobalHeap {
  readonly #collections: Collection[] = [];
  /** The one that small objects go to. */
  #current?: Collection;

  constructor(private readonly space: FileSpace) {}

  /** Gives what stands for a sequence of `count` elements. Its bytes may change until `write`. */
  add(object: Uint8Array, count: number): Bytes {
    const collection = this.#collectionFor(sizeOf(object));
    collection.free -= sizeOf(object);
    return join(u32(count), u64(collection.address), u32(collection.objects.push(object)));
  }

  addText(text: string): Bytes {
    const object = Buffer.from(text);
    return this.add(object, object.length);
  }

  write(): void {
    for (const { address, size, free, objects } of this.#collections) {
      const bytes = new Uint8Array(size);
      bytes.set(join(utf8('GCOL'), u32(1), u64(size)));
      let at = HEADER_BYTES;
      objects.forEach((object, n) => {
        bytes.set(join(u16(n + 1), u16(0), u32(0), u64(object.length)), at);
        bytes.set(object, at + HEADER_BYTES);
        at += sizeOf(object);
      });
      // Object 0 is the free space.
      if (free >= HEADER_BYTES) bytes.set(u64(free), at + 8);
      this.space.write(address, bytes);
    }
  }

  #collectionFor(needed: number): Collection {
    if (this.#current && this.#current.free >= needed) return this.#current;
    const size = Math.max(SMALLEST_COLLECTION, HEADER_BYTES + needed);
    const address = this.space.allocate(size);
    const collection = { address, size, free: size - HEADER_BYTES, objects: [] };
    this.#collections.push(collection);
    if (collection.free - needed >= (this.#current?.free ?? 0)) this.#current = collection;
    return collection;
  }
}
