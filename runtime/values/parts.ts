import { Fault, type Place, show } from "../errors.js";
import { ABSENT, type Heap, type Value } from "../memory/heap.js";
import { toText } from "../memory/text.js";

export function codePointCount(heap: Heap, value: Value): number {
  const { bytes, words } = heap;
  const end = words[value + 1]!;
  let count = 0;
  for (let at = words[value]!; at < end; at++) if ((bytes[at]! & 0xc0) !== 0x80) count++;
  return count;
}

/** How many pad characters a part needs to reach its size. */
export function padCount(heap: Heap, part: Value, size: number, canPad: boolean, place: Place): number {
  const lacking = size - codePointCount(heap, part);
  if (part !== ABSENT && (lacking === 0 || (lacking > 0 && canPad))) return lacking;
  throw misfit(part === ABSENT ? undefined : toText(heap, part), size, lacking, place);
}

function misfit(text: string | undefined, size: number, lacking: number, place: Place): Fault {
  const found =
    text === undefined
      ? "has no value"
      : `is ${show(text)}, which has ${size - lacking}${lacking > 0 ? ", and there is no pad" : ""}`;
  return new Fault("part-size", `the part must have ${size} characters, but ${found}`, place, text);
}

/** Adds to the open value. */
export function appendPadding(heap: Heap, pad: Value, count: number): void {
  const start = heap.words[pad]!;
  const size = heap.words[pad + 1]! - start;
  const out = heap.extend(size * count);
  const { bytes } = heap;
  for (let at = 0; at < size * count; at++) bytes[out + at] = bytes[size === 1 ? start : start + (at % size)]!;
}
