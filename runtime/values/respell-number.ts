import { isDigit, ZERO } from "../base/bytes.js";
import { ABSENT, type Heap, type Value } from "../memory/heap.js";

const MINUS = 0x2d;
const POINT = 0x2e;

/**
 * The shortcut for a `number` that calculates nothing: it copies the digits. The marks are bytes, which the generated code gives as constants.
 * It is absent unless the number is plain, has no leading zero, and has just `scale` decimals, or any if that is negative.
 */
export function respellNumber(heap: Heap, value: Value, point: number, thousands: number, outPoint: number, scale: number): Value {
  if (point !== POINT && heap.isNumber(value)) return ABSENT;
  const end = heap.words[value + 1]!;
  let at = heap.words[value]!;
  let out = heap.reserve(end - at + 1);
  const { bytes } = heap;
  const signLength = Number(bytes[at] === MINUS);
  bytes[out] = MINUS;
  out += signLength;
  at += signLength;
  const first = at;
  while (at < end && isDigit(bytes[at]!)) bytes[out++] = bytes[at++]!;
  if (at === first || (bytes[first] === ZERO && (signLength === 1 || at > first + 1 || bytes[at] === thousands))) return ABSENT;
  for (const mayGroup = at - first <= 3; mayGroup && at < end && bytes[at] === thousands; ) {
    const groupStart = ++at;
    while (at < end && isDigit(bytes[at]!)) bytes[out++] = bytes[at++]!;
    if (at !== groupStart + 3) return ABSENT;
  }
  const decimals = at === end ? 0 : end - at - 1;
  if (at < end) {
    if (bytes[at++] !== point || decimals === 0) return ABSENT;
    bytes[out++] = outPoint;
    while (at < end && isDigit(bytes[at]!)) bytes[out++] = bytes[at++]!;
  }
  return at === end && (scale < 0 || decimals === scale) ? heap.seal(out) : ABSENT;
}
