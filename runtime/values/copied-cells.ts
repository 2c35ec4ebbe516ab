import type { CopiedCell } from "../contracts/columns.js";
import { asFault } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";

/** Runs a copy's transformers on each of its cells. `convert` also gets the cell's place among them. */
export function convertCopied(
  heap: Heap,
  cells: readonly CopiedCell[],
  { row, record }: { readonly row: Value; readonly record: number },
  convert: (cell: Value, index: number) => Value,
): void {
  let index = 0;
  try {
    for (; index < cells.length; index++) heap.setWord(record + cells[index]!.word, convert(row + cells[index]!.offset, index));
  } catch (error) {
    const fault = asFault(error);
    const { name } = cells[index]!;
    throw fault.at(fault.place.column === undefined ? { column: name } : { target: name });
  }
}
