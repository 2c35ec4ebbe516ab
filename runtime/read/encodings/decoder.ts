import { concat, NO_BYTES } from "../../base/bytes.js";
import { NOT_WESTERN, WESTERN_ENCODING } from "../../base/windows-1252.js";
import type { Host } from "../../contracts/host.js";
import { notUtf8, undecodable } from "../../faults/catalogue/encodings.js";
import { failure } from "../../faults/error.js";
import { completeLength, type DecoderListener, type Decoding } from "./decoding.js";
import type { EncodingFinder } from "./encoding-finder.js";
import { type Guess, GuessWatch } from "./guess-watch.js";
import { readSignature } from "./signature.js";
import { transcoderFor } from "./simd-transcoders.js";
import type { Doubt, Transcoder } from "./transcoder.js";

export interface DecoderRequest {
  readonly host: Host;
  readonly input: string | undefined;
  /** The encoding that the user gave. */
  readonly named?: string | undefined;
  /** The encoding that a server gave. */
  readonly declared?: string | undefined;
  readonly finder?: EncodingFinder | undefined;
  readonly listener: DecoderListener;
}

/** Reads any encoding, and finds out which it is. */
export class Decoder implements Decoding {
  private readonly request: DecoderRequest;
  /** While there is only ASCII, the text may yet turn out to be Windows-1252. */
  private stage: "start" | "ascii" | "utf-8" | "other" = "start";
  private encoding = "";
  private transcoder: Transcoder | undefined;
  /** Bytes that wait for the next chunk. */
  private carry = NO_BYTES;
  private lastByte = 0;

  constructor(request: DecoderRequest) {
    this.request = request;
  }

  get keepsOffsets(): boolean {
    return this.stage !== "other";
  }

  get encodingInUse(): string {
    return this.encoding || "utf-8";
  }

  get isSurelyUtf8(): boolean {
    return this.stage === "utf-8";
  }

  get pendingBytes(): number {
    return this.carry.length;
  }

  restart(isSurelyUtf8: boolean): void {
    this.carry = NO_BYTES;
    this.stage = isSurelyUtf8 || this.isSurelyUtf8 ? "utf-8" : "ascii";
  }

  takeCarry(): Uint8Array {
    const { carry } = this;
    this.carry = NO_BYTES;
    return carry;
  }

  push(chunk: Uint8Array, isLast: boolean): void {
    // The signature's listeners may move what lies in their memory, so the first bytes are always copied.
    const bytes = this.carry.length > 0 || this.stage === "start" ? concat(this.carry, chunk) : chunk;
    this.carry = NO_BYTES;
    if (this.stage !== "start") this.decode(bytes, isLast);
    else if (!this.begin(bytes, isLast)) this.carry = bytes;
  }

  /** Returns whether there were enough bytes to choose an encoding. */
  private begin(bytes: Uint8Array, isLast: boolean): boolean {
    const { input, named, declared, finder } = this.request;
    const signature = readSignature(bytes, isLast, input);
    if (!signature) return false;
    const { shown, markLength, isRejectsFile } = signature;
    // A byte order mark beats the user's word, and a rejects file is UTF-8 whatever its rows came from.
    if (markLength > 0 || isRejectsFile) this.choose(shown);
    else if (named) this.choose(named);
    // Many servers say Latin-1 of every file, so text that is valid UTF-8 is still taken for that.
    else if (declared) this.choose(declared === WESTERN_ENCODING ? undefined : declared);
    else if (shown) this.guess({ encoding: shown, ground: "bytes" });
    else {
      const fitting = finder ? finder.find(bytes, isLast) : [];
      if (!fitting) return false;
      const [encoding = "utf-8", ...rivals] = fitting;
      if (encoding === "utf-8" || encoding === WESTERN_ENCODING) this.choose(undefined);
      else this.guess({ encoding, ground: "header", rivals });
    }
    this.decode(bytes.subarray(markLength), isLast);
    return true;
  }

  private guess(guess: Guess, doubt?: Doubt): void {
    this.request.listener.guessed(new GuessWatch(guess));
    this.choose(guess.encoding, doubt);
  }

  /** Without an encoding, the first byte beyond ASCII decides. */
  private choose(encoding: string | undefined, doubt?: Doubt): void {
    if (encoding === undefined || encoding === "utf-8") this.stage = encoding ? "utf-8" : "ascii";
    else {
      this.stage = "other";
      this.encoding = encoding;
      this.transcoder = transcoderFor(this.request.host, encoding, doubt);
    }
  }

  private decode(bytes: Uint8Array, isLast: boolean): void {
    if (this.transcoder) this.transcode(this.transcoder, bytes, isLast);
    else this.checkUtf8(bytes, isLast);
  }

  private checkUtf8(bytes: Uint8Array, isLast: boolean): void {
    const { host, declared, listener } = this.request;
    const end = isLast ? bytes.length : completeLength(bytes);
    const valid = bytes.subarray(0, host.validLength(bytes.subarray(0, end)));
    const isValid = valid.length === end;
    const rest = concat(bytes.subarray(valid.length));
    if (this.stage === "ascii" && !host.isAscii(valid)) this.stage = "utf-8";
    this.lastByte = valid.at(-1) ?? this.lastByte;
    listener.text(valid);

    if (isValid) this.carry = rest;
    else if (this.stage === "utf-8") listener.failed(notUtf8(rest[0]!));
    else {
      const doubt = { misread: NOT_WESTERN, before: String.fromCharCode(this.lastByte) };
      if (declared === WESTERN_ENCODING) this.choose(declared);
      else this.guess({ encoding: WESTERN_ENCODING, ground: "bytes" }, doubt);
      this.decode(rest, isLast);
    }
  }

  private transcode(transcoder: Transcoder, bytes: Uint8Array, isLast: boolean): void {
    const { named, declared, listener } = this.request;
    const { utf8, isValid } = transcoder.convert(bytes, isLast);
    listener.text(utf8);
    if (!isValid) listener.failed(undecodable((named ?? declared) ? [this.encoding] : ["UTF-8", this.encoding]));
  }
}

/** A whole text in an encoding that a server gave, as UTF-8. */
export function decodeWhole(
  host: Host,
  bytes: Uint8Array,
  { input, declared }: Pick<DecoderRequest, "input" | "declared">,
): Uint8Array {
  let whole = NO_BYTES;
  const listener: DecoderListener = {
    text(utf8) {
      whole = concat(whole, utf8);
    },
    guessed() {},
    failed(fault) {
      throw failure(fault.withoutOptionAdvice(), { input });
    },
  };
  new Decoder({ host, input, declared, listener }).push(bytes, true);
  return whole;
}
