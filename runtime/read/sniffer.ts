import { NameIndex } from "../bind/names.js";
import { nextLine } from "../bytes.js";
import type { Heap } from "../memory/heap.js";
import { rowTexts } from "../memory/text.js";
import type { InputSettings } from "../options.js";
import { BAD_QUOTE, COMMENT, type Dialect, EMPTY_ROW } from "./rows.js";
import { ScalarScanner } from "./scalar-scanner.js";
import { REJECTS_HEADER } from "./signature.js";

export interface Expectations {
  /** The columns that the header must have. */
  readonly needed: readonly string[];
  /** Detect no padding and no loosely matching names. */
  readonly exact: boolean;
}

interface Line {
  readonly start: number;
  readonly number: number;
}

/** Where the table begins, and how it is written. */
export interface Sniffed extends Line {
  readonly dialect: Dialect;
  readonly isRejects: boolean;
  /** Lines with text that were taken for titles. */
  readonly titles: number;
}

/** One line as one dialect reads it. */
interface Reading extends Line {
  readonly dialect: Dialect;
  readonly cells: readonly string[];
  readonly filled: readonly string[];
  readonly flags: number;
  readonly next: Line;
}

const DELIMITERS = [",", ";", "\t", "|"];
const TOP_LINES = 20;
const ROWS_COMPARED = 5;
const NEEDS_MORE = {};

/**
 * Finds the header and the dialect. It reads no further than it must, and starts again if the bytes run out first,
 * so its answer depends on the text and never on where a chunk ends.
 */
export class Sniffer {
  private readonly heap: Heap;
  private readonly settings: InputSettings;
  private readonly expected: Expectations;
  private end = 0;
  private isFinal = false;

  constructor(heap: Heap, settings: InputSettings, expected: Expectations) {
    this.heap = heap;
    this.settings = settings;
    this.expected = expected;
  }

  /** Nothing means that it needs more bytes, which `isFinal` rules out. */
  sniff(start: number, end: number, isFinal: boolean): Sniffed | undefined {
    this.end = end;
    this.isFinal = isFinal;
    try {
      return this.findTable({ start, number: 1 });
    } catch (error) {
      if (error === NEEDS_MORE) return undefined;
      throw error;
    }
  }

  private findTable(top: Line): Sniffed {
    const { settings, expected } = this;
    const second = this.after(top);
    const firstText = this.textOf(top);
    const separator = /^"?sep=([^\r\n])"?\1*[\r\n]/i.exec(firstText)?.[1];
    const rejectsDelimiter = REJECTS_HEADER.exec(separator ? this.textOf(second!) : firstText)?.[1];
    if (rejectsDelimiter) {
      const dialect = {
        delimiter: rejectsDelimiter,
        quote: '"',
        escape: undefined,
        comment: undefined,
        trim: false,
        padded: false,
      };
      return { ...(separator ? second! : top), dialect, isRejects: true, titles: 0 };
    }
    const declared = expected.exact ? undefined : separator;
    const named = settings.delimiter ?? declared;
    const { quote, escape: escapeMark, comment, trim } = settings;
    const dialects = (named ? [named] : DELIMITERS.filter((mark) => mark !== quote && mark !== escapeMark)).map(
      (delimiter): Dialect => ({ delimiter, quote, escape: escapeMark, comment, trim, padded: false }),
    );

    let first = declared ? second! : top;
    while (first.number <= (settings.skipLines ?? 0))
      first = this.after(first) ?? { start: this.end, number: Number.POSITIVE_INFINITY };
    const lines = this.readings(first, dialects);
    const searches = settings.header && settings.skipLines === undefined;
    const seen: Reading[][] = [];
    const header =
      expected.needed.length > 0 && settings.header ? this.byNames(lines, seen, searches) : this.byShape(lines, seen, searches);
    const { start, number, dialect } = header ?? { ...first, dialect: dialects[0]! };
    return { start, number, dialect, isRejects: false, titles: seen.filter((line) => line[0]!.number < number).length };
  }

  /** The first line with every needed name; failing that the best one, so that the error names what it lacks. */
  private byNames(lines: Iterable<Reading[]>, seen: Reading[][], searches: boolean): Reading | undefined {
    const { needed, exact } = this.expected;
    let best: Reading[] = [];
    let most = 0;
    for (const line of lines) {
      seen.push(line);
      const found = line.map(({ cells }) => {
        const names = new NameIndex(cells, () => !exact);
        return needed.filter((name) => names.has(name)).length;
      });
      if (Math.max(...found) > most) {
        most = Math.max(...found);
        best = line.filter((_, index) => found[index] === most);
      }
      if (most === needed.length || !searches) break;
    }
    return most > 0 ? this.choose(best) : this.byShape([...seen], [], searches);
  }

  private byShape(lines: Iterable<Reading[]>, seen: Reading[][], searches: boolean): Reading | undefined {
    let first: Reading | undefined;
    for (const line of lines) {
      seen.push(line);
      const reading = this.choose(line);
      // An unnamed index column beside one name, as data frames are saved, is no title.
      const isIndexed = reading.cells.length === 2 && reading.cells[0] === "";
      if (!first && (!searches || reading.filled.length > 1 || isIndexed)) return reading;
      first ??= reading;
      if (reading.filled.length > 1) return this.startsTable(reading, first) ? reading : first;
    }
    return first;
  }

  /** Tells a header under titles from a cell of a one-column file that happens to hold a delimiter. */
  private startsTable(header: Reading, title: Reading): boolean {
    if (header.filled.every((cell) => /^[\d\s.,+-]+$/.test(cell))) return false;
    const rows = this.rowsAfter(header);
    return rows.length === 0
      ? header.number > title.next.number
      : rows.filter((row) => row.cells.length > 1).length * 2 > rows.length;
  }

  /** Of several ways to split one line, the one that gives most cells and that the next rows agree with. */
  private choose(readings: readonly Reading[]): Reading {
    const split = readings.filter(({ cells }) => cells.length > 1);
    if (split.length < 2) return split[0] ?? readings[0]!;
    const scores = split.map((reading) => {
      const { cells, dialect } = reading;
      const rows = [reading, ...this.rowsAfter(reading)];
      const agreeing = rows.filter((row) => row.cells.length === cells.length && !(row.flags & BAD_QUOTE)).length / rows.length;
      const splitsNumbers = dialect.delimiter === "," && !/\D,|,\D/.test(cells.join(","));
      const fits = !this.settings.header && cells.length === this.settings.columns?.length;
      return (fits ? 4 : 0) + (agreeing > 0.5 ? 2 : 0) + (splitsNumbers ? 0 : 1 - 1 / cells.length);
    });
    return split[scores.lastIndexOf(Math.max(...scores))]!;
  }

  private rowsAfter({ next, dialect }: Reading): Reading[] {
    const rows: Reading[] = [];
    for (let row = this.read(next, dialect); row; row = this.read(row.next, dialect)) {
      if (!(row.flags & (EMPTY_ROW | COMMENT))) rows.push(row);
      if (rows.length === ROWS_COMPARED || row.number > next.number + TOP_LINES) break;
    }
    return rows;
  }

  /** Each of the top lines that holds text, as every dialect reads it. */
  private *readings(first: Line, dialects: readonly Dialect[]): Generator<Reading[]> {
    const findsPadding = this.settings.header && !this.expected.exact;
    let counted = 0;
    let line: Line | undefined = first;
    while (line && counted < TOP_LINES) {
      const at: Line = line;
      const readings = dialects.flatMap(
        (dialect) =>
          (findsPadding && this.read(at, { ...dialect, padded: true }, true)) ||
          this.read(at, dialect) ||
          this.readUnclosed(at, dialect) ||
          [],
      );
      const hasText = readings.length > 0 && readings.every(({ flags }) => !(flags & (EMPTY_ROW | COMMENT)));
      if (hasText) yield readings;
      if (hasText || (counted > 0 && !readings.some(({ flags }) => flags & COMMENT))) counted++;
      // A title may be a quoted cell of several lines.
      line = readings.find(({ flags }) => !(flags & BAD_QUOTE))?.next ?? this.after(line);
    }
  }

  private read(line: Line, dialect: Dialect, onlyIfPadded = false): Reading | undefined {
    const scanner = new ScalarScanner(this.heap, dialect);
    if (!scanner.scan(line.start, this.end)) return this.runOut();
    if (onlyIfPadded && (scanner.paddedCells === 0 || scanner.unpaddedCells > 0)) return undefined;
    const cells = rowTexts(this.heap, scanner.row, scanner.count);
    const next = { start: scanner.next, number: line.number + scanner.lines };
    return { ...line, dialect, cells, filled: cells.filter((cell) => cell.trim() !== ""), flags: scanner.flags, next };
  }

  /** A line whose quote never closes may be a title. If it is the header, the reader reports the quote. */
  private readUnclosed(line: Line, dialect: Dialect): Reading | undefined {
    const reading = this.read(line, { ...dialect, quote: "" });
    return reading && { ...reading, dialect, flags: reading.flags | BAD_QUOTE };
  }

  private textOf(line: Line): string {
    return this.heap.texts.utf8(line.start, this.after(line)?.start ?? line.start);
  }

  private after(line: Line): Line | undefined {
    const start = nextLine(this.heap.bytes, line.start, this.end);
    return start < 0 ? this.runOut() : { start, number: line.number + 1 };
  }

  private runOut(): undefined {
    if (!this.isFinal) throw NEEDS_MORE;
    return undefined;
  }
}
