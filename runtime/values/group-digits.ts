import { isDigit } from "../base/bytes.js";
import type { Heap, Value } from "../memory/heap.js";

/** For a plain number, whose digits before the point become groups of three. */
export function groupDigits(heap: Heap, number: Value, mark: Value): Value {
  const start = heap.words[number]!;
  const end = heap.words[number + 1]!;
  const first = isDigit(heap.bytes[start]!) ? start : start + 1;
  let point = first;
  while (point < end && isDigit(heap.bytes[point]!)) point++;
  let from = start;
  heap.open();
  for (let to = first + ((point - first) % 3 || 3); to < point; to += 3) {
    heap.append(from, to);
    heap.appendValue(mark);
    from = to;
  }
  heap.append(from, end);
  return heap.close();
}
