import type { Heap, Value } from "../memory/heap.js";
import { toText } from "../memory/text.js";

/** A workbook or a record gives a number, and a step makes text of it. What is left of its digits still has a point, not a group mark. */
export function keepNumber(heap: Heap, given: Value, result: Value): void {
  if (!heap.isNumber(given) || result === given) return;
  const text = toText(heap, result);
  if (text.includes(".") && toText(heap, given).includes(text)) heap.markAsNumber(result);
}
