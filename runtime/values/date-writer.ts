import { ZERO } from "../bytes.js";
import type { Heap } from "../memory/heap.js";
import { appendAscii } from "../memory/text.js";

// The steps that a date's output pattern is compiled to. Each adds to the heap's open value.

/** At least `width` digits, for a number below a billion. */
export function appendDigits(heap: Heap, number: number, width: number): void {
  const count = Math.max(
    width,
    number < 10 ? 1 : number < 100 ? 2 : number < 1000 ? 3 : number < 10000 ? 4 : String(number).length,
  );
  const first = heap.extend(count);
  const { bytes } = heap;
  for (let at = first + count - 1, rest = number | 0; at >= first; at--, rest = (rest / 10) | 0) bytes[at] = ZERO + (rest % 10);
}

/** Styles count as the letters of LDML's `x` do: `+01` or `+0130`, `+0100`, `+01:00`. */
export function appendOffset(heap: Heap, minutes: number, style: number, writesZ: boolean): void {
  const size = Math.abs(minutes);
  appendAscii(heap, writesZ && size === 0 ? "Z" : minutes < 0 ? "-" : "+");
  if (writesZ && size === 0) return;
  appendDigits(heap, Math.floor(size / 60), 2);
  if (style === 3) appendAscii(heap, ":");
  if (style > 1 || size % 60 !== 0) appendDigits(heap, size % 60, 2);
}
