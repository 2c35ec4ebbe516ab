import type { RowSink } from "../../contracts/rows.js";
import type { Fault } from "../../faults/fault.js";
import type { Value } from "../../memory/heap.js";

/** Gathers a chunk's rows while it is scanned, so that mapping them holds no other thread up. */
export class ScannedRows implements RowSink {
  /** Its sound rows. */
  count = 0;
  private readonly rows: Value[] = [];
  private readonly lines: number[] = [];
  private readonly flags: number[] = [];
  /** Malformed rows and warnings, each with the number of sound rows before it. */
  private others: { readonly position: number; readonly pass: (sink: RowSink) => void }[] = [];

  begin(): void {}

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
    for (let at = from; at < to; at++) sink.row(this.rows[at]!, this.lines[at]!, this.flags[at]!);
  }
}
