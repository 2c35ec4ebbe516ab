import { countLines } from "../base/bytes.js";
import type { ReaderRequest } from "../contracts/formats.js";
import type { Dialect, Header } from "../contracts/rows.js";
import { headerBelow, withCommentAdvice } from "../faults/catalogue/layout.js";
import {
  guessedDelimiter,
  guessedPadding,
  readingRejects,
  rowTooLarge,
  skippedLinesTooLarge,
} from "../faults/catalogue/reading.js";
import { failure } from "../faults/error.js";
import type { Fault } from "../faults/fault.js";
import { rowTexts } from "../memory/text.js";
import { forRejectsFile, type InputSettings } from "../options/settle.js";
import { inspectFirstRows } from "./first-rows.js";
import type { PendingText } from "./pending-text.js";
import type { RowGate } from "./row-gate.js";
import { ScalarScanner } from "./scalar-scanner.js";
import { Sniffer } from "./sniffer.js";
import { positionalNames } from "./table-search.js";
import { type Stretch, TextLines } from "./text-lines.js";

const LEAST_SNIFF_WINDOW = 1 << 20;

/** Whether more text follows what is pending: perhaps, no, or only some that cannot be read. */
export type Outlook = "more" | "end" | "unreadable";

export interface OpeningRequest extends ReaderRequest {
  readonly text: PendingText;
  /** They are settled anew for a rejects file. */
  settings: InputSettings;
}

/** Reads the top of an input: finds the dialect, gives the gate its header, and looks at the first rows. */
export class Opening {
  /** None until it is known. */
  dialect: Dialect | undefined;
  private readonly request: OpeningRequest;
  private readonly gate: RowGate;
  private readonly stretch: Stretch = { start: 0, end: 0, isFinal: false, isCut: false, needsMore: false };
  private readonly sniffer: Sniffer;
  private isRejectsFile = false;
  private firstLines: TextLines | undefined;

  constructor(request: OpeningRequest, gate: RowGate) {
    const { heap, settings, expected } = request;
    this.request = request;
    this.gate = gate;
    this.sniffer = new Sniffer({ heap, stretch: this.stretch, settings, expected });
  }

  /** Goes on as far as the text allows, and returns whether the rows can be scanned. */
  read(end: number, outlook: Outlook): boolean {
    const { gate } = this;
    if (!this.dialect) this.findTable(end, outlook);
    if (!this.dialect) return false;
    const scanner = new ScalarScanner(this.request.heap, this.dialect);
    while (!gate.header) if (!this.takeHeader(scanner, this.dialect, end)) return false;
    return gate.isDone || this.lookAtFirstRows(gate.header, end, outlook);
  }

  private moveStretch(end: number, outlook: Outlook): void {
    const { text, settings } = this.request;
    const { stretch } = this;
    const limit = text.start + Math.max(settings.maxRecordSize, LEAST_SNIFF_WINDOW) + 1;
    stretch.start = text.start;
    stretch.end = Math.min(end, limit);
    stretch.isFinal = outlook !== "more" || end >= limit;
    stretch.isCut = outlook === "unreadable";
    stretch.needsMore = false;
  }

  private findTable(end: number, outlook: Outlook): void {
    const { heap, text, input, settings } = this.request;
    this.moveStretch(end, outlook);
    const { offset, dialect, note, width, rival, isRejectsFile = false } = this.sniffer.find();
    // The answer depends on the text, and never on where a chunk ends.
    if (this.stretch.needsMore || (offset === undefined && this.stretch.isCut)) return;
    if (offset === undefined && outlook !== "end") this.fail(skippedLinesTooLarge());
    const rivalStart = text.start + (rival?.offset ?? 0);
    const start = text.start + (offset ?? 0);
    text.advance(offset === undefined ? end : start, countLines(heap.bytes, text.start, start));
    if (rival) {
      const fault = headerBelow(text.lineAt(rivalStart), text.line, rival.isWider);
      this.fail(withCommentAdvice(fault, heap.read(start, start + 1)), rivalStart);
    }

    this.isRejectsFile = isRejectsFile;
    if (isRejectsFile) this.request.settings = forRejectsFile(settings);
    if (isRejectsFile) this.note(readingRejects());
    else if (!settings.delimiter && dialect.delimiter !== ",") this.note(guessedDelimiter(dialect.delimiter));
    if (note) this.note(note, text.line);
    if (dialect.padded && !dialect.trim) this.note(guessedPadding());
    this.dialect = dialect;
    if (width !== undefined) this.gate.begin({ input, line: text.line, names: positionalNames(settings, width), dialect });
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
    const hasHeader = settings.header;
    const isKept = !hasHeader && settings.emptyRows === "keep" && (settings.columns !== undefined || count > 1);
    if (isComment || (isEmpty && !isKept)) text.advance(next, lines);
    else if (!hasHeader) this.gate.begin({ input, line, names: positionalNames(settings, count), dialect });
    else {
      const fault = badCell === undefined ? undefined : this.gate.quoteFault(row, badCell);
      if (fault) this.fail(fault);
      this.gate.begin({
        input,
        line,
        lastLine: line + lines - 1,
        names: rowTexts(heap, row, count),
        dialect,
        isRejectsFile: this.isRejectsFile,
      });
      text.advance(next, lines);
    }
    return true;
  }

  private lookAtFirstRows(header: Header, end: number, outlook: Outlook): boolean {
    const { heap, expected, settings } = this.request;
    const { stretch } = this;
    const dialect = header.dialect!;
    if (!settings.watchesTable) return true;
    this.moveStretch(end, outlook);
    this.firstLines ??= new TextLines({ heap, stretch, offset: 0, dialect, delimiters: [dialect.delimiter], mayBePadded: false });
    const firstRows = inspectFirstRows(this.firstLines, header, expected);
    if (stretch.needsMore) return false;
    if (firstRows.doubt) this.note(firstRows.doubt, header.line);
    this.gate.heed(firstRows);
    return true;
  }

  private note(fault: Fault, line?: number): void {
    this.request.warn(fault.at({ input: this.request.input, line }));
  }

  private fail(fault: Fault, address = this.request.text.start): never {
    throw failure(fault, { input: this.request.input, line: this.request.text.lineAt(address) });
  }
}
