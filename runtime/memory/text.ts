import { encode } from "../base/bytes.js";
import { hasLoneSurrogate } from "../base/utf8.js";
import { brokenSurrogate } from "../faults/catalogue/cells.js";
import { brokenText } from "../faults/catalogue/encodings.js";
import { failure } from "../faults/error.js";
import type { Place } from "../faults/fault.js";
import { ABSENT, type Heap, type Value } from "./heap.js";

/** An absent value gives the empty string. */
export const toText = (heap: Heap, value: Value): string => heap.read(heap.words[value]!, heap.words[value + 1]!);

export function rowTexts(heap: Heap, row: Value, count: number): string[] {
  const texts: string[] = [];
  for (let cell = row; cell < row + 2 * count; cell += 2) texts.push(toText(heap, cell));
  return texts;
}

/** The bytes of a caller's text. Encoding would put U+FFFD for half of a character, so that is refused. */
export function toBytes(csv: string | Uint8Array, encoder = encode): Uint8Array {
  if (typeof csv !== "string") return csv;
  if (hasLoneSurrogate(csv)) throw failure(brokenText());
  return encoder(csv);
}

export const fromText = (heap: Heap, text: string | undefined, place: Place = {}): Value => {
  if (text === undefined) return ABSENT;
  const start = heap.reserve(text.length * 3);
  const length = heap.write(text, start);
  if (length === text.length || !hasLoneSurrogate(text)) return heap.seal(start + length);
  throw brokenSurrogate(text).at(place);
};

/** Adds to the heap's open value. */
export const appendAscii = (heap: Heap, text: string, length = text.length): void => {
  const first = heap.extend(length);
  const { bytes } = heap;
  for (let at = 0; at < length; at++) bytes[first + at] = text.charCodeAt(at);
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

export function isBlank(heap: Heap, value: Value): boolean {
  const start = heap.words[value]!;
  if (start === heap.words[value + 1]) return true;
  return mayStartSpace(heap.bytes[start]!) && toText(heap, value).trim() === "";
}
