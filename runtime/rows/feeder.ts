import { CELL_COUNT, ENTRY_WORDS, FIRST_CELL, LINES_BEFORE, ROW_FLAGS } from "../contracts/batch.js";
import type { RowSink } from "../contracts/rows.js";
import type { Heap, Value } from "../memory/heap.js";

export const TABLE_ROWS = 512;

/** Gives a sink rows that come from no reader, a table at a time, so that it can work on them as a batch. */
export class Feeder {
  private readonly heap: Heap;
  private readonly sink: RowSink;
  private readonly entries: number;
  private count = 0;

  constructor(heap: Heap, sink: RowSink) {
    this.heap = heap;
    this.sink = sink;
    this.entries = heap.allocate(4 * ENTRY_WORDS * TABLE_ROWS) >> 2;
  }

  add(row: Value, cells: number, line: number, flags: number): void {
    const { words } = this.heap;
    const entry = this.entries + ENTRY_WORDS * this.count++;
    words[entry + FIRST_CELL] = row;
    words[entry + CELL_COUNT] = cells;
    words[entry + LINES_BEFORE] = line;
    words[entry + ROW_FLAGS] = flags;
    if (this.count === TABLE_ROWS) this.feed();
  }

  /** Hands over the rows that wait. */
  feed(): void {
    const { heap, sink, entries, count } = this;
    this.count = 0;
    const takeRun = heap.hasMarks ? undefined : sink.lookAhead?.({ entries, count, firstLine: 0 });
    for (let index = 0; index < count; index++) {
      if (takeRun) index = takeRun(index);
      const { words } = heap;
      const entry = entries + ENTRY_WORDS * index;
      if (index < count) sink.row(words[entry + FIRST_CELL]!, words[entry + LINES_BEFORE]!, words[entry + ROW_FLAGS]!);
    }
  }
}
