import { EMPTY_ROW, type Header, MOST_COLUMNS, NO_FLAGS, type RowSink } from "../contracts/rows.js";
import { longRow, shortRow, textAfterQuote, tooManyColumns } from "../faults/catalogue/reading.js";
import { failure } from "../faults/error.js";
import type { Fault, Warn } from "../faults/fault.js";
import { byteLength, type Heap, type Value } from "../memory/heap.js";
import { isBlank, toText } from "../memory/text.js";
import type { InputSettings } from "../options/settle.js";
import type { Summary } from "../public-types.js";

/** What reading an input needs, whatever its form. */
export interface ReadContext {
  readonly heap: Heap;
  readonly settings: InputSettings;
  readonly sink: RowSink;
  readonly counts: Summary;
  readonly warn: Warn;
}

/** What a gate has learned from an input's first rows. With it, another thread can take later ones. */
export interface Learned {
  readonly header: Header;
  readonly spareCells: number;
  readonly hasWarned: boolean;
}

const NOT_KNOWN = -1;

/** Decides what becomes of each row of one input: passed on, padded, skipped or refused. */
export class RowGate {
  /** It has all the rows that `maxRows` allows. */
  isDone = false;
  private readonly context: ReadContext;
  private readonly keepsEmpty: boolean;
  private current: Header | undefined;
  private width = 0;
  private toSkip: number;
  private taken = 0;
  /** How many extra empty cells the first data row has. */
  private spareCells = NOT_KNOWN;
  private hasWarned = false;

  constructor(context: ReadContext) {
    this.context = context;
    this.keepsEmpty = context.settings.emptyRows === "keep";
    this.toSkip = context.settings.skipRows;
  }

  get header(): Header | undefined {
    return this.current;
  }

  /** Nothing until the first data row is behind. */
  get learned(): Learned | undefined {
    const { current: header, spareCells, hasWarned } = this;
    return header && spareCells !== NOT_KNOWN ? { header, spareCells, hasWarned } : undefined;
  }

  begin(header: Header): void {
    this.current = header;
    this.width = header.names.length;
    this.isDone = this.taken === this.context.settings.maxRows;
    if (header.dialect?.isRejectsFile) {
      this.toSkip = 0;
      // Its first row may be the very one that had a cell too many.
      this.spareCells = 0;
    }
    this.checkWidth(this.width, header.line);
    this.context.sink.begin(header);
  }

  /** Goes on where another gate stands. */
  resume({ header, spareCells, hasWarned }: Learned): void {
    this.begin(header);
    this.toSkip = 0;
    this.spareCells = spareCells;
    this.hasWarned = hasWarned;
  }

  /** `fault` is what the scanner found wrong with the row. */
  take(row: Value, count: number, line: number, flags: number, fault: Fault | undefined): void {
    const { heap, counts, sink, settings } = this.context;
    const isEmpty = (flags & EMPTY_ROW) !== 0;
    const isBareLine = isEmpty && count === 1 && byteLength(heap, row) === 0;
    if (isBareLine && !(this.keepsEmpty && this.width === 1)) return;
    this.checkWidth(count, line);
    counts.read++;
    if (this.skips(isEmpty)) {
      counts.skipped++;
      return;
    }
    this.isDone = ++this.taken === settings.maxRows;
    if (this.spareCells === NOT_KNOWN && !isEmpty)
      this.spareCells = this.filledCount(row, count) === this.width ? count - this.width : 0;

    if (count < this.width) this.takeShort(row, count, line, fault);
    else {
      const wrong = fault ?? (count > this.width && !isEmpty ? this.longFault(row, count) : undefined);
      if (wrong) sink.malformed(row, count, line, wrong);
      else sink.row(row, line, flags);
    }
  }

  /** What text after the closing quote of this cell means. */
  quoteFault(row: Value, cell: number): Fault | undefined {
    const { heap, settings } = this.context;
    if (settings.relaxQuotes) return undefined;
    return textAfterQuote(toText(heap, row + 2 * cell)).at({ column: this.current?.names[cell] });
  }

  /** What it means that a row lacks cells: a fault, or else one warning for the whole input. */
  lackFault(describe: (isRefused: boolean) => Fault, column: string | undefined, line: number): Fault | undefined {
    if (this.context.settings.shortRows === "error") return describe(true).at({ column });
    if (!this.hasWarned) this.context.warn(describe(false).at({ input: this.current?.input, line, column }));
    this.hasWarned = true;
    return undefined;
  }

  private skips(isEmpty: boolean): boolean {
    if (isEmpty && !this.keepsEmpty) return true;
    if (this.toSkip === 0) return false;
    this.toSkip--;
    return true;
  }

  private checkWidth(count: number, line: number): void {
    if (count > MOST_COLUMNS) throw failure(tooManyColumns(MOST_COLUMNS), { input: this.current?.input, line });
  }

  /** The row's cells, less the blank ones past the header's width. */
  private filledCount(row: Value, count: number): number {
    let filled = count;
    while (filled > this.width && isBlank(this.context.heap, row + 2 * (filled - 1))) filled--;
    return filled;
  }

  private takeShort(row: Value, count: number, line: number, fault: Fault | undefined): void {
    const { heap, sink } = this.context;
    const { width } = this;
    const wrong = fault ?? this.lackFault((isRefused) => shortRow(count, width, isRefused), this.current?.names[count], line);
    const padded = heap.spans(width);
    heap.words.copyWithin(padded, row, row + 2 * count).fill(0, padded + 2 * count, padded + 2 * width);
    if (wrong) sink.malformed(padded, count, line, wrong);
    else sink.row(padded, line, NO_FLAGS);
  }

  private longFault(row: Value, count: number): Fault | undefined {
    const { heap, settings } = this.context;
    const { width } = this;
    const filled = this.filledCount(row, count);
    if (settings.longRows === "truncate" || (filled === width && count - width <= this.spareCells)) return undefined;
    return longRow(count, width, toText(heap, row + 2 * Math.max(width, filled - 1)));
  }
}
