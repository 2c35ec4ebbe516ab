import { ZERO } from "../base/bytes.js";
import type { Heap, Value } from "../memory/heap.js";
import { fromText } from "../memory/text.js";

const MOST_DIGITS = 10;

export const fromInteger = (heap: Heap, integer: number): Value => {
  if (integer < 0 || integer > 0x7fffffff) return fromText(heap, String(integer));
  const end = heap.reserve(MOST_DIGITS) + MOST_DIGITS;
  const { bytes } = heap;
  let at = end;
  let rest = integer | 0;
  do {
    const tens = (rest / 10) | 0;
    bytes[--at] = ZERO + rest - tens * 10;
    rest = tens;
  } while (rest > 0);
  const value = heap.seal(end);
  heap.words[value] = at;
  return value;
};
