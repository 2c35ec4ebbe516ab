import type { Binder } from "../bind/binder.js";
import type { LastStage, RowCode } from "../contracts/program.js";
import type { Header, RowSink } from "../contracts/rows.js";
import { asFault, type Fault } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";

/** Takes the rows that the gate lets through, and leads each through the stages. */
export class Pipeline implements RowSink {
  private readonly binder: Binder;
  private readonly last: LastStage;
  private code!: RowCode;
  private width = 0;

  constructor(binder: Binder, last: LastStage) {
    this.binder = binder;
    this.last = last;
  }

  begin(header: Header): void {
    this.width = header.names.length;
    this.code = this.last.begin(this.binder.bind(header));
  }

  /** A row's way: the filter, the row groups, and then the last stage, which runs the steps and writes the result. */
  row(row: Value, line: number, flags: number): void {
    const { code, last } = this;
    try {
      const isKept = code.keeps?.(row, last.record) ?? true;
      if (isKept) last.add(row, flags, code.startsGroup?.(row, last.record) ?? true);
      else last.drop(row);
    } catch (error) {
      last.reject(row, this.width, line, asFault(error));
      return;
    }
    last.accept(row, line);
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    this.last.reject(row, count, line, fault);
  }

  flush(): void {
    this.last.flush();
  }
}
