import { Fault, type Place, show } from "../errors.js";
import { ABSENT, type Heap, type Value } from "./heap.js";

export const isAscii = ({ bytes, kernels }: Heap, start: number, end: number): boolean => {
  if (kernels) return kernels.isAscii(start, end - start) !== 0;
  for (let at = start; at < end; at++) if (bytes[at]! > 0x7f) return false;
  return true;
};

/** An absent value gives the empty string. */
export const toText = (heap: Heap, value: Value): string => heap.read(heap.words[value]!, heap.words[value + 1]!);

export const rowTexts = (heap: Heap, row: Value, count: number): string[] =>
  Array.from({ length: count }, (_, position) => toText(heap, row + 2 * position));

export const hasLoneSurrogate = (text: string): boolean => /\p{Cs}/u.test(text);

export const fromText = (heap: Heap, text: string | undefined, place: Place = {}): Value => {
  if (text === undefined) return ABSENT;
  const start = heap.reserve(text.length * 3);
  const length = heap.write(text, start);
  if (length === text.length || !hasLoneSurrogate(text)) return heap.seal(start + length);
  throw new Fault("broken-surrogate", `${show(text)} holds half of a surrogate pair; a pattern may need the u flag`, place, text);
};

/** Adds to the heap's open value. */
export const appendAscii = (heap: Heap, text: string, length = text.length): void => {
  const first = heap.extend(length);
  const { bytes } = heap;
  for (let at = 0; at < length; at++) bytes[first + at] = text.charCodeAt(at);
};

/** A value that lasts as long as the heap. */
export const constant = (heap: Heap, text: string): Value => {
  const span = heap.allocate(8 + 3 * text.length);
  heap.words.set([span + 8, span + 8 + heap.write(text, span + 8)], span >> 2);
  return span >> 2;
};

export const equal = ({ words, bytes }: Heap, left: Value, right: Value): boolean => {
  const start = words[left]!;
  const end = words[left + 1]!;
  const shift = words[right]! - start;
  if (words[right + 1] !== end + shift) return false;
  for (let at = start; at < end; at++) if (bytes[at] !== bytes[at + shift]) return false;
  return true;
};

/** Whether white space, as `String.prototype.trim` knows it, can begin with this byte. */
const mayStartSpace = (byte: number): boolean => byte <= 0x20 || byte === 0xc2 || (byte >= 0xe1 && byte <= 0xe3) || byte === 0xef;

export const isBlank = (heap: Heap, value: Value): boolean =>
  heap.words[value] === heap.words[value + 1] || (mayStartSpace(heap.bytes[heap.words[value]!]!) && !toText(heap, value).trim());
