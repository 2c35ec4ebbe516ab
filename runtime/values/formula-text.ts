// What formulas do with text, beyond what the transformers do.

import { SPACE, ZERO } from "../base/bytes.js";
import { notOfType } from "../faults/catalogue/cells.js";
import { notOneCharacter, tooLongToPad } from "../faults/catalogue/formulas.js";
import type { Place } from "../faults/fault.js";
import { ABSENT, type Heap, type Value } from "../memory/heap.js";
import { isBlank, toText } from "../memory/text.js";
import { appendPadding, codePointCount } from "./parts.js";

const MINUS = 0x2d;

export function unlessBlank(heap: Heap, value: Value): Value | undefined {
  return isBlank(heap, value) ? undefined : value;
}

/** Counts from 1. */
export function nthFilled(heap: Heap, position: number, values: readonly Value[]): Value {
  return values.filter((value) => !isBlank(heap, value))[position - 1] ?? ABSENT;
}

/** A blank is false. */
export function isTrue(heap: Heap, value: Value, place: Place): boolean {
  const text = toText(heap, value);
  if (text === "true" || text === "false" || isBlank(heap, value)) return text === "true";
  throw notOfType(text, "boolean").at(place);
}

export interface Padding {
  readonly side: "start" | "end";
  readonly place: Place;
}

export function padText(heap: Heap, value: Value, size: number, filler: Value, { side, place }: Padding): Value {
  if (codePointCount(heap, filler) !== 1) throw notOneCharacter(toText(heap, filler)).at(place);
  // Zeros would make a number of no value.
  if (heap.bytes[heap.words[filler]!] !== SPACE && isBlank(heap, value)) return value;
  const length = codePointCount(heap, value);
  if (length > size) throw tooLongToPad(toText(heap, value), length, size).at(place);
  const [start, end] = [heap.words[value]!, heap.words[value + 1]!];
  const keepsSignFirst = heap.bytes[heap.words[filler]!] === ZERO && heap.bytes[start] === MINUS;
  const gap = side === "end" ? end : start + Number(keepsSignFirst);
  heap.open();
  heap.append(start, gap);
  appendPadding(heap, filler, size - length);
  heap.append(gap, end);
  return heap.close();
}
