import { concat, encode, NO_BYTES } from "../bytes.js";
import type { Host } from "../host.js";
import { legacyDecoder } from "./legacy-decoder.js";
import { readSignature } from "./signature.js";
import { WesternText, windows1252ToUtf8 } from "./windows-1252.js";

/** Takes what a decoder finds, in the order of the input. A chunk may lie in its memory, and so not outlast a call to it. */
export interface Utf8Sink {
  take(utf8: Uint8Array): void;
  guessed(encoding: string): void;
  /** What comes next cannot be read. */
  undecodable(cause: string): void;
}

type Decode = (bytes: Uint8Array, isLast: boolean) => void;

const ADVICE = "name the file's encoding with --encoding";

function sequenceLength(lead: number): number {
  return lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

/** The length without a last sequence that the next chunk may complete. */
function wholeSequences(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    const byte = bytes[bytes.length - back]!;
    if ((byte & 0xc0) !== 0x80) return sequenceLength(byte) > back ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** Turns an input's bytes into valid UTF-8, with the same result wherever its chunks end. */
export class Decoder {
  /** Set while the input is passed on unchanged, so that its offsets are the file's. */
  isUtf8 = false;
  /** Nothing but ASCII so far, so it may yet turn out to be Windows-1252. */
  isUndecided = false;
  /** Bytes that wait for the next chunk. */
  carry: Uint8Array = NO_BYTES;
  private decode: Decode;
  private lastByte = 0;
  private readonly host: Host;
  private readonly sink: Utf8Sink;

  constructor(host: Host, sink: Utf8Sink, encoding: string | undefined, input: string | undefined) {
    this.host = host;
    this.sink = sink;
    this.decode = (bytes, isLast) => this.start(bytes, isLast, encoding, input);
  }

  push(chunk: Uint8Array, isLast: boolean): void {
    const bytes = this.carry.length > 0 ? concat([this.carry, chunk]) : chunk;
    this.carry = NO_BYTES;
    this.decode(bytes, isLast);
  }

  /** For bytes from the middle of a file, which carry no signature. */
  expectUtf8(): void {
    this.isUtf8 = this.isUndecided = true;
    this.decode = (chunk, isLast) => this.checkUtf8(chunk, isLast);
  }

  private start(bytes: Uint8Array, isLast: boolean, named: string | undefined, input: string | undefined): void {
    const signature = readSignature(bytes, isLast, input);
    if (!signature) {
      this.carry = concat([bytes]);
      return;
    }
    const rest = signature.encoding ? concat([bytes.subarray(signature.bomLength)]) : bytes;
    const given = signature.isRejects ? undefined : named;
    const encoding = signature.bomLength > 0 ? signature.encoding : (given ?? signature.encoding);
    if (encoding && !given && signature.bomLength === 0) this.sink.guessed(encoding);
    if (encoding === undefined || encoding === "utf-8") this.expectUtf8();
    else if (encoding === "windows-1252") this.decode = (chunk) => this.sink.take(windows1252ToUtf8(chunk));
    else this.decode = this.transcoder(encoding);
    this.isUndecided = encoding === undefined;
    this.decode(rest, isLast);
  }

  private checkUtf8(bytes: Uint8Array, isLast: boolean): void {
    const { host, sink } = this;
    const whole = bytes.subarray(0, isLast ? bytes.length : wholeSequences(bytes));
    if (this.isUndecided && !host.isAscii(whole)) {
      this.isUndecided = false;
      const first = whole.findIndex((byte) => byte > 0x7f);
      if (!host.isUtf8(whole.subarray(first, first + sequenceLength(whole[first]!)))) {
        this.fallBackToWestern(concat([bytes]), first, isLast);
        return;
      }
    }
    if (this.isUndecided || host.isUtf8(whole)) {
      if (whole.length < bytes.length) this.carry = concat([bytes.subarray(whole.length)]);
      this.lastByte = whole.at(-1) ?? this.lastByte;
      sink.take(whole);
      return;
    }
    let valid = 0;
    while (whole[valid]! < 0x80 || host.isUtf8(whole.subarray(valid, valid + sequenceLength(whole[valid]!))))
      valid += sequenceLength(whole[valid]!);
    const bad = whole[valid]!;
    sink.take(whole.subarray(0, valid));
    sink.undecodable(`the byte 0x${bad.toString(16)} is not valid UTF-8; if the file does not mix encodings, ${ADVICE}`);
  }

  private fallBackToWestern(bytes: Uint8Array, firstHighByte: number, isLast: boolean): void {
    const { sink } = this;
    const western = new WesternText(bytes[firstHighByte - 1] ?? this.lastByte);
    this.isUtf8 = false;
    sink.take(bytes.subarray(0, firstHighByte));
    sink.guessed("windows-1252");
    this.decode = (chunk) => {
      const [trusted, { length }] = [western.check(chunk), chunk];
      sink.take(windows1252ToUtf8(chunk.subarray(0, trusted)));
      if (trusted < length) sink.undecodable(`the text is not UTF-8, and does not look like Windows-1252; ${ADVICE}`);
    };
    this.decode(bytes.subarray(firstHighByte), isLast);
  }

  private transcoder(encoding: string): Decode {
    const decode = legacyDecoder(encoding);
    return (bytes, isLast) => {
      const { text, isValid } = decode(bytes, isLast);
      this.sink.take(encode(text));
      if (!isValid) this.sink.undecodable(`the text cannot be read as ${encoding} here; save it as UTF-8, or ${ADVICE}`);
    };
  }
}
