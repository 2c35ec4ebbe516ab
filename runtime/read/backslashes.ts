// The escapes of MySQL's SELECT … INTO OUTFILE and PostgreSQL's COPY … TO. Before any other character, a backslash just goes.
import { BACKSLASH, CR, CTRL_Z, LF, TAB } from "../base/bytes.js";
import { type Heap, NULL_ADDRESS, setCell, type Value } from "../memory/heap.js";

const MEANINGS: Readonly<Record<string, number>> = { 0: 0, b: 8, t: TAB, n: LF, v: 11, f: 12, r: CR, Z: CTRL_Z };
const NULL_LETTER = 0x4e;

/** How many bytes a backslash at this address takes with what it escapes. */
export function escapeLength(bytes: Uint8Array, at: number): number {
  return bytes[at + 1] === CR && bytes[at + 2] === LF ? 3 : 2;
}

/** Gives a cell the text that its escapes stand for. */
export function unescapeCell(heap: Heap, cell: Value): void {
  const start = heap.words[cell]!;
  const end = heap.words[cell + 1]!;
  let at = start;
  while (at < end && heap.bytes[at] !== BACKSLASH) at++;
  if (at === end) return;
  if (at === start && end === start + 2 && heap.bytes[at + 1] === NULL_LETTER) {
    heap.words.fill(NULL_ADDRESS, cell, cell + 2);
    return;
  }
  heap.open();
  heap.append(start, at);
  while (at < end) {
    const isEscape = heap.bytes[at] === BACKSLASH && at + 1 < end;
    const byte = heap.bytes[isEscape ? at + 1 : at]!;
    heap.appendByte(isEscape ? (MEANINGS[String.fromCharCode(byte)] ?? byte) : byte);
    at += isEscape ? 2 : 1;
  }
  setCell(heap, cell, heap.close());
}
