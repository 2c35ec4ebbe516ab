import { SPACE } from "../base/bytes.js";
import { ABSENT, byteLength, type Heap, slice, type Value } from "../memory/heap.js";
import { fromText, toText } from "../memory/text.js";

// Each string form defines the meaning of the byte form after it.

export function trimText(text: string, collapse: boolean): string {
  return collapse ? text.trim().replace(/\s+/g, " ") : text.trim();
}

function isAsciiSpace(byte: number): boolean {
  return byte === SPACE || (byte - 9) >>> 0 < 5;
}

function isVisibleAscii(byte: number): boolean {
  return byte > SPACE && byte < 0x80;
}

export function trim(heap: Heap, value: Value, collapse: boolean): Value {
  if (value === ABSENT || (collapse && heap.isNumber(value))) return value;
  let start = heap.words[value]!;
  let end = heap.words[value + 1]!;
  let out = heap.reserve(collapse ? end - start : 0);
  const { bytes } = heap;
  while (start < end && isAsciiSpace(bytes[start]!)) start++;
  while (end > start && isAsciiSpace(bytes[end - 1]!)) end--;
  const isPlain = collapse ? heap.isAscii(start, end) : start === end || (bytes[start]! | bytes[end - 1]!) < 0x80;
  if (!isPlain) return fromText(heap, trimText(toText(heap, value), collapse));
  if (!collapse) return slice(heap, start, end);
  for (let at = start; at < end; at++) {
    if (!isAsciiSpace(bytes[at]!)) bytes[out++] = bytes[at]!;
    else if (bytes[out - 1] !== SPACE) bytes[out++] = SPACE;
  }
  return heap.seal(out);
}

export function substringText(text: string, start: number, length?: number): string {
  return [...text].slice(start).slice(0, length).join("");
}

function skipCodePoints(bytes: Uint8Array, from: number, end: number, count: number): number {
  let at = from;
  for (let left = count; left > 0 && at < end; left--) for (at++; at < end && (bytes[at]! & 0xc0) === 0x80; ) at++;
  return at;
}

export function substring(heap: Heap, value: Value, start: number, length?: number): Value {
  const { bytes, words } = heap;
  const first = words[value]!;
  const end = words[value + 1]!;
  let from = start < 0 ? end : skipCodePoints(bytes, first, end, start);
  for (let left = -start; left > 0 && from > first; left--) for (from--; (bytes[from]! & 0xc0) === 0x80; ) from--;
  return slice(heap, from, length === undefined ? end : skipCodePoints(bytes, from, end, length));
}

/** Where the needle next begins, or -1. In UTF-8 that is always between characters. */
function search(heap: Heap, needle: Value, from: number, end: number): number {
  const { bytes, words } = heap;
  const start = words[needle]!;
  const length = words[needle + 1]! - start;
  const first = bytes[start];
  for (let at = from; at + length <= end; at++) {
    if (bytes[at] !== first) continue;
    let same = 1;
    while (same < length && bytes[at + same] === bytes[start + same]) same++;
    if (same === length) return at;
  }
  return -1;
}

export function splitText(text: string, separator: string, index: number): string | undefined {
  return text.split(separator).at(index);
}

export function split(heap: Heap, value: Value, separator: Value, index: number): Value {
  const { words } = heap;
  const gap = words[separator + 1]! - words[separator]!;
  const end = words[value + 1]!;
  let from = words[value]!;
  let skipped = index;
  if (gap === 0) return index === 0 || index === -1 ? value : ABSENT;
  if (index < 0) {
    for (let at = search(heap, separator, from, end); at >= 0; at = search(heap, separator, at + gap, end)) skipped++;
    if (++skipped < 0) return ABSENT;
  }
  for (; skipped > 0; skipped--) {
    const at = search(heap, separator, from, end);
    if (at < 0) return ABSENT;
    from = at + gap;
  }
  const stop = search(heap, separator, from, end);
  return slice(heap, from, stop < 0 ? end : stop);
}

export function replaceText(text: string, find: string, replacement: string): string {
  return text.split(find).join(replacement);
}

export function replace(heap: Heap, value: Value, find: Value, replacement: Value): Value {
  const gap = heap.words[find + 1]! - heap.words[find]!;
  const end = heap.words[value + 1]!;
  let from = heap.words[value]!;
  let at = gap === 0 ? -1 : search(heap, find, from, end);
  if (at < 0) return value;
  heap.open();
  for (; at >= 0; at = search(heap, find, from, end)) {
    heap.append(from, at);
    heap.appendValue(replacement);
    from = at + gap;
  }
  heap.append(from, end);
  return heap.close();
}

/** The trimmed pieces that are not blank. */
export function filledPieces(heap: Heap, value: Value, separator: Value): Value[] {
  const gap = byteLength(heap, separator);
  const end = heap.words[value + 1]!;
  const pieces: Value[] = [];
  for (let from = heap.words[value]!; from < end; ) {
    const found = search(heap, separator, from, end);
    const stop = found < 0 ? end : found;
    const whole = slice(heap, from, stop);
    const isBare = isVisibleAscii(heap.bytes[from]!) && isVisibleAscii(heap.bytes[stop - 1]!);
    const piece = isBare ? whole : trim(heap, whole, false);
    if (byteLength(heap, piece) > 0) pieces.push(piece);
    from = stop + gap;
  }
  return pieces;
}

export function contains(heap: Heap, value: Value, part: Value): boolean {
  return byteLength(heap, part) === 0 || search(heap, part, heap.words[value]!, heap.words[value + 1]!) >= 0;
}

export function startsWith(heap: Heap, value: Value, part: Value): boolean {
  const start = heap.words[value]!;
  const length = byteLength(heap, part);
  return length === 0 || (length <= byteLength(heap, value) && search(heap, part, start, start + length) >= 0);
}

export function endsWith(heap: Heap, value: Value, part: Value): boolean {
  const end = heap.words[value + 1]!;
  const length = byteLength(heap, part);
  return length === 0 || (length <= byteLength(heap, value) && search(heap, part, end - length, end) >= 0);
}
