import { encode } from "../bytes.js";
import { Fault, type Place, show } from "../errors.js";
import { ABSENT, type Heap, type TextWindow, type Value } from "./heap.js";

const WINDOW_BYTES = 1 << 14;
/** Up to this length, a loop beats a call into the host. */
const SHORT_TEXT = 24;
const HIGH_BITS = 0x80808080 | 0;

/** Keeps the first `count` bytes of a little-endian word, for a count below 4. */
export function firstBytes(word: number, count: number): number {
  return word & ((1 << (count << 3)) - 1);
}

export function isAscii(heap: Heap, start: number, end: number): boolean {
  const { view, kernels } = heap;
  if (kernels) return kernels.isAscii(start, end - start) !== 0;
  let bits = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) bits |= view.getInt32(at, true);
  return ((bits | firstBytes(view.getInt32(at, true), end - at)) & HIGH_BITS) === 0;
}

/** Windows only move forwards, so a held value cannot drag one back for every row. */
function throughWindow(heap: Heap, window: TextWindow, start: number, end: number, limit: number): string {
  if (start < window.start) return heap.texts.singleByte(start, end);
  if (end > window.end) {
    window.start = start;
    window.end = Math.max(end, Math.min(limit, start + WINDOW_BYTES));
    window.text = heap.texts.singleByte(start, window.end);
  }
  return window.text.slice(start - window.start, end - window.start);
}

/** An absent value gives the empty string. */
export function toText(heap: Heap, value: Value): string {
  const start = heap.words[value]!;
  const end = heap.words[value + 1]!;
  if (start === end) return "";
  if (!isAscii(heap, start, end)) return heap.texts.utf8(start, end);
  if (start >= heap.inputStart && end <= heap.inputEnd) return throughWindow(heap, heap.inputWindow, start, end, heap.inputEnd);
  if (start >= heap.scratchStart && end <= heap.top) return throughWindow(heap, heap.scratchWindow, start, end, heap.top);
  return heap.texts.singleByte(start, end);
}

export function rowTexts(heap: Heap, row: Value, count: number): string[] {
  return Array.from({ length: count }, (_, position) => toText(heap, row + 2 * position));
}

export function hasLoneSurrogate(text: string): boolean {
  return /[\ud800-\udfff]/u.test(text);
}

export function fromText(heap: Heap, text: string | undefined, place?: Place): Value {
  if (text === undefined) return ABSENT;
  const start = heap.reserve(text.length * 3);
  const { bytes } = heap;
  let copied = 0;
  for (const count = text.length <= SHORT_TEXT ? text.length : 0; copied < count; copied++) {
    const code = text.charCodeAt(copied);
    if (code > 0x7f) break;
    bytes[start + copied] = code;
  }
  const length = copied === text.length ? copied : heap.texts.write(text, start);
  if (length === text.length || !hasLoneSurrogate(text)) return heap.seal(start + length);
  throw new Fault(
    "broken-surrogate",
    `${show(text)} holds half of a surrogate pair; a pattern keeps pairs whole under the u flag`,
    place,
    text,
  );
}

/** Adds to the heap's open value. */
export function appendAscii(heap: Heap, text: string, length = text.length): void {
  const first = heap.extend(length);
  const { bytes } = heap;
  for (let at = 0; at < length; at++) bytes[first + at] = text.charCodeAt(at);
}

/** A value that lasts as long as the heap. */
export function constant(heap: Heap, text: string): Value {
  const bytes = encode(text);
  const span = heap.allocate(8 + bytes.length);
  heap.bytes.set(bytes, span + 8);
  heap.words.set([span + 8, span + 8 + bytes.length], span >> 2);
  return span >> 2;
}

export function equal(heap: Heap, left: Value, right: Value): boolean {
  const { words, bytes } = heap;
  const start = words[left]!;
  const end = words[left + 1]!;
  const shift = words[right]! - start;
  if (words[right + 1] !== end + shift) return false;
  for (let at = start; at < end; at++) if (bytes[at] !== bytes[at + shift]) return false;
  return true;
}

export function isBlank(heap: Heap, value: Value): boolean {
  const start = heap.words[value]!;
  if (start === heap.words[value + 1]) return true;
  return mayStartSpace(heap.bytes[start]!) && toText(heap, value).trim() === "";
}

/** Whether white space, as `String.prototype.trim` knows it, can begin with this byte. */
function mayStartSpace(byte: number): boolean {
  return byte <= 0x20 || (byte >= 0xc2 && (byte === 0xc2 || (byte >= 0xe1 && byte <= 0xe3) || byte === 0xef));
}
