import { decode, encode } from "./bytes.js";
import type { FastPaths } from "./simd/fast-paths.js";

/** What a platform may do faster than standard JavaScript, or may do at all. */
export interface Host extends Partial<FastPaths> {
  /** How many of the first bytes are valid UTF-8. */
  validLength(bytes: Uint8Array): number;
  isAscii(utf8: Uint8Array): boolean;
  /** Lets the event loop run, sooner than a timer would. */
  nextTurn?(): Promise<void>;
  /** These pass on what is not gzip data. */
  unpack?(chunks: AsyncIterable<Uint8Array>, input: string | undefined): AsyncIterable<Uint8Array>;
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

export const webHost: Host = { validLength, isAscii: (utf8) => decode(utf8).length === utf8.length };
