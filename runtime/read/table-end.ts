import type { RowTable } from "../contracts/batch.js";
import type { ReadContext } from "../contracts/formats.js";
import { EMPTY_ROW, NO_FLAGS, VERBATIM } from "../contracts/rows.js";
import { footerLikeData } from "../faults/catalogue/layout.js";
import type { Fault } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import { toText } from "../memory/text.js";
import { type KeptCells, keepCells, restoreCells } from "./kept-cells.js";
import type { RowGate } from "./row-gate.js";
import { type RowTaker, takeEntry } from "./scanner.js";
import { isFilled } from "./shapes.js";

/** A row that may yet turn out to be part of the footer. */
interface WaitingRow {
  /** Its cells leave the heap once its batch is over. */
  cells: Value | KeptCells;
  readonly count: number;
  readonly line: number;
  readonly flags: number;
  readonly fault: Fault | undefined;
  /** A sheet may end in a million empty rows. Those that will be skipped wait as one. */
  times: number;
}

const hasText = ({ flags }: WaitingRow): boolean => (flags & EMPTY_ROW) === 0;

/** Stands before the gate under `stopAt` and `skipFooter`, and keeps what is below the table from it. */
export class TableEnd implements RowTaker {
  private readonly context: ReadContext;
  private readonly gate: RowGate;
  private readonly stop: RegExp | undefined;
  private readonly footerRows: number;
  private hasStopped = false;
  private waiting: WaitingRow[] = [];
  /** How many of the waiting rows have been passed on, and how many of the others have text. */
  private passed = 0;
  private filled = 0;

  constructor(context: ReadContext, gate: RowGate) {
    const { stopAt, skipFooter = 0 } = context.settings;
    this.context = context;
    this.gate = gate;
    this.stop = stopAt === undefined ? undefined : new RegExp(stopAt);
    this.footerRows = skipFooter;
  }

  get isDone(): boolean {
    return this.hasStopped || this.gate.isDone;
  }

  take(row: Value, count: number, line: number, flags: number, fault: Fault | undefined): void {
    if (this.stop?.test(toText(this.context.heap, row))) this.hasStopped = true;
    else this.hold({ cells: row, count, line, flags, fault, times: 1 });
  }

  takeAll(table: RowTable): void {
    for (let index = 0; index < table.count && !this.isDone; index++) takeEntry(this.context.heap, table, index, this);
  }

  quoteFault(row: Value, cell: number): Fault | undefined {
    return this.gate.quoteFault(row, cell);
  }

  endBatch(): void {
    const { heap } = this.context;
    const { waiting } = this;
    for (let index = waiting.length - 1; index >= this.passed; index--) {
      const { cells, count } = waiting[index]!;
      if (typeof cells !== "number") break;
      waiting[index]!.cells = keepCells(heap, cells, count);
    }
    if (2 * this.passed > waiting.length) {
      this.waiting = waiting.slice(this.passed);
      this.passed = 0;
    }
    this.gate.endBatch();
  }

  /** Takes the last lines of the input, in which a quote never closes. Returns whether they are below the table. */
  takeUnclosed(text: string, line: number): boolean {
    const lines = text.split(/[\r\n]+/).filter(isFilled);
    const { delimiter, collapseDelimiters } = this.gate.header!.dialect!;
    const firstCell = lines[0]!.split(delimiter).find((cell) => cell !== "" || !collapseDelimiters);
    if (this.stop?.test(firstCell ?? "")) return true;
    if (lines.length > this.footerRows) return false;
    this.endBatch();
    for (const cell of lines) this.hold({ cells: { texts: [cell] }, count: 1, line, flags: NO_FLAGS, fault: undefined, times: 1 });
    return true;
  }

  /** What still waits is the footer. */
  finish(): void {
    if (this.gate.isDone) return;
    const { counts, warn } = this.context;
    const rows = this.waiting.slice(this.passed).filter((row) => hasText(row) || row.count > 1);
    for (const { times } of rows) {
      counts.read += times;
      counts.skipped += times;
    }
    const lost = rows.find(({ cells }) => typeof cells !== "number" && this.gate.wouldFit(cells.texts));
    if (lost) warn(footerLikeData().at({ input: this.gate.header!.input, line: lost.line }));
  }

  private hold(row: WaitingRow): void {
    const { waiting } = this;
    const last = waiting.length > this.passed ? waiting.at(-1) : undefined;
    const areSkippedAlike = last && !hasText(last) && !hasText(row) && last.count === row.count && row.count > 1;
    if (areSkippedAlike && this.context.settings.emptyRows === "skip") last.times++;
    else waiting.push(row);
    if (hasText(row)) this.filled++;
    while (this.passed < waiting.length && !this.gate.isDone) {
      const first = waiting[this.passed]!;
      if (hasText(first) && this.filled <= this.footerRows) return;
      if (hasText(first)) this.filled--;
      this.passed++;
      for (let left = first.times; left > 0; left--) this.pass(first);
    }
  }

  private pass({ cells, count, line, flags, fault }: WaitingRow): void {
    if (typeof cells === "number") this.gate.take(cells, count, line, flags, fault);
    else this.gate.take(restoreCells(this.context.heap, cells), count, line, flags & ~VERBATIM, fault);
  }
}
