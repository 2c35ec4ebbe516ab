import { CR, countLines, NO_BYTES } from "../base/bytes.js";
import type { Host } from "../contracts/host.js";
import type { Dialect, Header } from "../contracts/rows.js";
import {
  emptyInput,
  guessedDelimiter,
  guessedEncoding,
  guessedHeaderLine,
  guessedPadding,
  readingRejects,
  rowTooLarge,
  skippedLinesTooLarge,
  unclosedQuote,
} from "../faults/catalogue/reading.js";
import { failure } from "../faults/error.js";
import type { Fault } from "../faults/fault.js";
import { rowTexts } from "../memory/text.js";
import { Decoder, type DecoderListener } from "./decoder.js";
import { LONG_ROW, type PendingText } from "./pending-text.js";
import { type Learned, type ReadContext, RowGate } from "./row-gate.js";
import { ScalarScanner } from "./scalar-scanner.js";
import type { Scanner } from "./scanner.js";
import { fastestScanner } from "./simd-scanner.js";
import { type Expectations, sniff } from "./sniffer.js";

const LEAST_SNIFF_WINDOW = 1 << 20;
const LINES_PER_FLUSH = 128;

export interface ReaderRequest extends ReadContext {
  readonly host: Host;
  readonly text: PendingText;
  readonly expected: Expectations;
  /** The input's name. */
  readonly input: string | undefined;
}

/** A row's start in a UTF-8 file, from which any reader can go on. */
export interface Position {
  readonly line: number;
  /** Text beyond ASCII has been seen, so the file can no longer turn out to be Windows-1252. */
  readonly isSurelyUtf8: boolean;
}

interface Scanners {
  readonly dialect: Dialect;
  readonly scalar: ScalarScanner;
  readonly fastest: Scanner;
}

/** Takes one CSV input's chunks through the decoder, a scanner and the gate, which hands its header and rows to a sink. */
export class Reader {
  private readonly request: ReaderRequest;
  private readonly text: PendingText;
  private readonly decoder: Decoder;
  private readonly gate: RowGate;
  /** None until the dialect is known. */
  private scanners: Scanners | undefined;
  /** An unfinished long row is scanned again only when it has doubled. */
  private waitsForBytes = 0;

  constructor(request: ReaderRequest) {
    const { host, input, settings, text } = request;
    const listener: DecoderListener = {
      text: (utf8) => this.take(utf8),
      guessed: (encoding) => this.noteEncoding(encoding),
      failed: (fault) => this.refuseRest(fault),
    };
    this.request = request;
    this.text = text;
    this.decoder = new Decoder({ host, input, named: settings.encoding, listener });
    this.gate = new RowGate(request);
    text.restart(1);
  }

  /** It wants no more of the input. */
  get isDone(): boolean {
    return this.gate.isDone;
  }

  get header(): Header | undefined {
    return this.gate.header;
  }

  /** So far, offsets in the text are offsets in the file. */
  get keepsOffsets(): boolean {
    return this.decoder.keepsOffsets;
  }

  /** What another reader needs to take later rows of this input. Nothing while that cannot be done. */
  get learned(): Learned | undefined {
    return this.keepsOffsets ? this.gate.learned : undefined;
  }

  /** Bytes that were pushed but belong to no finished row. */
  get pendingBytes(): number {
    return this.text.length + this.decoder.pendingBytes;
  }

  /** Where those bytes begin. */
  get position(): Position {
    return { line: this.text.line, isSurelyUtf8: this.decoder.isSurelyUtf8 };
  }

  /** Takes up what another reader has learned, in place of reading the top of the input. */
  resume(learned: Learned): void {
    this.useDialect(learned.header.dialect!);
    this.gate.resume(learned);
  }

  /** Forgets what is pending: the next byte pushed is at this position. */
  skipTo({ line, isSurelyUtf8 }: Position): void {
    this.decoder.restart(isSurelyUtf8);
    this.text.restart(line);
    this.waitsForBytes = 0;
  }

  /** Where the next chunk may be put before it is pushed, to spare a copy. */
  room(size: number): Uint8Array {
    return this.text.room(size);
  }

  push(chunk: Uint8Array): void {
    if (!this.isDone) this.decoder.push(chunk, false);
  }

  /** The input is at its end. */
  end(): void {
    const { text } = this;
    const { input, settings } = this.request;
    if (!this.isDone) this.decoder.push(NO_BYTES, true);
    if (this.isDone) return;
    text.terminate();
    this.scanPending(true);
    if (this.isDone) return;
    if (text.length > 0) this.fail(unclosedQuote(), this.scanners!.scalar.readRow(text.start, text.end).openQuote);
    if (!this.header) throw failure(emptyInput(settings.skipLines ?? 0), { input });
  }

  private take(utf8: Uint8Array): void {
    if (this.isDone) return;
    this.text.append(utf8);
    if (this.text.length >= this.waitsForBytes) this.scanPending(false);
  }

  private noteEncoding(encoding: string): void {
    this.scanPending(false);
    if (!this.isDone) this.note(guessedEncoding(encoding), this.text.lineAt(this.text.end));
  }

  /** The rows before the bad bytes still count. */
  private refuseRest(fault: Fault): void {
    // One more byte shows that a last CR ends its row.
    this.take(Uint8Array.of(0));
    this.scanPending(false);
    if (!this.isDone) this.fail(fault, this.text.end);
  }

  private scanPending(isLast: boolean): void {
    const { text } = this;
    const { heap, sink, settings } = this.request;
    // A last CR waits for the LF that may follow it.
    const end = !isLast && heap.bytes[text.end - 1] === CR ? text.end - 1 : text.end;
    if (!this.scanners) this.findTable(end, isLast);
    if (this.scanners) this.scanRows(this.scanners, end);
    sink.flush();
    this.waitsForBytes = text.length > LONG_ROW ? Math.min(2 * text.length, settings.maxRecordSize + 2) : 0;
  }

  private scanRows(scanners: Scanners, end: number): void {
    const { text, gate } = this;
    const { heap, sink, settings } = this.request;
    let flushedAt = text.line;
    while (text.start < end && !gate.isDone) {
      const limit = Math.min(end, text.start + settings.maxRecordSize + 1);
      heap.noteInput(text.start, gate.header ? limit : text.start);
      const foundRow = gate.header ? scanners.fastest.scan(text, limit, gate) : this.scanHeader(scanners, limit);
      if (!foundRow && limit - text.start > settings.maxRecordSize)
        this.fail(rowTooLarge(settings.maxRecordSize, scanners.scalar.readRow(text.start, limit).openQuote !== undefined));
      if (!foundRow) return;
      if (text.line - flushedAt >= LINES_PER_FLUSH) {
        sink.flush();
        flushedAt = text.line;
      }
    }
  }

  /** Like `Scanner.scan`, for the first row. Without a header that row only gives the width, and is scanned again as data. */
  private scanHeader({ dialect, scalar }: Scanners, end: number): boolean {
    const { text, gate } = this;
    const { heap, input, settings } = this.request;
    const { next, lines, row, count, isComment, isEmpty, badCell } = scalar.readRow(text.start, end);
    if (next === 0) return false;
    const hasHeader = settings.header || dialect.isRejectsFile === true;
    const isKept = !hasHeader && settings.emptyRows === "keep" && (settings.columns !== undefined || count > 1);
    if (!isComment && (!isEmpty || isKept)) {
      const fault = hasHeader && badCell !== undefined ? gate.quoteFault(row, badCell) : undefined;
      if (fault) this.fail(fault);
      const cells = rowTexts(heap, row, count);
      gate.begin({ input, line: text.line, names: hasHeader ? cells : (settings.columns ?? Object.keys(cells)), dialect });
      if (!hasHeader) return true;
    }
    text.advance(next, lines);
    return true;
  }

  private findTable(end: number, isLast: boolean): void {
    const { text } = this;
    const { heap, settings, expected } = this.request;
    const limit = text.start + Math.max(settings.maxRecordSize, LEAST_SNIFF_WINDOW) + 1;
    const found = sniff(
      heap,
      { start: text.start, end: Math.min(end, limit), isFinal: isLast || end >= limit },
      settings,
      expected,
    );
    if (!found) return;
    const { start, dialect, hasTitles } = found;
    if (start === 0 && !isLast) this.fail(skippedLinesTooLarge());
    text.advance(start || end, countLines(heap.bytes, text.start, start));
    if (dialect.isRejectsFile) this.note(readingRejects());
    else if (!settings.delimiter && dialect.delimiter !== ",") this.note(guessedDelimiter(dialect.delimiter));
    if (hasTitles) this.note(guessedHeaderLine(), text.line);
    if (dialect.padded && !dialect.trim) this.note(guessedPadding());
    this.useDialect(dialect);
  }

  private useDialect(dialect: Dialect): void {
    const { heap } = this.request;
    this.scanners = { dialect, scalar: new ScalarScanner(heap, dialect), fastest: fastestScanner(heap, dialect) };
  }

  private note(fault: Fault, line?: number): void {
    this.request.warn(fault.at({ input: this.request.input, line }));
  }

  private fail(fault: Fault, address = this.text.start): never {
    throw failure(fault, { input: this.request.input, line: this.text.lineAt(address) });
  }
}
