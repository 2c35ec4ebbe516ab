// What `as` demands of a value that is not blank.

import { isDigit, ZERO } from "../base/bytes.js";
import { byteLength, type Heap, type Value } from "../memory/heap.js";
import type { DateReader } from "./date-reader.js";
import { trim } from "./pieces.js";

const MINUS_SIGN = 0x2d;

function skipDigits(bytes: Uint8Array, from: number, end: number): number {
  let at = from;
  while (at < end && isDigit(bytes[at]!)) at++;
  return at;
}

/** As JSON has it, but for the point and without an exponent. */
export function isPlainNumber({ bytes, words }: Heap, value: Value, point: Value): boolean {
  const end = words[value + 1]!;
  const start = words[value]! + Number(bytes[words[value]!] === MINUS_SIGN);
  let at = skipDigits(bytes, start, end);
  if (at === start || (bytes[start] === ZERO && at > start + 1)) return false;
  if (at === end) return true;
  for (let mark = words[point]!; mark < words[point + 1]!; mark++) if (bytes[at++] !== bytes[mark]) return false;
  return at < end && skipDigits(bytes, at, end) === end;
}

/** Without the white space around it that `date` would allow. */
export function isIsoDate(heap: Heap, value: Value, reader: DateReader): boolean {
  return byteLength(heap, trim(heap, value, false)) === byteLength(heap, value) && reader.readIso(value);
}
