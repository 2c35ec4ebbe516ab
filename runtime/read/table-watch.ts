import { CELL_COUNT, ENTRY_WORDS, FIRST_CELL, lineOfEntry, type RowTable } from "../contracts/batch.js";
import type { Expectations, Header } from "../contracts/rows.js";
import { LEAN_KNOWS_NO_MORE } from "../faults/catalogue/command.js";
import { footerRows, leaveOutFooter, withAdviceFirst } from "../faults/catalogue/layout.js";
import { CsvmapError } from "../faults/error.js";
import type { Advice } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import { rowTexts } from "../memory/text.js";
import type { InputSettings } from "../options/settle.js";
import type { Findings } from "./findings.js";
import { breaks, fits, type Key, keyIn } from "./row-shapes.js";
import { JUDGED_COLUMNS, learn, type Shapes, shapeOf, shapesOf } from "./shapes.js";

/** The shapes are learned from so many rows. */
const SAMPLE_ROWS = 24;
/** A longer run of odd rows is no footer, but a table whose first rows were unusual. It is a power of two. */
const MOST_FOOTER_ROWS = 64;
const NOTED_WORDS = 3;

export interface WatchRequest {
  readonly heap: Heap;
  readonly settings: InputSettings;
  readonly expected: Expectations;
  readonly header: Header;
  readonly findings: Findings;
}

export interface SampledRow {
  readonly cells: readonly string[];
  readonly line: number;
  /** An empty row stands above it. */
  readonly isSetApart: boolean;
}

/** Learns a table's shapes from its first rows, and tells of the rows at its ends that are no part of it. */
export class TableWatch {
  private learned = shapesOf([]);
  /** The first rows, while each has a key in the same column. None of them can break the shapes, so they are learned only if need be. */
  private unlearned: (readonly string[])[] | undefined = [];
  private key: Key | undefined;
  protected readonly request: WatchRequest;
  /** None once it is complete. */
  protected sample: SampledRow[] | undefined = [];
  private followsGap = false;
  /** The last rows that have not been judged, in a ring: each one's cells, their count and its line. */
  private readonly noted: number[] = [];
  private notedRows = 0;
  /** The first cell of the row at `footerLine`. */
  protected footerLabel = "";
  /** The error of a row that may be in the footer. It waits until the rows below have shown that. */
  private deferred: CsvmapError | undefined;

  constructor(request: WatchRequest) {
    this.request = request;
  }

  get shapes(): Shapes {
    if (this.unlearned) this.learned = shapesOf(this.unlearned);
    this.unlearned = undefined;
    return this.learned;
  }

  /** Whether `note` is all that it needs for a row. */
  get isRoutine(): boolean {
    return this.sample === undefined && this.deferred === undefined;
  }

  resume(shapes: Shapes): void {
    this.useShapes(shapes);
    this.sample = undefined;
  }

  note(row: Value, count: number, line: number): void {
    const at = NOTED_WORDS * (this.notedRows++ & (MOST_FOOTER_ROWS - 1));
    this.noted[at] = row;
    this.noted[at + 1] = count;
    this.noted[at + 2] = line;
  }

  /** The same for some rows of a table. Only the last can be a footer. */
  noteRun(table: RowTable, from: number, to: number): void {
    const { heap } = this.request;
    const { words } = heap;
    for (let index = Math.max(from, to - MOST_FOOTER_ROWS - 1); index < to; index++) {
      const entry = table.entries + ENTRY_WORDS * index;
      this.note(words[entry + FIRST_CELL]!, words[entry + CELL_COUNT]!, lineOfEntry(heap, table, index));
    }
  }

  noteGap(): void {
    this.followsGap = true;
  }

  take(row: Value, count: number, line: number): void {
    if (this.sample) this.addToSample(this.sample, this.cellsOf(row, count), line);
    else this.note(row, count, line);
    this.followsGap = false;
  }

  /** Only the end of the table matters, so this goes back from the last row, and mostly stops there. */
  endBatch(): void {
    const { noted, notedRows } = this;
    const odd: SampledRow[] = [];
    while (odd.length < Math.min(notedRows, MOST_FOOTER_ROWS)) {
      const at = NOTED_WORDS * ((notedRows - 1 - odd.length) & (MOST_FOOTER_ROWS - 1));
      const row = { cells: this.cellsOf(noted[at]!, noted[at + 1]!), line: noted[at + 2]!, isSetApart: false };
      if (!breaks(this.shapes, row.cells, row.line - this.request.header.line)) break;
      odd.unshift(row);
    }
    if (odd.length < notedRows) this.request.findings.seen.footerRows = 0;
    for (const { cells, line } of odd) this.addToFooter(cells, line);
    this.notedRows = 0;
  }

  fits(cells: readonly string[]): boolean {
    return fits(this.shapes, cells);
  }

  adviseOnLongRow(_row: Value, _count: number, _line: number): Advice[] {
    return [LEAN_KNOWS_NO_MORE];
  }

  /** Whether the error, which the last row has caused, is to wait. */
  defers(error: unknown, line: number): boolean {
    if (!(error instanceof CsvmapError) || error.line !== line) return false;
    this.endBatch();
    if (this.footerRows > 0) this.deferred = error;
    return this.deferred !== undefined;
  }

  /** While an error waits, rows are only judged. An empty one has no cells. */
  readsOn(row: Value, count: number, line: number): boolean {
    if (!this.deferred || count === 0) return this.deferred !== undefined;
    this.take(row, count, line);
    this.endBatch();
    if (this.footerRows === 0) this.throwDeferred();
    return true;
  }

  throwDeferred(): void {
    if (this.deferred) throw this.deferred;
  }

  /** `isWhole` is false if the rest of the table is not wanted. */
  finish(isWhole: boolean): void {
    const { settings, findings } = this.request;
    if (this.deferred)
      throw new CsvmapError(withAdviceFirst(this.deferred.fault, [leaveOutFooter(this.footerRows, settings.skipFooter)]));
    if (this.sample) this.closeSample(this.sample);
    if (isWhole && this.footerRows > 0 && settings.skipFooter !== 0)
      findings.tell(footerRows(this.footerRows, settings.skipFooter).at({ line: findings.seen.footerLine }));
  }

  protected get footerRows(): number {
    const { findings } = this.request;
    // Below a header in another order, it is the columns that are odd.
    return findings.seen.footerRows < MOST_FOOTER_ROWS && !findings.hasTold("reorderedHeader") ? findings.seen.footerRows : 0;
  }

  protected useShapes(shapes: Shapes): void {
    this.learned = shapes;
    this.unlearned = undefined;
  }

  protected cellsOf(row: Value, count: number): string[] {
    return rowTexts(this.request.heap, row, Math.min(count, JUDGED_COLUMNS));
  }

  private addToFooter(cells: readonly string[], line: number): void {
    const { seen } = this.request.findings;
    if (seen.footerRows++ > 0) return;
    seen.footerLine = line;
    this.footerLabel = cells[0]!;
  }

  private addToSample(sample: SampledRow[], cells: readonly string[], line: number): void {
    sample.push({ cells, line, isSetApart: this.followsGap });
    if (sample.length === 1) this.key = keyIn(cells);
    if (this.unlearned && this.key && shapeOf(cells[this.key.position]) === this.key.shape) this.unlearned.push(cells);
    else if (breaks(this.shapes, cells)) this.addToFooter(cells, line);
    else {
      this.request.findings.seen.footerRows = 0;
      learn(this.shapes, cells);
    }
    if (sample.length === SAMPLE_ROWS) this.closeSample(sample);
  }

  protected closeSample(_sample: readonly SampledRow[]): void {
    this.sample = undefined;
  }
}
