import type { Heap, Value } from "../memory/heap.js";
import { appendAscii } from "../memory/text.js";
import { NO_OFFSET } from "./calendar.js";
import type { DateReader } from "./date-reader.js";
import { appendDigits, appendOffset } from "./date-writer.js";

const NANOSECOND_DIGITS = 9;

function appendField(heap: Heap, before: string, number: number): void {
  appendAscii(heap, before);
  appendDigits(heap, number, 2);
}

function appendFraction(heap: Heap, { nanosecond, fractionDigits }: DateReader): void {
  const digits = String(nanosecond).padStart(NANOSECOND_DIGITS, "0");
  appendAscii(
    heap,
    `.${digits
      .replace(/(000)+$/, "")
      .padEnd(fractionDigits, "0")
      .slice(0, fractionDigits || undefined)}`,
  );
}

/** Extended ISO 8601, with the time, the fraction and the offset that the date has. */
export function writeIso(heap: Heap, date: DateReader): Value {
  heap.open();
  appendDigits(heap, date.year, 4);
  appendField(heap, "-", date.month);
  appendField(heap, "-", date.day);
  if (date.hasTime || date.hour + date.minute + date.second > 0) {
    appendField(heap, "T", date.hour);
    appendField(heap, ":", date.minute);
    appendField(heap, ":", date.second);
    if (date.fractionDigits + date.nanosecond > 0) appendFraction(heap, date);
    if (date.offset !== NO_OFFSET) appendOffset(heap, date.offset, 3, true);
  }
  return heap.close();
}
