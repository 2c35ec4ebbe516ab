import { CELL_COUNT, ENTRY_WORDS, FIRST_CELL, ROW_FLAGS, type RowTable, type TakeRun } from "../contracts/batch.js";
import type { ReadContext } from "../contracts/formats.js";
import { EMPTY_ROW, type Header, MAY_HOLD_ROWS, MOST_COLUMNS, NO_FLAGS, NOT_ROUTINE, VERBATIM } from "../contracts/rows.js";
import { excelTextCell, reorderedHeader, repeatedHeader, swallowedRows } from "../faults/catalogue/layout.js";
import { textAfterQuote, tooManyColumns } from "../faults/catalogue/reading.js";
import { failure } from "../faults/error.js";
import type { Advice, Fault, Place } from "../faults/fault.js";
import { byteLength, NULL_ADDRESS, type Value } from "../memory/heap.js";
import { equal, toText } from "../memory/text.js";
import { isExcelText } from "./excel-text.js";
import { Findings, type Seen } from "./findings.js";
import type { FirstRows } from "./first-rows.js";
import { findSwallowingCell, HeaderEcho } from "./odd-rows.js";
import { RowWidths } from "./row-widths.js";
import { type RowTaker, takeEntry } from "./scanner.js";
import type { Shapes } from "./shapes.js";
import type { TableWatch } from "./table-watch.js";

/** What a gate has learned from an input's first rows. With it, another thread can take later ones. */
export interface Learned {
  readonly header: Header;
  readonly spareCells: number | undefined;
  readonly widening: readonly Advice[] | undefined;
  readonly shapes: Shapes | undefined;
  readonly isHeaderInDoubt: boolean;
}

/** So many rows are searched for Excel's text cells. */
const FIRST_ROWS = 10;

/** Decides what becomes of each row of one input: passed on, padded, skipped or refused. */
export class RowGate implements RowTaker {
  /** It has all the rows that `maxRows` allows. */
  isDone = false;
  readonly widths: RowWidths;
  private readonly context: ReadContext;
  private readonly Watch: typeof TableWatch | undefined;
  private readonly findings: Findings;
  private readonly keepsEmpty: boolean;
  private readonly nullValues: readonly Value[];
  private isHeaderInDoubt = false;
  /** None where nothing is detected. */
  private watch: TableWatch | undefined;
  private echo!: HeaderEcho;
  private current: Header | undefined;
  /** Nothing is left to do for a row of the right width that is not empty. */
  private isRoutine = false;
  private width = 0;
  private toSkip = 0;
  private taken = 0;

  constructor(context: ReadContext, Watch?: typeof TableWatch) {
    const { heap, settings, warn } = context;
    this.context = context;
    this.Watch = Watch;
    this.findings = new Findings((fault) => warn(fault.at({ input: this.current?.input })));
    this.widths = new RowWidths(context, this.findings);
    this.keepsEmpty = settings.emptyRows === "keep";
    this.nullValues = (settings.nullValues ?? []).map((word) => heap.constant(word));
  }

  get header(): Header | undefined {
    return this.current;
  }

  get seen(): Seen {
    return this.findings.seen;
  }

  /** Nothing until the first rows are behind. */
  get learned(): Learned | undefined {
    const { current: header, isHeaderInDoubt, watch } = this;
    const { spareCells, widening } = this.widths;
    if (!header || !this.hasLearned) return undefined;
    return { header, spareCells, widening, isHeaderInDoubt, shapes: watch?.shapes };
  }

  begin(header: Header): void {
    const { heap, settings, expected, sink } = this.context;
    const { names, lastLine } = header;
    if (!this.current) this.toSkip = settings.skipRows;
    this.current = header;
    this.width = names.length;
    this.widths.begin(header);
    this.isDone = this.taken === settings.maxRows;
    const mayRepeat = settings.detects && lastLine !== undefined && names.length > 1 && settings.repeatedHeaders === "skip";
    this.echo = new HeaderEcho(heap, mayRepeat ? names : []);
    if (this.Watch && settings.detects && settings.watchesTable)
      this.watch = new this.Watch({ heap, settings, expected, header, findings: this.findings });
    this.checkWidth(this.width, header.line);
    sink.begin(header);
  }

  /** Takes up what the rows below the header have shown. */
  heed({ doubt, widening }: FirstRows): void {
    this.widths.widening = widening;
    if (doubt) this.doubtHeader();
  }

  /** Goes on where another gate stands. */
  resume({ header, spareCells, widening, isHeaderInDoubt, shapes }: Learned): void {
    this.begin(header);
    if (isHeaderInDoubt) this.doubtHeader();
    if (shapes) this.watch!.resume(shapes);
    this.toSkip = 0;
    this.taken = FIRST_ROWS;
    this.widths.spareCells = spareCells;
    this.widths.widening = widening;
  }

  take(row: Value, count: number, line: number, flags: number, fault: Fault | undefined): void {
    if (!this.isRoutine || flags > VERBATIM || count !== this.width || fault !== undefined || this.echo.mayBe(row)) {
      this.examine(row, count, line, flags, fault);
      return;
    }
    this.context.counts.read++;
    this.watch?.note(row, count, line);
    try {
      this.context.sink.row(row, line, flags);
    } catch (error) {
      this.defer(error, line);
    }
  }

  takeAll(table: RowTable): void {
    const { heap, counts } = this.context;
    const takeRun = this.isRoutine ? this.lookAhead(table) : undefined;
    for (let index = 0; index < table.count && !this.isDone; index++) {
      if (takeRun && this.isRoutine) {
        const from = index;
        index = takeRun(from);
        counts.read += index - from;
        this.watch?.noteRun(table, from, index);
      }
      if (index < table.count) takeEntry(heap, table, index, this);
    }
  }

  quoteFault(row: Value, cell: number): Fault | undefined {
    const { heap, settings } = this.context;
    if (settings.relaxQuotes) return undefined;
    return textAfterQuote(toText(heap, row + 2 * cell)).at({ column: this.current?.names[cell] });
  }

  endBatch(): void {
    this.watch?.endBatch();
  }

  /** Whether a row that is kept from the gate is surely one of the table's. */
  wouldFit(cells: readonly string[]): boolean {
    return cells.length === this.width && this.watch?.fits(cells) === true;
  }

  /** An error that waits is older than any that is found after it. */
  throwDeferred(): void {
    this.watch?.throwDeferred();
  }

  finish(): void {
    this.findings.tellAtEnd();
    this.watch?.finish(!this.isDone);
  }

  private get hasLearned(): boolean {
    return this.widths.spareCells !== undefined && this.taken >= FIRST_ROWS && this.watch?.isRoutine !== false;
  }

  private lookAhead(table: RowTable): TakeRun | undefined {
    const { width, echo } = this;
    const { heap, sink } = this.context;
    if (!sink.lookAhead) return undefined;
    const { words } = heap;
    for (let entry = table.entries, end = entry + ENTRY_WORDS * table.count; entry < end; entry += ENTRY_WORDS)
      if (words[entry + CELL_COUNT] !== width || echo.mayBe(words[entry + FIRST_CELL]!)) words[entry + ROW_FLAGS]! |= NOT_ROUTINE;
    return sink.lookAhead(table);
  }

  /** A header that looks like data may well come again as data. */
  private doubtHeader(): void {
    this.isHeaderInDoubt = true;
    this.echo = new HeaderEcho(this.context.heap, []);
  }

  private defer(error: unknown, line: number): void {
    if (this.isDone || !this.watch?.defers(error, line)) throw error;
    this.isRoutine = false;
  }

  private examine(row: Value, count: number, line: number, flags: number, fault: Fault | undefined): void {
    const { heap, counts, settings } = this.context;
    const isEmpty = (flags & EMPTY_ROW) !== 0;
    if (this.watch?.readsOn(row, isEmpty ? 0 : count, line)) return;
    if (isEmpty) this.watch?.noteGap();
    const isBareLine = isEmpty && count === 1 && byteLength(heap, row) === 0;
    if (isBareLine && !(this.keepsEmpty && this.width === 1)) return;
    this.checkWidth(count, line);

    counts.read++;
    if ((!isEmpty && this.repeatsHeader(row, count, line)) || this.skips(isEmpty)) {
      counts.skipped++;
      return;
    }
    this.isDone = ++this.taken === settings.maxRows;
    if (!isEmpty) this.watch?.take(row, count, line);
    if (settings.detects) this.lookForMisreading(row, count, line, flags);
    if (!isEmpty) this.widths.learnFrom(row, count);
    this.isRoutine = this.hasLearned && settings.maxRows === undefined && this.nullValues.length === 0;

    try {
      this.pass(row, count, line, flags, fault);
    } catch (error) {
      this.defer(error, line);
    }
  }

  private pass(row: Value, count: number, line: number, flags: number, fault: Fault | undefined): void {
    const { sink } = this.context;
    const ownFlags = this.markNulls(row, count) ? NO_FLAGS : flags & VERBATIM;
    if (count < this.width) this.widths.passShort(row, count, line, fault);
    else {
      const wrong =
        fault ??
        (count > this.width && (flags & EMPTY_ROW) === 0 ? this.widths.longFault(row, count, line, this.watch) : undefined);
      if (wrong) sink.malformed(row, count, line, wrong);
      else sink.row(row, line, ownFlags);
    }
  }

  private repeatsHeader(row: Value, count: number, line: number): boolean {
    const likeness = this.echo.compare(row, count);
    if (likeness === "same") this.findings.tellOnce("repeatedHeader", () => repeatedHeader().at({ line }));
    if (likeness === "reordered") this.findings.tellOnce("reorderedHeader", () => reorderedHeader().at({ line }));
    return likeness === "same";
  }

  private skips(isEmpty: boolean): boolean {
    if (isEmpty && !this.keepsEmpty) return true;
    if (this.toSkip === 0) return false;
    this.toSkip--;
    return true;
  }

  private lookForMisreading(row: Value, count: number, line: number, flags: number): void {
    const { heap, settings } = this.context;
    const header = this.current!;
    const at = (position: number): Place => ({ line, column: header.names[position] });
    const mayHaveSwallowed =
      settings.watchesTable && ((flags & MAY_HOLD_ROWS) !== 0 || count !== this.width) && !this.findings.hasTold("swallowedRows");
    const swallowing = mayHaveSwallowed ? findSwallowingCell(heap, row, count, header) : undefined;
    if (swallowing !== undefined) this.findings.tellOnce("swallowedRows", () => swallowedRows().at(at(swallowing)));
    if (this.taken > FIRST_ROWS || settings.excelText) return;
    for (let position = 0; position < count; position++) {
      const cell = row + 2 * position;
      if (isExcelText(heap, cell)) this.findings.tellOnce("excelText", () => excelTextCell(toText(heap, cell)).at(at(position)));
    }
  }

  /** Returns whether any cell was a word for no value. */
  private markNulls(row: Value, count: number): boolean {
    const { heap } = this.context;
    let hasAny = false;
    for (const word of this.nullValues) {
      for (let cell = row; cell < row + 2 * count; cell += 2) {
        if (!equal(heap, word, cell)) continue;
        heap.words.fill(NULL_ADDRESS, cell, cell + 2);
        hasAny = true;
      }
    }
    return hasAny;
  }

  private checkWidth(count: number, line: number): void {
    if (count > MOST_COLUMNS) throw failure(tooManyColumns(MOST_COLUMNS), { input: this.current?.input, line });
  }
}
