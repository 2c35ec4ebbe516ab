import { concat, NO_BYTES } from "../../base/bytes.js";
import type { Host } from "../../contracts/host.js";
import { leanNeedsUtf8 } from "../../faults/catalogue/command.js";
import { completeLength, type DecoderListener, type Decoding } from "./decoding.js";

/** UTF-16 without a mark may pass for UTF-8, but it has a zero byte this near to its start, as archives and pictures do. */
const BYTES_WITHOUT_ZERO = 1024;

const markLength = (bytes: Uint8Array): number => (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0);

/** Reads UTF-8, and refuses all else. */
export class Utf8Decoder implements Decoding {
  readonly keepsOffsets = true;
  readonly encodingInUse = "utf-8";
  readonly isSurelyUtf8 = true;
  private readonly host: Host;
  private readonly listener: DecoderListener;
  /** Bytes that wait for the next chunk. */
  private carry = NO_BYTES;
  private passed = 0;

  constructor(host: Host, listener: DecoderListener) {
    this.host = host;
    this.listener = listener;
  }

  get pendingBytes(): number {
    return this.carry.length;
  }

  restart(): void {
    this.carry = NO_BYTES;
    this.passed = BYTES_WITHOUT_ZERO;
  }

  takeCarry(): Uint8Array {
    const { carry } = this;
    this.carry = NO_BYTES;
    return carry;
  }

  push(chunk: Uint8Array, isLast: boolean): void {
    const { host, listener, passed } = this;
    // The first bytes may lie in the listener's memory, where leaving out a mark would move them.
    const bytes = this.carry.length > 0 || passed === 0 ? concat(this.carry, chunk) : chunk;
    const end = isLast ? bytes.length : completeLength(bytes);
    const zeroAt = bytes.subarray(0, Math.max(0, BYTES_WITHOUT_ZERO - passed)).indexOf(0);
    const valid = bytes.subarray(0, host.validLength(bytes.subarray(0, zeroAt < 0 ? end : zeroAt)));
    const rest = concat(bytes.subarray(valid.length));
    const isValid = valid.length === end && zeroAt < 0;
    this.passed += valid.length;
    this.carry = isValid ? rest : NO_BYTES;
    listener.text(passed === 0 ? valid.subarray(markLength(valid)) : valid);
    if (!isValid) listener.failed(leanNeedsUtf8(rest[0]!));
  }
}
