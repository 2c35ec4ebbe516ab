import {
  CELL_COUNT,
  ENTRY_WORDS,
  FIRST_CELL,
  LINES_BEFORE,
  MOST_TABLE_ROWS,
  ROW_FLAGS,
  type RowTable,
} from "../../contracts/batch.js";
import type { Header, RowSink } from "../../contracts/rows.js";
import type { Fault } from "../../faults/fault.js";
import type { Heap, Value } from "../../memory/heap.js";
import type { InputSettings } from "../../options/settle.js";

/** Gathers a chunk's rows while it is scanned, so that mapping them holds no other thread up. */
export class ScannedRows implements RowSink {
  /** Its sound rows. */
  count = 0;
  private readonly rows: Value[] = [];
  private readonly lines: number[] = [];
  private readonly flags: number[] = [];
  /** Malformed rows and warnings, each with the number of sound rows before it. */
  private others: { readonly position: number; readonly pass: (sink: RowSink) => void }[] = [];
  private readonly heap: Heap;
  /** Kernels know no absent cells. */
  private readonly mayLookAhead: boolean;
  private width = 0;

  constructor(heap: Heap, { nullValues = [] }: InputSettings) {
    this.heap = heap;
    this.mayLookAhead = nullValues.length === 0;
  }

  begin({ names }: Header): void {
    this.width = names.length;
  }

  row(row: Value, line: number, flags: number): void {
    this.rows[this.count] = row;
    this.lines[this.count] = line;
    this.flags[this.count++] = flags;
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    this.inItsPlace((sink) => sink.malformed(row, count, line, fault));
  }

  flush(): void {}

  /** Has something done between the rows so far and the next. */
  inItsPlace(pass: (sink: RowSink) => void): void {
    this.others.push({ position: this.count, pass });
  }

  passTo(sink: RowSink): void {
    let from = 0;
    for (const { position, pass } of this.others) {
      this.passRows(sink, from, position);
      pass(sink);
      from = position;
    }
    this.passRows(sink, from, this.count);
    sink.flush();
    this.count = 0;
    this.others = [];
  }

  private passRows(sink: RowSink, from: number, to: number): void {
    for (let first = from; first < to; first += MOST_TABLE_ROWS) {
      const count = Math.min(MOST_TABLE_ROWS, to - first);
      const takeRun = this.mayLookAhead ? sink.lookAhead?.(this.tableOf(first, count)) : undefined;
      for (let index = 0; index < count; index++) {
        if (takeRun) index = takeRun(index);
        if (index < count) sink.row(this.rows[first + index]!, this.lines[first + index]!, this.flags[first + index]!);
      }
    }
  }

  private tableOf(first: number, count: number): RowTable {
    const entries = this.heap.region(this, 4 * ENTRY_WORDS * MOST_TABLE_ROWS) >> 2;
    const { words } = this.heap;
    const firstLine = this.lines[first]!;
    for (let at = first, entry = entries; at < first + count; at++, entry += ENTRY_WORDS) {
      words[entry + FIRST_CELL] = this.rows[at]!;
      words[entry + CELL_COUNT] = this.width;
      words[entry + LINES_BEFORE] = this.lines[at]! - firstLine;
      words[entry + ROW_FLAGS] = this.flags[at]!;
    }
    return { entries, count, firstLine };
  }
}
