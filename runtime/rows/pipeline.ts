import type { Binder } from "../bind/binder.js";
import type { Expand, LastStage, Program, RowCode } from "../contracts/program.js";
import { type Header, mixesInputs, NO_FLAGS, type RowSink } from "../contracts/rows.js";
import { withItsGroup } from "../faults/catalogue/limits.js";
import { mixedRejects, rowsOutOfPlace } from "../faults/catalogue/rows.js";
import { asFault, type Fault } from "../faults/fault.js";
import { setCell, type Value } from "../memory/heap.js";

/** Takes the rows that the gate lets through, and leads each through the stages. */
export class Pipeline implements RowSink {
  private readonly program: Program;
  private readonly binder: Binder;
  private readonly last: LastStage;
  private code!: RowCode;
  private expand: Expand | undefined;
  private width = 0;
  /** The row that is being led has started its group, so the rows below cannot join the one before. */
  private hasStartedGroup = false;
  /** The line of a `filled` group's first row, if that was rejected before it could start the group. */
  private lostHead: number | undefined;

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
    if (header.dialect?.isRejectsFile && rows.ties) this.last.state.warn(rowsOutOfPlace(rows.ties).at({ input: header.input }));
    if (mixesInputs(header) && !this.program.isCompat) this.last.state.warn(mixedRejects().at({ input: header.input }));
    this.expand = input.expansion && rows.stages.expand?.(this.last.state.heap, columns.expansion!, input);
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
      this.reject(row, this.width, line, asFault(error));
      if (!this.hasStartedGroup) this.noteIfHead(row, this.width, line);
      return;
    }
    last.accept(row, line);
  }

  /** Returns whether the row is kept. Without `groupColumn`, the first that is kept of an input row starts a group. */
  private lead(row: Value, flags: number, isFirstOfInputRow: boolean): boolean {
    const { code, last } = this;
    this.hasStartedGroup = false;
    const isKept = (code.keeps?.(row, last.record) ?? true) && (code.isFirst?.(row, last.record) ?? true);
    if (!isKept) {
      last.drop(row);
      return false;
    }
    if (this.lostHead !== undefined) {
      if (!code.headsGroup!(row, last.record)) throw withItsGroup(this.lostHead);
      this.lostHead = undefined;
    }
    this.hasStartedGroup = code.startsGroup?.(row, last.record) ?? isFirstOfInputRow;
    last.add(row, flags, this.hasStartedGroup);
    return true;
  }

  /** For a run that only looks for boundaries. Nothing if the row is filtered out. It may throw the row's Fault. */
  startsGroup(row: Value, line: number): boolean | undefined {
    const { code, last } = this;
    last.state.line = line;
    last.state.endRehearsal();
    return (code.keeps?.(row, last.record) ?? true) ? (code.startsGroup?.(row, last.record) ?? true) : undefined;
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    this.reject(row, count, line, fault);
    this.noteIfHead(row, count, line);
  }

  flush(): void {
    this.last.flush();
  }

  private reject(row: Value, count: number, line: number, fault: Fault): void {
    this.last.reject(row, count, line, fault);
    for (const made of this.expand?.(row) ?? [row]) this.last.passOver(made);
  }

  /** A stray delimiter may have moved a long row's key, so such a row is also read from its end. */
  private noteIfHead(row: Value, count: number, line: number): void {
    if (!this.code.headsGroup) return;
    if (this.mayHeadGroup(row) || (count > this.width && this.mayHeadGroup(this.alignedAtEnd(row, count)))) this.lostHead = line;
  }

  /** A key that cannot be worked out may be filled. */
  private mayHeadGroup(row: Value): boolean {
    const { code, last } = this;
    try {
      return (this.expand?.(row) ?? [row]).some((made) => code.headsGroup!(made, last.record));
    } catch (error) {
      asFault(error);
      last.state.endRehearsal();
      return true;
    }
  }

  /** The row's first cell, which nothing can have moved, and then its last ones. */
  private alignedAtEnd(row: Value, count: number): Value {
    const { heap } = this.last.state;
    const aligned = heap.spans(this.width);
    heap.words.copyWithin(aligned, row + 2 * (count - this.width), row + 2 * count);
    setCell(heap, aligned, row);
    return aligned;
  }
}
