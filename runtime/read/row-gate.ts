import { CsvmapError, Fault, show, type Warn } from "../errors.js";
import type { Heap, Value } from "../memory/heap.js";
import { isBlank, toText } from "../memory/text.js";
import type { InputSettings } from "../options.js";
import type { Summary } from "../public-types.js";
import { BAD_QUOTE, EMPTY_ROW, type Header, MOST_COLUMNS, type RowSink, VERBATIM } from "./rows.js";

/** What reading an input needs, whatever its form. */
export interface ReadContext {
  readonly heap: Heap;
  readonly sink: RowSink;
  readonly counts: Summary;
  readonly warn: Warn;
}

export function noRows(): Summary {
  return { read: 0, written: 0, rejected: 0, filtered: 0, skipped: 0 };
}

function checkWidth(count: number, input: string | undefined, line: number): void {
  if (count > MOST_COLUMNS)
    throw new CsvmapError("too-many-columns", `the row has more than ${MOST_COLUMNS} columns`, { input, line });
}

/** Decides what becomes of each scanned row: passed on, padded, skipped or refused. */
export class RowGate {
  /** Rows still to take, under `maxRows`. */
  remaining: number;
  /** How many extra empty cells the first data row has, or -1 before it. */
  spareCells = -1;
  hasWarned = false;
  private toSkip: number;
  private header!: Header;
  private width = 0;
  private readonly context: ReadContext;
  private readonly settings: InputSettings;

  constructor(context: ReadContext, settings: InputSettings) {
    this.context = context;
    this.settings = settings;
    this.toSkip = settings.skipRows;
    this.remaining = settings.maxRows ?? Number.POSITIVE_INFINITY;
  }

  begin(header: Header): void {
    checkWidth(header.names.length, header.input, header.line);
    this.header = header;
    this.width = header.names.length;
    this.context.sink.begin(header);
  }

  /** `badCell` matters only with the flag BAD_QUOTE. */
  take(row: Value, count: number, line: number, flags: number, badCell: number): void {
    const { counts, sink } = this.context;
    if (count === this.width && flags <= VERBATIM && this.spareCells >= 0) {
      this.remaining--;
      counts.read++;
      sink.row(row, line, flags);
    } else this.takeWithCare(row, count, line, flags, badCell);
  }

  /** A row that was never text, and so has the right width. */
  takeRecord(row: Value, line: number, fault: Fault | undefined): void {
    if (!this.admit(false)) return;
    if (fault) this.context.sink.malformed(row, this.width, line, fault);
    else this.context.sink.row(row, line, 0);
  }

  /** A row lacks cells, from this column on: a fault, or one warning. */
  short(cause: string, column: string, line: number): Fault | undefined {
    if (this.settings.shortRows === "error") return new Fault("short-row", `${cause}; --short-rows pad would fill it`, { column });
    const place = { input: this.header.input, line, column };
    if (!this.hasWarned)
      this.context.warn("short-row", `${cause}; short rows are filled with empty cells, unless --short-rows error`, place);
    this.hasWarned = true;
    return undefined;
  }

  /** Counts a row, and says whether it is to be mapped. */
  private admit(isSkipped: boolean): boolean {
    const { counts } = this.context;
    counts.read++;
    if (isSkipped || this.toSkip-- > 0) {
      counts.skipped++;
      return false;
    }
    this.remaining--;
    return true;
  }

  private takeWithCare(row: Value, count: number, line: number, flags: number, badCell: number): void {
    const { heap, sink } = this.context;
    const { settings, width } = this;
    const isEmpty = (flags & EMPTY_ROW) !== 0;
    const keepsEmpty = settings.emptyRows === "keep";
    const hasNothing = isEmpty && count === 1 && heap.words[row] === heap.words[row + 1];
    if (hasNothing && !(keepsEmpty && width === 1)) return;
    checkWidth(count, this.header.input, line);
    if (!this.admit(isEmpty && !keepsEmpty)) return;
    const fault = this.findFault(row, count, line, flags, badCell);
    let padded = row;
    if (count < width) {
      padded = heap.spans(width);
      heap.words.copyWithin(padded, row, row + 2 * count).fill(0, padded + 2 * count, padded + 2 * width);
    }
    if (fault) sink.malformed(padded, count, line, fault);
    else sink.row(padded, line, count < width ? 0 : flags & VERBATIM);
  }

  private findFault(row: Value, count: number, line: number, flags: number, badCell: number): Fault | undefined {
    const { heap } = this.context;
    const { settings, width } = this;
    const { names } = this.header;
    let filled = count;
    while (filled > width && isBlank(heap, row + 2 * (filled - 1))) filled--;
    if (this.spareCells < 0 && !(flags & EMPTY_ROW)) this.spareCells = filled === width ? count - width : 0;

    if (flags & BAD_QUOTE && !settings.relaxQuotes) {
      const value = toText(heap, row + 2 * badCell);
      return new Fault(
        "bad-quote",
        `text follows the closing quote in ${show(value)}; double the inner quotes, or use --relax-quotes or --escape`,
        { column: names[badCell] },
        value,
      );
    }
    const sizes = `the row has ${count} cell${count === 1 ? "" : "s"} for ${width} column${width === 1 ? "" : "s"}`;
    if (count < width) return this.short(sizes, names[count]!, line);
    if (settings.longRows === "error" && !(flags & EMPTY_ROW) && (filled > width || count - width > this.spareCells)) {
      const value = toText(heap, row + 2 * Math.max(width, filled - 1));
      return new Fault(
        "long-row",
        `${sizes}, ending in ${show(value)}; quote the cell that holds a delimiter, check --delimiter, or use --long-rows truncate`,
        {},
        value,
      );
    }
    return undefined;
  }
}
