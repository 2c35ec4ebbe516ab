import { CR, concat, countLines, isLineEnd, LF, NO_BYTES } from "../bytes.js";
import { CsvmapError, type ErrorCode, show } from "../errors.js";
import { rowTexts } from "../memory/text.js";
import type { InputSettings } from "../options.js";
import { Decoder, type Utf8Sink } from "./decoder.js";
import { type ReadContext, RowGate } from "./row-gate.js";
import { BAD_QUOTE, COMMENT, type Dialect, EMPTY_ROW, type Header } from "./rows.js";
import { ScalarScanner } from "./scalar-scanner.js";
import { ROW_WORDS, SimdScanner } from "./simd-scanner.js";
import { type Expectations, Sniffer } from "./sniffer.js";

export const CHUNK_BYTES = 1 << 18;
/** From this size on, an unfinished record is scanned again only when it has doubled. */
const LONG_RECORD = 1 << 14;
const LEAST_SNIFF_WINDOW = 1 << 20;
const CTRL_Z = 0x1a;
const REJECTS_OWN_CELLS = 3;

/** Reads one CSV input from pushed chunks, and hands its header and rows to a sink. */
export class Reader implements Utf8Sink {
  readonly decoder: Decoder;
  /** The physical line of the first byte not yet scanned. */
  line = 1;
  gate: RowGate;
  header: Header | undefined;
  /** Leading cells that are not the table's: those of a rejects file. */
  ownCells = 0;
  private settings: InputSettings;
  private readonly context: ReadContext;
  private readonly expected: Expectations;
  readonly input: string | undefined;
  private dialect: Dialect | undefined;
  private scalar: ScalarScanner | undefined;
  private simd: SimdScanner | undefined;
  // The buffer, and the bytes in it that are not yet scanned.
  private base = 0;
  private capacity = 0;
  private start = 0;
  private end = 0;
  private waitsFor = 0;

  constructor(context: ReadContext, settings: InputSettings, expected: Expectations, input: string | undefined) {
    this.context = context;
    this.settings = settings;
    this.expected = expected;
    this.input = input;
    this.gate = new RowGate(context, settings);
    this.decoder = new Decoder(context.heap.host, this, settings.encoding, input);
  }

  /** It has all the rows it wants. */
  get isDone(): boolean {
    return this.header !== undefined && this.gate.remaining === 0;
  }

  /** Bytes that were pushed but belong to no finished row. */
  get pending(): number {
    return this.end - this.start + this.decoder.carry.length;
  }

  push(chunk: Uint8Array): void {
    for (let at = 0; at < chunk.length && !this.isDone; at += CHUNK_BYTES)
      this.decoder.push(chunk.subarray(at, at + CHUNK_BYTES), false);
  }

  /** Where the next chunk may be put before it is pushed, to spare a copy. */
  room(size: number): Uint8Array {
    this.makeRoom(size);
    return this.context.heap.bytes.subarray(this.end, this.end + size);
  }

  finish(): void {
    if (!this.isDone) this.decoder.push(NO_BYTES, true);
    if (this.isDone) return;
    this.makeRoom(2);
    const { bytes } = this.context.heap;
    if (this.end > this.start && bytes[this.end - 1] === CTRL_Z) this.end--;
    if (this.end > this.start && !isLineEnd(bytes[this.end - 1])) bytes[this.end++] = LF;
    bytes[this.end] = 0;
    this.scanPending(true);
    if (this.isDone) return;
    if (this.end > this.start)
      this.fail(
        "unclosed-quote",
        "a quote opens here and never closes; if quotes mean nothing in this file, use --quote none",
        this.scalar!.openQuote,
      );
    if (!this.header)
      throw new CsvmapError("empty-input", `the input is empty${this.settings.skipLines ? " after --skip-lines" : ""}`, {
        input: this.input,
      });
  }

  /** Takes up a table whose header another reader found. */
  adopt(header: Header): void {
    this.decoder.expectUtf8();
    this.useDialect(header.dialect!);
    this.begin(header);
  }

  /** Forgets what is pending: the next byte pushed starts a row on this line. */
  skipTo(line: number): void {
    this.decoder.carry = NO_BYTES;
    this.start = this.end;
    this.waitsFor = 0;
    this.line = line;
  }

  take(utf8: Uint8Array): void {
    if (this.isDone) return;
    const { heap } = this.context;
    const { length } = utf8;
    if (utf8.buffer !== heap.bytes.buffer || utf8.byteOffset !== this.end) {
      const own = utf8.buffer === heap.bytes.buffer ? concat([utf8]) : utf8;
      this.room(own.length).set(own);
    }
    this.end += length;
    if (this.end - this.start >= this.waitsFor) this.scanPending(false);
  }

  guessed(encoding: string): void {
    this.scanPending(false);
    if (!this.isDone) this.note(`reading the file as ${encoding}; --encoding settles it`, this.lineAt(this.end));
  }

  undecodable(cause: string): void {
    // One more byte shows that a last CR ends its row.
    this.take(Uint8Array.of(0));
    this.scanPending(false);
    if (!this.isDone) this.fail("bad-encoding", cause, this.end);
  }

  private makeRoom(size: number): void {
    if (this.end + size <= this.base + this.capacity && this.end - this.start > LONG_RECORD) return;
    const { heap } = this.context;
    const pending = this.end - this.start;
    if (pending + size > this.capacity) {
      this.capacity = 2 * (pending + size);
      this.base = heap.allocatePadded(this.capacity);
    }
    heap.bytes.copyWithin(this.base, this.start, this.end);
    this.start = this.base;
    this.end = this.base + pending;
  }

  private scanPending(isLast: boolean): void {
    const { heap, sink } = this.context;
    const { maxRecordSize } = this.settings;
    // A last CR waits for the LF that may follow it.
    const end = !isLast && this.end > this.start && heap.bytes[this.end - 1] === CR ? this.end - 1 : this.end;
    heap.inputStart = this.start;
    heap.inputEnd = end;
    if (!this.scalar) this.sniff(end, isLast);
    let unflushed = 0;
    while (this.scalar && this.start < end && !this.isDone) {
      const windowEnd = Math.min(end, this.start + maxRecordSize + 1);
      let rows = this.header ? this.scanBatch(windowEnd) : 0;
      if (this.simd?.ranOut && !isLast && windowEnd === end && end - this.start <= maxRecordSize) break;
      if (rows === 0) {
        if (this.scanRow(this.scalar, windowEnd)) rows = 1;
        else if (windowEnd - this.start > maxRecordSize) this.refuseLargeRecord();
        else break;
      }
      unflushed += rows;
      if (unflushed < 128) continue;
      sink.flush();
      unflushed = 0;
    }
    sink.flush();
    const pending = this.end - this.start;
    this.waitsFor = pending > LONG_RECORD ? Math.min(2 * pending, maxRecordSize + 2) : 0;
  }

  private scanBatch(end: number): number {
    const { simd, gate, ownCells } = this;
    const count = simd ? simd.scan(this.start, end) : 0;
    if (!simd || count === 0) return 0;
    const { heap } = this.context;
    // The scanner has changed bytes that the window may have seen.
    heap.inputWindow.end = 0;
    const last = simd.rows + count * ROW_WORDS;
    for (let entry = simd.rows; entry < last && gate.remaining > 0; entry += ROW_WORDS) {
      const { words } = heap;
      const skipped = words[entry + 1]! > ownCells ? ownCells : 0;
      gate.take(words[entry]! + 2 * skipped, words[entry + 1]! - skipped, this.line + words[entry + 2]!, words[entry + 3]!, 0);
    }
    this.start = simd.next;
    this.line += simd.lines;
    return count;
  }

  private scanRow(scanner: ScalarScanner, end: number): boolean {
    if (!scanner.scan(this.start, end)) return false;
    const skipped = scanner.count > this.ownCells ? this.ownCells : 0;
    const [row, count, flags] = [scanner.row + 2 * skipped, scanner.count - skipped, scanner.flags];
    const { header: hasHeader, columns, relaxQuotes, emptyRows } = this.settings;
    const isHeader = !this.header && hasHeader;
    if (
      !this.header &&
      !(flags & COMMENT) &&
      (!(flags & EMPTY_ROW) || (!hasHeader && emptyRows === "keep" && (columns !== undefined || count > 1)))
    ) {
      if (isHeader && flags & BAD_QUOTE && !relaxQuotes)
        this.fail("bad-quote", "text follows a closing quote in the header; check --delimiter, or use --relax-quotes", this.start);
      const names = hasHeader
        ? rowTexts(this.context.heap, row, count)
        : (columns ?? Array.from({ length: count }, (_, position) => String(position)));
      this.begin({ input: this.input, line: this.line, names, dialect: this.dialect });
    }
    if (this.header && !isHeader && !(flags & COMMENT) && !this.isDone)
      this.gate.take(row, count, this.line, flags, Math.max(0, scanner.badCell - skipped));
    this.start = scanner.next;
    this.line += scanner.lines;
    return true;
  }

  private begin(header: Header): void {
    this.header = header;
    this.gate.begin(header);
  }

  private sniff(end: number, isLast: boolean): void {
    const { settings } = this;
    const windowEnd = this.start + Math.max(settings.maxRecordSize, LEAST_SNIFF_WINDOW) + 1;
    const found = new Sniffer(this.context.heap, settings, this.expected).sniff(
      this.start,
      Math.min(end, windowEnd),
      isLast || end >= windowEnd,
    );
    if (!found) return;
    if (!isLast && found.number === Number.POSITIVE_INFINITY)
      this.fail("record-too-large", "the lines to skip are larger than --max-record-size", this.start);
    const { dialect } = found;
    this.start = found.start;
    this.line = found.number;
    this.useDialect(dialect);
    if (found.isRejects) {
      this.ownCells = REJECTS_OWN_CELLS;
      this.settings = { ...settings, header: true, skipRows: 0 };
      this.gate = new RowGate(this.context, this.settings);
      // Its first row may be the very one that had a cell too many.
      this.gate.spareCells = 0;
      this.note("reading a file of rejected rows, without its first three columns");
      return;
    }
    if (!settings.delimiter && dialect.delimiter !== ",")
      this.note(`the delimiter is ${show(dialect.delimiter)}; --delimiter settles it`);
    if (found.titles > 0)
      this.note("this line is the header, and the text above it is left out; --skip-lines settles it", found.number);
    if (dialect.padded && !dialect.trim) this.note("spaces after delimiters are taken as padding");
  }

  private useDialect(dialect: Dialect): void {
    this.dialect = dialect;
    this.scalar = new ScalarScanner(this.context.heap, dialect);
    this.simd = SimdScanner.for(this.context.heap, dialect);
  }

  private refuseLargeRecord(): never {
    const hint = this.scalar!.openQuote < 0 ? "" : "close the quote that is open in it, or ";
    return this.fail(
      "record-too-large",
      `the record that begins here is over ${this.settings.maxRecordSize} bytes; ${hint}raise --max-record-size`,
      this.start,
    );
  }

  private lineAt(address: number): number {
    return this.line + countLines(this.context.heap.bytes, this.start, address);
  }

  private note(cause: string, line?: number): void {
    this.context.warn("detected", cause, { input: this.input, line });
  }

  private fail(code: ErrorCode, cause: string, address: number): never {
    throw new CsvmapError(code, cause, { input: this.input, line: this.lineAt(address) });
  }
}
