import { ZERO } from "../base/bytes.js";
import type { Heap } from "../memory/heap.js";
import { appendAscii } from "../memory/text.js";

// The steps that a date's output pattern is compiled to. Each adds to the heap's open value.

/** For a number below a hundred. */
function appendTwoDigits(heap: Heap, number: number): void {
  const at = heap.extend(2);
  const tens = (number / 10) | 0;
  heap.view.setUint16(at, (ZERO + tens) | ((ZERO + number - 10 * tens) << 8), true);
}

export function appendDigits(heap: Heap, number: number, width: number): void {
  if (width === 4 && number < 10000) {
    appendTwoDigits(heap, (number / 100) | 0);
    appendTwoDigits(heap, number % 100);
  } else if (number < 100 && (width === 2 || (width < 2 && number >= 10))) appendTwoDigits(heap, number);
  else if (width === 1 && number < 10) heap.appendByte(ZERO + number);
  else appendAscii(heap, String(number).padStart(width, "0"));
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
