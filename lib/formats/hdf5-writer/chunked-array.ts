import { deflateSync, inflateSync } from 'node:zlib';

import { Hdf5Error } from '../hdf5.js';
import { type Box, copyOverlap, countOf, type FilledBox, intersect, tilesOver } from './boxes.js';
import { bytesOf } from './bytes.js';
import { type IndexedChunk, writeChunkIndex } from './chunk-index.js';
import { datatypeOf, type Numbers } from './datatypes.js';
import type { FileSpace } from './file-space.js';
import type { DatasetDescription } from './object-header.js';

/** The first index and the end, for each leading dimension. */
export type Block = [number, number][];

export interface Chunking {
  type: Float64ArrayConstructor | Float32ArrayConstructor | Int32ArrayConstructor;
  chunk: readonly number[];
  deflateLevel?: number;
}

/**
 * A dataset whose values go to the file as they come. An axis that starts empty is unlimited.
 * Write compressed chunks whole: one that is written again leaves its earlier copy in the file.
 */
export class ChunkedArray {
  readonly shape: number[];
  readonly #maxShape: (number | undefined)[];
  /** By their place in row-major order, which growth along the first axis does not change. */
  readonly #chunks = new Map<number, IndexedChunk>();

  constructor(
    private readonly space: FileSpace,
    shape: readonly number[],
    private readonly chunking: Chunking,
  ) {
    this.shape = [...shape];
    this.#maxShape = shape.map((length) => length || undefined);
    const { chunk } = chunking;
    const fits = (size: number, axis: number) =>
      Number.isInteger(size) && size >= 1 && size <= (shape[axis] || Infinity);
    if (chunk.length !== shape.length || !chunk.every(fits)) {
      throw new Hdf5Error(`chunks of ${chunk.join(' × ')} do not fit ${shape.join(' × ')} values`);
    }
  }

  /** Grows an unlimited first axis to hold the block. */
  write(block: Block, values: Numbers): void {
    const box = this.#boxOf(block, this.#maxShape[0] ?? Infinity);
    if (values.length !== countOf(box.shape)) {
      throw new Hdf5Error(
        `${values.length} values do not fill a block of ${box.shape.join(' × ')}`,
      );
    }
    this.shape[0] = Math.max(this.shape[0], box.origin[0] + box.shape[0]);
    const whole = { origin: this.shape.map(() => 0), shape: this.shape };
    for (const origin of tilesOver(box, this.chunking.chunk)) {
      const chunk = this.#chunkAt(origin);
      const given = countOf(intersect(chunk, box).shape);
      if (given < countOf(intersect(chunk, whole).shape)) this.#load(chunk);
      else if (given < chunk.values.length) chunk.values.fill(0);
      copyOverlap({ ...box, values }, chunk);
      this.#store(origin, bytesOf(chunk.values));
    }
  }

  /** Reads back a block, into an array of any type. */
  read<T extends Numbers>(block: Block, type: new (length: number) => T): T {
    const box = this.#boxOf(block, this.shape[0]);
    const values = new type(countOf(box.shape));
    for (const origin of tilesOver(box, this.chunking.chunk)) {
      const chunk = this.#chunkAt(origin);
      this.#load(chunk);
      copyOverlap(chunk, { ...box, values });
    }
    return values;
  }

  /** Writes the index of the chunks. */
  finish(): DatasetDescription {
    const { type, chunk, deflateLevel } = this.chunking;
    const elementSize = type.BYTES_PER_ELEMENT;
    const chunks = [...this.#chunks].sort((a, b) => a[0] - b[0]).map(([, stored]) => stored);
    const index = writeChunkIndex(this.space, chunks, chunk, elementSize);
    return {
      datatype: datatypeOf(new type(0)),
      shape: this.shape,
      maxShape: this.#maxShape,
      layout: { index, chunk, elementSize, deflateLevel },
    };
  }

  #boxOf(block: Block, firstLimit: number): Box {
    const limits = [firstLimit, ...this.shape.slice(1)];
    const fits = ([first, end]: Block[number], axis: number) =>
      Number.isInteger(first) && first >= 0 && first <= end && end <= limits[axis];
    if (!block.every(fits)) {
      throw new Hdf5Error(`${JSON.stringify(block)} lies outside ${this.shape.join(' × ')} values`);
    }
    const ranges = this.shape.map((length, axis) => block.at(axis) ?? [0, length]);
    return { origin: ranges.map(([first]) => first), shape: ranges.map(([a, b]) => b - a) };
  }

  /** Its values are whatever the file's working memory last held. */
  #chunkAt(origin: number[]): FilledBox {
    const { type, chunk: shape } = this.chunking;
    const count = countOf(shape);
    const memory = this.space.scratch(count * type.BYTES_PER_ELEMENT);
    return { origin, shape, values: new type(memory, 0, count) };
  }

  #placeOf(origin: readonly number[]): number {
    return this.chunking.chunk.reduce(
      (outer, size, axis) => outer * Math.ceil(this.shape[axis] / size) + origin[axis] / size,
      0,
    );
  }

  #load({ origin, values }: FilledBox): void {
    const stored = this.#chunks.get(this.#placeOf(origin));
    if (!stored) values.fill(0);
    else if (this.chunking.deflateLevel === undefined) {
      this.space.read(stored.address, bytesOf(values));
    } else {
      const deflated = new Uint8Array(stored.size);
      this.space.read(stored.address, deflated);
      bytesOf(values).set(inflateSync(deflated));
    }
  }

  #store(origin: number[], plain: Uint8Array): void {
    const level = this.chunking.deflateLevel;
    const bytes = level === undefined ? plain : deflateSync(plain, { level });
    const place = this.#placeOf(origin);
    const earlier = this.#chunks.get(place);
    const address =
      earlier && earlier.size >= bytes.length ? earlier.address : this.space.allocate(bytes.length);
    this.space.write(address, bytes);
    this.#chunks.set(place, { origin, address, size: bytes.length });
  }
}
