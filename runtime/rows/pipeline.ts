import type { Binder } from "../bind/binder.js";
import type { Expand, LastStage, Program, RowCode } from "../contracts/program.js";
import { type Header, NO_FLAGS, type RowSink } from "../contracts/rows.js";
import { rowsOutOfPlace } from "../faults/catalogue/layout.js";
import { asFault, type Fault } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";

/** Takes the rows that the gate lets through, and leads each through the stages. */
export class Pipeline implements RowSink {
  private readonly program: Program;
  private readonly binder: Binder;
  private readonly last: LastStage;
  private code!: RowCode;
  private expand: Expand | undefined;
  private width = 0;

  constructor(program: Program, binder: Binder, last: LastStage) {
    this.program = program;
    this.binder = binder;
    this.last = last;
  }

  begin(header: Header): void {
    const { columns, rows } = this.program;
    const input = this.binder.bind(header);
    this.width = header.names.length;
    this.code = this.last.begin(input);
    if (header.dialect?.isRejectsFile && this.code.remember) this.last.state.warn(rowsOutOfPlace().at({ input: header.input }));
    this.expand = input.expansion && rows.stages.expand?.(this.last.state.heap, columns.expansion!, input.expansion);
  }

  /** A row's way: expand, the filter, distinct, the row groups, and then the last stage, which runs the steps and writes. */
  row(row: Value, line: number, flags: number): void {
    const { last, expand } = this;
    last.state.line = line;
    try {
      if (!expand) this.lead(row, flags, true);
      else {
        let keptOne = false;
        for (const made of expand(row)) if (this.lead(made, NO_FLAGS, !keptOne)) keptOne = true;
      }
    } catch (error) {
      this.malformed(row, this.width, line, asFault(error));
      return;
    }
    last.accept(row, line);
  }

  /** Returns whether the row is kept. Without `groupColumn`, the first that is kept of an input row starts a group. */
  private lead(row: Value, flags: number, isFirstOfInputRow: boolean): boolean {
    const { code, last } = this;
    const isKept = (code.keeps?.(row, last.record) ?? true) && (code.isFirst?.(row, last.record) ?? true);
    if (isKept) last.add(row, flags, code.startsGroup?.(row, last.record) ?? isFirstOfInputRow);
    else last.drop(row);
    return isKept;
  }

  /** For a run that only looks for boundaries. Nothing if the row is filtered out. It may throw the row's Fault. */
  startsGroup(row: Value, line: number): boolean | undefined {
    const { code, last } = this;
    last.state.line = line;
    last.state.endRehearsal();
    return (code.keeps?.(row, last.record) ?? true) ? (code.startsGroup?.(row, last.record) ?? true) : undefined;
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    this.last.reject(row, count, line, fault);
    for (const made of this.expand?.(row) ?? [row]) this.last.passOver(made);
  }

  flush(): void {
    this.last.flush();
  }
}
