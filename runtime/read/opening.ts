import { countLines } from "../base/bytes.js";
import type { Dialect, Header } from "../contracts/rows.js";
import { headerBelow } from "../faults/catalogue/layout.js";
import {
  guessedDelimiter,
  guessedHeaderLine,
  guessedPadding,
  readingRejects,
  rowTooLarge,
  skippedLinesTooLarge,
} from "../faults/catalogue/reading.js";
import { failure } from "../faults/error.js";
import type { Fault } from "../faults/fault.js";
import { rowTexts } from "../memory/text.js";
import { inspectFirstRows } from "./first-rows.js";
import type { PendingText } from "./pending-text.js";
import type { ReadContext, RowGate } from "./row-gate.js";
import { ScalarScanner } from "./scalar-scanner.js";
import { findTable } from "./sniffer.js";
import { type Stretch, TopLines } from "./top-lines.js";

const LEAST_SNIFF_WINDOW = 1 << 20;

export interface OpeningRequest extends ReadContext {
  readonly text: PendingText;
  /** The input's name. */
  readonly input: string | undefined;
}

/** Reads the top of an input: finds the dialect, gives the gate its header, and looks at the first rows. */
export class Opening {
  /** None until it is known. */
  dialect: Dialect | undefined;
  private readonly request: OpeningRequest;
  private readonly gate: RowGate;

  constructor(request: OpeningRequest, gate: RowGate) {
    this.request = request;
    this.gate = gate;
  }

  /** Goes on as far as the text allows, and returns whether the rows can be scanned. */
  read(stretch: Omit<Stretch, "start">): boolean {
    const { gate } = this;
    if (!this.dialect) this.findTable(stretch);
    if (!this.dialect) return false;
    const scanner = new ScalarScanner(this.request.heap, this.dialect);
    while (!gate.header) if (!this.takeHeader(scanner, this.dialect, stretch.end)) return false;
    return gate.isDone || this.lookAtFirstRows(gate.header, stretch);
  }

  private topOf({ end, isFinal, isCut }: Omit<Stretch, "start">): TopLines {
    const { heap, text, settings } = this.request;
    const limit = text.start + Math.max(settings.maxRecordSize, LEAST_SNIFF_WINDOW) + 1;
    return new TopLines(heap, { start: text.start, end: Math.min(end, limit), isFinal: isFinal || end >= limit, isCut });
  }

  private findTable(stretch: Omit<Stretch, "start">): void {
    const { heap, text, input, settings, expected } = this.request;
    const top = this.topOf(stretch);
    const { start, dialect, hasTitles, width, rival } = findTable(top, text.start, settings, expected);
    // The search is then made again from the top, so its answer depends on the text and never on where a chunk ends.
    if (top.needsMore) return;
    if (start === 0 && !stretch.isFinal) this.fail(skippedLinesTooLarge());
    text.advance(start || stretch.end, countLines(heap.bytes, text.start, start));
    if (rival) this.fail(headerBelow(text.lineAt(rival.start), text.line, rival.isWider), rival.start);

    if (dialect.isRejectsFile) this.note(readingRejects());
    else if (!settings.delimiter && dialect.delimiter !== ",") this.note(guessedDelimiter(dialect.delimiter));
    if (hasTitles) this.note(guessedHeaderLine(), text.line);
    if (dialect.padded && !dialect.trim) this.note(guessedPadding());
    this.dialect = dialect;
    if (width !== undefined) this.gate.begin({ input, line: text.line, names: this.namesFor(width), dialect });
  }

  private namesFor(width: number): readonly string[] {
    return this.request.settings.columns ?? Array.from({ length: width }, (_, position) => String(position));
  }

  /** Returns whether there was a whole row. Without a header that row only gives the width, and is scanned again as data. */
  private takeHeader(scanner: ScalarScanner, dialect: Dialect, end: number): boolean {
    const { heap, text, input, settings } = this.request;
    const limit = Math.min(end, text.start + settings.maxRecordSize + 1);
    const { next, lines, row, count, isComment, isEmpty, badCell, openQuote } = scanner.readRow(text.start, limit);
    if (next === 0 && limit - text.start > settings.maxRecordSize)
      this.fail(rowTooLarge(settings.maxRecordSize, openQuote !== undefined));
    if (next === 0) return false;

    const { line } = text;
    const hasHeader = settings.header || dialect.isRejectsFile === true;
    const isKept = !hasHeader && settings.emptyRows === "keep" && (settings.columns !== undefined || count > 1);
    if (isComment || (isEmpty && !isKept)) text.advance(next, lines);
    else if (!hasHeader) this.gate.begin({ input, line, names: this.namesFor(count), dialect });
    else {
      const fault = badCell === undefined ? undefined : this.gate.quoteFault(row, badCell);
      if (fault) this.fail(fault);
      this.gate.begin({ input, line, lastLine: line + lines - 1, names: rowTexts(heap, row, count), dialect });
      text.advance(next, lines);
    }
    return true;
  }

  private lookAtFirstRows(header: Header, stretch: Omit<Stretch, "start">): boolean {
    const { text, expected } = this.request;
    if (expected.isCompat || header.dialect!.isRejectsFile) return true;
    const top = this.topOf(stretch);
    const { warning, widening } = top.asFarAsThere(() => inspectFirstRows(top, text.start, header, expected));
    if (top.needsMore) return false;
    if (warning) this.note(warning, header.line);
    this.gate.widening = widening;
    return true;
  }

  private note(fault: Fault, line?: number): void {
    this.request.warn(fault.at({ input: this.request.input, line }));
  }

  private fail(fault: Fault, address = this.request.text.start): never {
    throw failure(fault, { input: this.request.input, line: this.request.text.lineAt(address) });
  }
}
