import type { Heap } from "../memory/heap.js";

/** What a platform does in its own way. */
export interface Host {
  createHeap(): Heap;
  /** How many of the first bytes are valid UTF-8. */
  validLength(bytes: Uint8Array): number;
  isAscii(bytes: Uint8Array): boolean;

  /** For text of a chunk's size. */
  encode(text: string): Uint8Array;
  /** Lets the event loop run. */
  nextTurn(): Promise<void>;
  readonly hasZlib: boolean;
  /** With zlib these unpack gzip data. They pass on all else. */
  unpack(chunks: AsyncIterable<Uint8Array>, input: string | undefined): AsyncIterable<Uint8Array>;
  unpackWhole(bytes: Uint8Array, input: string | undefined, mostBytes?: number): Uint8Array;
  /** Raw deflate blocks that others may follow, if the platform can make them without waiting. */
  readonly deflateBlock?: (bytes: Uint8Array) => Uint8Array;
}
