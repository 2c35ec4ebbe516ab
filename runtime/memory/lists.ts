// A list is its joined text, and remembers its items too: they may hold the separator, so splitting again would be a guess.
// They lie before that text, followed by a word for their number, so any cell that points to the text has them.

import { byteLength, type Heap, type Value } from "./heap.js";
import { isBlank } from "./text.js";

function joinValues(heap: Heap, values: readonly Value[], separator: Value): Value {
  heap.open();
  for (let index = 0; index < values.length; index++) {
    if (index > 0) heap.appendValue(separator);
    heap.appendValue(values[index]!);
  }
  return heap.close();
}

export function joinFilled(heap: Heap, values: readonly Value[], separator: Value): Value {
  return joinValues(
    heap,
    values.filter((value) => !isBlank(heap, value)),
    separator,
  );
}

/** Leaves out the blank items. */
export function makeList(heap: Heap, values: readonly Value[], separator: Value): Value {
  const items = values.filter((value) => !isBlank(heap, value));
  return withItems(heap, joinValues(heap, items, separator), items);
}

export function withItems(heap: Heap, joined: Value, items: readonly Value[]): Value {
  const tableBytes = 4 * (items.length + 1);
  const start = heap.reserve(tableBytes + byteLength(heap, joined)) + tableBytes;
  heap.words.set([...items, items.length], (start - tableBytes) >> 2);
  heap.bytes.copyWithin(start, heap.words[joined]!, heap.words[joined + 1]);
  const list = heap.seal(start + byteLength(heap, joined));
  heap.words[list] = start;
  if (byteLength(heap, list) > 0) heap.lists?.add(start);
  return list;
}

export function listItems(heap: Heap, list: Value): Value[] {
  const end = (heap.words[list]! >> 2) - 1;
  return isBlank(heap, list) ? [] : [...heap.words.subarray(end - heap.words[end]!, end)];
}
