import { ENCODER } from "./bytes.js";

/** Reads and writes stretches of one buffer as strings. */
export interface TextViews {
  utf8(start: number, end: number): string;
  /** One character for each byte. Only the ASCII ones mean anything. */
  singleByte(start: number, end: number): string;
  /** Writes UTF-8 where there is room for it, and returns its length. */
  write(text: string, start: number): number;
}

/** What a platform may do faster than standard JavaScript, or may do at all. */
export interface Host {
  isAscii(bytes: Uint8Array): boolean;
  isUtf8(bytes: Uint8Array): boolean;
  textViews(buffer: ArrayBuffer): TextViews;
  /** Lets the event loop run, sooner than a timer would. */
  nextTurn?(): Promise<void>;
  gunzip?(chunks: AsyncIterable<Uint8Array>, input: string | undefined): AsyncIterable<Uint8Array>;
  gunzipWhole?(bytes: Uint8Array, input: string | undefined): Uint8Array;
}

export const webHost: Host = {
  isAscii(bytes) {
    for (let at = 0; at < bytes.length; at++) if (bytes[at]! > 0x7f) return false;
    return true;
  },
  isUtf8(bytes) {
    try {
      new TextDecoder("utf-8", { fatal: true }).decode(bytes);
      return true;
    } catch {
      return false;
    }
  },
  textViews(buffer) {
    const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
    const singleByte = new TextDecoder("latin1");
    return {
      write: (text, start) => ENCODER.encodeInto(text, new Uint8Array(buffer, start)).written,
      utf8: (start, end) => utf8.decode(new Uint8Array(buffer, start, end - start)),
      singleByte: (start, end) => singleByte.decode(new Uint8Array(buffer, start, end - start)),
    };
  },
};
