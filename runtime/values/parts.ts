import { Fault, type Place, show } from "../errors.js";
import { ABSENT, type Heap, type Value } from "../memory/heap.js";
import { toText } from "../memory/text.js";

export const codePointCount = ({ bytes, words }: Heap, value: Value): number => {
  let count = 0;
  for (let at = words[value]!; at < words[value + 1]!; at++) if (bytes[at]! >> 6 !== 2) count++;
  return count;
};

/** How many pad characters a part needs to reach its size. */
export const padCount = (heap: Heap, part: Value, size: number, canPad: boolean, place: Place): number => {
  const count = codePointCount(heap, part);
  if (part !== ABSENT && (count === size || (count < size && canPad))) return size - count;
  const text = part === ABSENT ? undefined : toText(heap, part);
  const found =
    text === undefined ? "has no value" : `is ${show(text)}, which has ${count}${count < size ? ", and there is no pad" : ""}`;
  throw new Fault("part-size", `the part must have ${size} characters, but ${found}`, place, text);
};

/** Adds to the open value. */
export const appendPadding = (heap: Heap, pad: Value, count: number): void => {
  for (let added = 0; added < count; added++) heap.appendValue(pad);
};
