import { LF, nextLine } from "../base/bytes.js";
import { type Dialect, type Expectations, REJECTS_OWN_CELLS } from "../contracts/rows.js";
import type { Fault } from "../faults/fault.js";
import type { Heap } from "../memory/heap.js";
import type { InputSettings } from "../options/settle.js";
import { REJECTS_HEADER } from "./encodings/signature.js";
import { searchTable } from "./table-search.js";
import { type Stretch, TextLines } from "./text-lines.js";
import type { TopLines } from "./top-lines.js";

const USUAL_DELIMITERS = [",", ";", "\t", "|"];
/** Excel's way of naming the delimiter. */
const SEP_LINE = /^"?sep=([^\r\n])"?\1*[\r\n]/i;
/** Quotes, marks and padding need the full search. */
const PLAIN_LINE = /^(?:[^"\r\n,;\t|\ufeff]|[,;\t|](?![ \t]))+[\r\n]+$/;

/** Places count from the start of the input. */
export interface FoundTable {
  /** Where it begins. Nothing if the lines to skip go on past the end. */
  readonly offset: number | undefined;
  readonly dialect: Dialect;
  readonly isRejectsFile?: boolean;
  /** What to tell of the text above it. */
  readonly note?: Fault | undefined;
  /** Without a header: how many cells the first row with text has. */
  readonly width?: number | undefined;
  /** Where another line that may be the header begins, and whether it has more cells. */
  readonly rival?: { readonly offset: number; readonly isWider: boolean } | undefined;
}

export interface SnifferRequest {
  readonly heap: Heap;
  readonly stretch: Stretch;
  readonly settings: InputSettings;
  readonly expected: Expectations;
}

/** The delimiter of a first line that has only one of them and every needed name as it is. The full search would find no other. */
function obviousDelimiter(line: string, delimiters: readonly string[], needed: readonly string[]): string | undefined {
  const [delimiter, other] = delimiters.filter((some) => line.includes(some));
  if (needed.length === 0 || other !== undefined || !USUAL_DELIMITERS.includes(delimiter!) || !PLAIN_LINE.test(line))
    return undefined;
  const cells = new Set(line.replace(/[\r\n]+/, "").split(delimiter!));
  return needed.every((name) => name.trim() !== "" && cells.has(name)) ? delimiter : undefined;
}

/** Finds an input's table and its dialect. It is asked again as more text comes, and goes on from the lines that it has read. */
export class Sniffer {
  private readonly request: SnifferRequest;
  /** The lines below those to skip, as each possible delimiter reads them. */
  private ways: readonly TopLines[] | undefined;
  private skipped = { lines: 0, offset: 0 };

  constructor(request: SnifferRequest) {
    this.request = request;
  }

  /** The answer counts only if the stretch then needs no more text. */
  find(takesShortcut = true): FoundTable {
    const { settings, expected, stretch } = this.request;
    const { header: hasHeader, skipLines, quote, comment, trim, backslashEscapes, excelText, collapseDelimiters } = settings;
    const escapeMark = backslashEscapes && settings.escape === "\\" ? undefined : settings.escape;
    const firstLine = this.textAt(0);
    const separator = SEP_LINE.exec(firstLine)?.[1];
    const belowSeparator = separator ? this.after(0)! : 0;
    const rejectsDelimiter = REJECTS_HEADER.exec(separator ? this.textAt(belowSeparator) : firstLine)?.[1];
    if (rejectsDelimiter)
      return {
        offset: belowSeparator,
        dialect: { delimiter: rejectsDelimiter, quote: '"', ownCells: REJECTS_OWN_CELLS },
        isRejectsFile: true,
      };

    const declared = settings.detects ? separator : undefined;
    const named = settings.delimiter ?? declared;
    // A space is likelier to be text than any other, so it comes first and loses a tie.
    const candidates = collapseDelimiters ? [" ", ...USUAL_DELIMITERS] : USUAL_DELIMITERS;
    const delimiters = named ? [named] : candidates.filter((mark) => mark !== quote && mark !== escapeMark);
    const keepsReturns = backslashEscapes && this.hasLineFeed();
    const marks = {
      quote,
      escape: escapeMark,
      comment,
      trim,
      backslashEscapes,
      keepsReturns,
      excelText,
      collapseDelimiters,
      keepsMarks: !settings.detects,
    };
    const isBare =
      hasHeader && quote === '"' && !(skipLines || separator || comment || trim || backslashEscapes || settings.aliases);
    const obvious = takesShortcut && isBare ? obviousDelimiter(firstLine, delimiters, expected.needed) : undefined;
    if (obvious) return { offset: 0, dialect: { delimiter: obvious, ...marks } };

    const offset = this.skip(skipLines || (declared ? 1 : 0));
    const plain: FoundTable = { offset, dialect: { delimiter: delimiters[0]!, ...marks } };
    if (offset === undefined || stretch.needsMore) return plain;
    const mayBePadded = hasHeader && settings.detects;
    this.ways ??= delimiters.map(
      (delimiter) => new TextLines({ ...this.request, offset, dialect: { delimiter, ...marks }, delimiters, mayBePadded }),
    );
    return this.ways.every((lines) => lines.candidate(0)) ? this.search(this.ways, plain) : plain;
  }

  private search(ways: readonly TopLines[], plain: FoundTable): FoundTable {
    const { settings, expected, stretch } = this.request;
    const { line, hasTitles, note, rival, namesFound } = searchTable(ways, this.request);
    // The header may lie in what cannot be read, which is then the error to tell.
    if (settings.header && namesFound < expected.needed.length && settings.skipLines === undefined && stretch.isCut)
      stretch.needsMore = true;
    const keepsEmptyRows = !settings.header && settings.emptyRows === "keep" && !hasTitles;
    const width = (settings.header ? undefined : settings.columns?.length) ?? line.cells.length;
    return {
      offset: keepsEmptyRows ? plain.offset : line.offset,
      // A table of one column has no delimiter to go by.
      dialect: width > 1 ? line.dialect : plain.dialect,
      note,
      width: settings.header ? undefined : line.cells.length,
      rival: rival && { offset: rival.offset, isWider: rival.cells.length > line.cells.length },
    };
  }

  /** A dump's rows end in LF, and a CR in it is data. Without any LF, it is CR that ends them. */
  private hasLineFeed(): boolean {
    const { heap, stretch } = this.request;
    const hasAny = heap.bytes.subarray(stretch.start, stretch.end).includes(LF);
    stretch.needsMore ||= !hasAny && !stretch.isFinal;
    return hasAny;
  }

  private skip(lines: number): number | undefined {
    while (this.skipped.lines < lines) {
      const offset = this.after(this.skipped.offset);
      if (offset === undefined) return undefined;
      this.skipped = { lines: this.skipped.lines + 1, offset };
    }
    return this.skipped.offset;
  }

  /** Where the next physical line begins. Nothing if this one does not end. */
  private after(offset: number): number | undefined {
    const { heap, stretch } = this.request;
    const next = nextLine(heap.bytes, stretch.start + offset, stretch.end);
    stretch.needsMore ||= next === 0 && !stretch.isFinal;
    return next === 0 ? undefined : next - stretch.start;
  }

  private textAt(offset: number): string {
    const { heap, stretch } = this.request;
    return heap.read(stretch.start + offset, stretch.start + (this.after(offset) ?? offset));
  }
}
