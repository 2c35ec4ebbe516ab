import { concat, NO_BYTES } from "../base/bytes.js";
import { NOT_WESTERN } from "../base/windows-1252.js";
import type { Host } from "../contracts/host.js";
import { notUtf8, undecodable } from "../faults/catalogue/reading.js";
import type { Fault } from "../faults/fault.js";
import { readSignature } from "./signature.js";
import { Transcoder } from "./transcoder.js";

/** Hears what is found, in the order of the input. A chunk may lie in the listener's memory, and so not outlast a call to it. */
export interface DecoderListener {
  text(utf8: Uint8Array): void;
  guessed(encoding: string): void;
  /** What comes next cannot be read. */
  failed(fault: Fault): void;
}

export interface DecoderRequest {
  readonly host: Host;
  readonly input: string | undefined;
  /** The encoding that the user gave. */
  readonly named: string | undefined;
  readonly listener: DecoderListener;
}

/** Where a last character that is not ASCII begins, as the next chunk may go on with it. */
function completeLength(bytes: Uint8Array): number {
  let end = bytes.length;
  for (let at = end - 1; at > bytes.length - 4 && bytes[at]! > 0x7f; at--) if (bytes[at]! >= 0xc0) end = at;
  return end;
}

/** Turns an input's bytes into valid UTF-8, with the same result wherever its chunks end. */
export class Decoder {
  private readonly request: DecoderRequest;
  /** While there is only ASCII, the text may yet turn out to be Windows-1252. */
  private stage: "start" | "ascii" | "utf-8" | "other" = "start";
  private transcoder: Transcoder | undefined;
  /** Bytes that wait for the next chunk. */
  private carry = NO_BYTES;
  private lastByte = 0;

  constructor(request: DecoderRequest) {
    this.request = request;
  }

  /** So far, offsets in the text are offsets in the file. */
  get keepsOffsets(): boolean {
    return this.stage !== "other";
  }

  get isSurelyUtf8(): boolean {
    return this.stage === "utf-8";
  }

  get pendingBytes(): number {
    return this.carry.length;
  }

  /** Goes on at another place in a UTF-8 file. */
  restart(isSurelyUtf8: boolean): void {
    this.carry = NO_BYTES;
    this.stage = isSurelyUtf8 || this.isSurelyUtf8 ? "utf-8" : "ascii";
  }

  push(chunk: Uint8Array, isLast: boolean): void {
    // The signature's listeners may move what lies in their memory, so the first bytes are always copied.
    const bytes = this.carry.length > 0 || this.stage === "start" ? concat(this.carry, chunk) : chunk;
    this.carry = NO_BYTES;
    if (this.stage === "start") this.begin(bytes, isLast);
    else this.decode(bytes, isLast);
  }

  private begin(bytes: Uint8Array, isLast: boolean): void {
    const { host, input, named, listener } = this.request;
    const signature = readSignature(bytes, isLast, input);
    if (!signature) {
      this.carry = bytes;
      return;
    }
    const { shown, markLength, isRejectsFile } = signature;
    // A byte order mark beats the user's word, and a rejects file is UTF-8 whatever its rows came from.
    const encoding = markLength > 0 || isRejectsFile ? shown : (named ?? shown);
    if (shown && markLength === 0 && !named) listener.guessed(shown);
    if (encoding === undefined) this.stage = "ascii";
    else if (encoding === "utf-8") this.stage = "utf-8";
    else this.transcodeWith(new Transcoder(host, encoding));
    this.decode(bytes.subarray(markLength), isLast);
  }

  private transcodeWith(transcoder: Transcoder): void {
    this.stage = "other";
    this.transcoder = transcoder;
  }

  private decode(bytes: Uint8Array, isLast: boolean): void {
    if (this.transcoder) this.transcode(this.transcoder, bytes, isLast);
    else this.checkUtf8(bytes, isLast);
  }

  private checkUtf8(bytes: Uint8Array, isLast: boolean): void {
    const { host, listener } = this.request;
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
      listener.guessed("windows-1252");
      this.transcodeWith(
        new Transcoder(host, "windows-1252", { misread: NOT_WESTERN, before: String.fromCharCode(this.lastByte) }),
      );
      this.decode(rest, isLast);
    }
  }

  private transcode(transcoder: Transcoder, bytes: Uint8Array, isLast: boolean): void {
    const { host, named, listener } = this.request;
    const { text, isValid } = transcoder.decode(bytes, isLast);
    listener.text(host.encode(text));
    if (!isValid) listener.failed(undecodable(named ? [transcoder.encoding] : ["UTF-8", transcoder.encoding]));
  }
}
