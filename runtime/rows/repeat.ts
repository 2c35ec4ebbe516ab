import type { BoundInput, Expansion } from "../contracts/columns.js";
import type { Expand, RowCode } from "../contracts/program.js";
import { NO_FLAGS } from "../contracts/rows.js";
import { asFault } from "../faults/fault.js";
import { type Heap, setCell, type Value } from "../memory/heap.js";
import { fromInteger } from "../values/integer.js";
import { offsetsOf, startRow } from "./expand.js";
import { openRecord } from "./sieve.js";

/** For `expand` by a count. A row whose count is 0 or bad is made once all the same, and the filter then drops or refuses it. */
export function repeat(heap: Heap, _expansion: Expansion, input: BoundInput, code: RowCode): Expand {
  const { kept, names } = input.expansion!;
  const offsets = offsetsOf(kept);
  const record = heap.allocate(4 * input.recordSize) >> 2;

  function numbered(source: Value, number: number): Value {
    const row = startRow(heap, source, offsets, names.length);
    if (names.length > kept.length) setCell(heap, row + 2 * kept.length, fromInteger(heap, number));
    return row;
  }

  function timesOf(row: Value): number {
    openRecord(heap, record, row, NO_FLAGS, input.recordSize);
    try {
      return code.times!(row, record);
    } catch (error) {
      asFault(error);
      return 0;
    }
  }

  return (source) => {
    const made = [numbered(source, 1)];
    for (const times = timesOf(made[0]!); made.length < times; ) made.push(numbered(source, made.length + 1));
    return made;
  };
}
