import fs from 'node:fs';

import { systemReason } from '../../core/staged-file.js';
import { Hdf5Error } from '../hdf5.js';

/** Node reads and writes less than 2 GB at a time. */
const PIECE_BYTES = 1 << 30;

/** A file whose space is handed out from its end. */
export class FileSpace {
  #descriptor?: number;
  #end = 0;
  #scratch = new ArrayBuffer(0);

  constructor(path: string) {
    this.#descriptor = reporting(() => fs.openSync(path, 'w+'));
  }

  get end(): number {
    return this.#end;
  }

  get isOpen(): boolean {
    return this.#descriptor !== undefined;
  }

  /** Gives the address of `size` bytes, which the caller must write. */
  allocate(size: number): number {
    this.#end += size;
    return this.#end - size;
  }

  append(bytes: Uint8Array): number {
    const address = this.allocate(bytes.length);
    this.write(address, bytes);
    return address;
  }

  write(address: number, bytes: Uint8Array): void {
    this.#transfer(fs.writeSync, address, bytes);
  }

  read(address: number, bytes: Uint8Array): void {
    this.#transfer(fs.readSync, address, bytes);
  }

  /** Working memory of at least `size` bytes, which all the file's datasets share. */
  scratch(size: number): ArrayBuffer {
    if (this.#scratch.byteLength < size) this.#scratch = new ArrayBuffer(size);
    return this.#scratch;
  }

  close(): void {
    const descriptor = this.#descriptor;
    this.#descriptor = undefined;
    if (descriptor !== undefined) reporting(() => fs.closeSync(descriptor));
  }

  /** The system may move fewer bytes than it is asked to, as when a disk is about to fill. */
  #transfer(
    move: (descriptor: number, bytes: Uint8Array, from: number, size: number, at: number) => number,
    address: number,
    bytes: Uint8Array,
  ): void {
    const descriptor = this.#descriptor;
    if (descriptor === undefined) throw new Hdf5Error('it is closed');
    for (let done = 0; done < bytes.length;) {
      const size = Math.min(PIECE_BYTES, bytes.length - done);
      const moved = reporting(() => move(descriptor, bytes, done, size, address + done));
      if (moved === 0) throw new Hdf5Error('it is shorter than what was written to it');
      done += moved;
    }
  }
}

function reporting<T>(operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw new Hdf5Error(systemReason(error));
  }
}
