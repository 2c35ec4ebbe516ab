import { decode, encode } from "./bytes.js";
import type { Heap } from "./memory/heap.js";
import type { Reader } from "./read/reader.js";
import type { Dialect } from "./read/rows.js";
import type { Output } from "./write/output.js";
import type { ByteSink, Style } from "./write/text-output.js";

/** What a platform, or a larger build, may do faster than the plain paths, or may do at all. */
export interface Host {
  createHeap(host: Host): Heap;
  textOutput(heap: Heap, style: Style, sink: ByteSink): Output;
  addBatchScanner?(heap: Heap, dialect: Dialect, reader: Reader): void;
  /** How many of the first bytes are valid UTF-8. */
  validLength(bytes: Uint8Array): number;
  isAscii(utf8: Uint8Array): boolean;
  /** A character for each byte, with the byte's code. */
  byteText?(bytes: Uint8Array): string;
  encodeLong?(text: string): Uint8Array;
  /** Lets the event loop run, sooner than a timer would. */
  nextTurn?(): Promise<void>;
  /** These pass on what is not gzip data. The first counts the bytes that it takes. */
  unpack?(chunks: AsyncIterable<Uint8Array>, input: string | undefined, meter: { bytes: number }): AsyncIterable<Uint8Array>;
  unpackWhole?(bytes: Uint8Array, input?: string): Uint8Array;
}

/** Decoding replaces what is not valid, so that is where a round trip first differs. */
export const validLength = (bytes: Uint8Array): number => {
  const text = decode(bytes);
  if (!text.includes("\ufffd")) return bytes.length;
  const again = encode(text);
  let at = 0;
  while (at < again.length && again[at] === bytes[at]) at++;
  while (again[at]! >> 6 === 2) at--;
  return at;
};
