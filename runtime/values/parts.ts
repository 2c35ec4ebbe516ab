import { isContinuationByte } from "../base/utf8.js";
import { absentPart, wrongPartSize } from "../faults/catalogue/cells.js";
import type { Place } from "../faults/fault.js";
import { type Heap, isAbsent, type Value } from "../memory/heap.js";
import { toText } from "../memory/text.js";

export const codePointCount = ({ bytes, words }: Heap, value: Value): number => {
  let count = 0;
  for (let at = words[value]!; at < words[value + 1]!; at++) if (!isContinuationByte(bytes[at])) count++;
  return count;
};

/** How many pad characters a part needs to reach its size. */
export const padCount = (heap: Heap, part: Value, size: number, canPad: boolean, place: Place): number => {
  const count = codePointCount(heap, part);
  if (!isAbsent(heap, part) && (count === size || (count < size && canPad))) return size - count;
  throw (isAbsent(heap, part) ? absentPart(size) : wrongPartSize(toText(heap, part), count, size)).at(place);
};

/** Adds to the open value. */
export const appendPadding = (heap: Heap, pad: Value, count: number): void => {
  for (let added = 0; added < count; added++) heap.appendValue(pad);
};
