import type { Fault } from "../../faults/fault.js";
import type { GuessWatch } from "./guess-watch.js";

/** Hears what is found, in the order of the input. A chunk may lie in the listener's memory, and so not outlast a call to it. */
export interface DecoderListener {
  text(utf8: Uint8Array): void;
  /** The text that follows is read by a guess, for which this looks for evidence. */
  guessed(watch: GuessWatch): void;
  /** What comes next cannot be read. */
  failed(fault: Fault): void;
}

/** Turns an input's bytes into valid UTF-8, with the same result wherever its chunks end. */
export interface Decoding {
  /** So far, offsets in the text are offsets in the file. */
  readonly keepsOffsets: boolean;
  readonly encodingInUse: string;
  readonly isSurelyUtf8: boolean;
  readonly pendingBytes: number;
  /** Goes on at another place in a UTF-8 file. */
  restart(isSurelyUtf8: boolean): void;
  /** Gives back the bytes that wait, so that they can be put before the next chunk. */
  takeCarry(): Uint8Array;
  push(chunk: Uint8Array, isLast: boolean): void;
}

/** Where a last character that is not ASCII begins, as the next chunk may go on with it. */
export function completeLength(bytes: Uint8Array): number {
  let end = bytes.length;
  for (let at = end - 1; at > bytes.length - 4 && bytes[at]! > 0x7f; at--) if (bytes[at]! >= 0xc0) end = at;
  return end;
}
