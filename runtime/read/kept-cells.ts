// A row's cells outside of the heap, where they outlive their batch.

import { type Heap, isAbsent, NULL_ADDRESS, setCell, type Value } from "../memory/heap.js";
import { fromText, rowTexts } from "../memory/text.js";

export interface KeptCells {
  readonly texts: readonly string[];
  /** The positions of those that are more than their text. */
  readonly absent?: readonly number[];
  readonly numbers?: readonly number[];
}

export function keepCells(heap: Heap, row: Value, count: number): KeptCells {
  const texts = rowTexts(heap, row, count);
  const where = (holds: (cell: Value) => boolean): number[] => [...texts.keys()].filter((position) => holds(row + 2 * position));
  return { texts, absent: where((cell) => isAbsent(heap, cell)), numbers: where((cell) => heap.isNumber(cell)) };
}

export function restoreCells(heap: Heap, { texts, absent = [], numbers = [] }: KeptCells): Value {
  const row = heap.spans(texts.length);
  for (const [position, text] of texts.entries()) setCell(heap, row + 2 * position, fromText(heap, text));
  for (const position of absent) heap.words.fill(NULL_ADDRESS, row + 2 * position, row + 2 * position + 2);
  for (const position of numbers) heap.markAsNumber(row + 2 * position);
  return row;
}
