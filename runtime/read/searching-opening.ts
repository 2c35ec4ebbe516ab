import { countLines } from "../base/bytes.js";
import type { Header } from "../contracts/rows.js";
import { headerBelow, withCommentAdvice } from "../faults/catalogue/layout.js";
import { guessedDelimiter, guessedPadding, readingRejects, skippedLinesTooLarge } from "../faults/catalogue/reading.js";
import type { Fault } from "../faults/fault.js";
import { forRejectsFile } from "../options/settle.js";
import { inspectFirstRows } from "./first-rows.js";
import { Opening, type Outlook } from "./opening.js";
import { Sniffer } from "./sniffer.js";
import { positionalNames } from "./table-search.js";
import { type Stretch, TextLines } from "./text-lines.js";

const LEAST_SNIFF_WINDOW = 1 << 20;

/** Searches the top of an input for its table and its dialect, and looks at whether the first rows fit the header. */
export class SearchingOpening extends Opening {
  private readonly stretch: Stretch = { start: 0, end: 0, isFinal: false, isCut: false, needsMore: false };
  private sniffer: Sniffer | undefined;
  private firstLines: TextLines | undefined;

  protected findTable(end: number, outlook: Outlook): void {
    const { heap, text, input, settings, expected, refuseDelimiter } = this.request;
    this.sniffer ??= new Sniffer({ heap, stretch: this.stretch, settings, expected });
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
    else if (!settings.delimiter && dialect.delimiter !== ",") {
      if (refuseDelimiter) this.fail(refuseDelimiter(dialect.delimiter));
      this.note(guessedDelimiter(dialect.delimiter));
    }
    if (note) this.note(note, text.line);
    if (dialect.padded && !dialect.trim) this.note(guessedPadding());
    this.dialect = dialect;
    if (width !== undefined) this.gate.begin({ input, line: text.line, names: positionalNames(settings, width), dialect });
  }

  protected override lookAtFirstRows(header: Header, end: number, outlook: Outlook): boolean {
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

  private note(fault: Fault, line?: number): void {
    this.request.warn(fault.at({ input: this.request.input, line }));
  }
}
