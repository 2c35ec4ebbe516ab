import { CR, NO_BYTES } from "../base/bytes.js";
import { oncePerKey } from "../base/once.js";
import type { Formats, InputReader, ReaderRequest } from "../contracts/formats.js";
import type { Dialect, Header } from "../contracts/rows.js";
import { leanLacks } from "../faults/catalogue/command.js";
import { emptyInput, lastLineEscaped, rowTooLarge, unclosedQuote } from "../faults/catalogue/reading.js";
import { failure } from "../faults/error.js";
import type { Fault } from "../faults/fault.js";
import type { Heap } from "../memory/heap.js";
import { forRejectsFile } from "../options/settle.js";
import type { DecoderListener, Decoding } from "./encodings/decoding.js";
import type { GuessWatch } from "./encodings/guess-watch.js";
import type { Seen } from "./findings.js";
import type { Opening, OpeningRequest, Outlook } from "./opening.js";
import type { ReaderParts } from "./parts.js";
import { LONG_ROW, PendingText } from "./pending-text.js";
import { type Learned, RowGate } from "./row-gate.js";
import { ScalarScanner } from "./scalar-scanner.js";
import type { RowTaker, Scanner } from "./scanner.js";
import { fastestScanner } from "./simd-scanner.js";
import type { TableEnd } from "./table-end.js";

/** With many more, row objects take half as long again. */
const LINES_PER_FLUSH = 128;

/** A run's inputs use the same room in turn. */
const textIn = /* @__PURE__ */ oncePerKey((heap: Heap) => new PendingText(heap));

/** A row's start in a UTF-8 file, from which any reader can go on. */
export interface Position extends Seen {
  readonly line: number;
  /** Text beyond ASCII has been seen, so the file can no longer turn out to be Windows-1252. */
  readonly isSurelyUtf8: boolean;
}

interface Scanners {
  readonly scalar: ScalarScanner;
  readonly fastest: Scanner;
}

/** Takes one CSV input's chunks through the decoder, a scanner and the gate, which hands its header and rows to a sink. */
export class Reader implements InputReader {
  private readonly request: OpeningRequest;
  private readonly parts: ReaderParts;
  private readonly text: PendingText;
  private readonly decoder: Decoding;
  private readonly gate: RowGate;
  private readonly opening: Opening;
  private tableEnd: TableEnd | undefined;
  /** None until the top of the input is behind. */
  private scanners: Scanners | undefined;
  /** If the encoding is a guess: what looks for evidence. */
  private watch: GuessWatch | undefined;
  /** An unfinished long row is scanned again only when it has doubled. */
  private waitsForBytes = 0;

  constructor(given: ReaderRequest, parts: ReaderParts) {
    const request = Object.assign({ text: textIn(given.heap), refuseDelimiter: parts.refuseDelimiter }, given);
    const { text } = request;
    const listener: DecoderListener = {
      text: (utf8) => this.take(utf8),
      guessed: (watch) => {
        this.watch = watch;
      },
      failed: (fault) => this.refuseRest(fault),
    };
    this.request = request;
    this.parts = parts;
    this.text = text;
    this.decoder = parts.openDecoder(request, listener);
    this.gate = new RowGate(request, parts.Watch);
    this.opening = new parts.Opening(request, this.gate);
    text.restart(1);
  }

  get isDone(): boolean {
    return this.taker.isDone;
  }

  get header(): Header | undefined {
    return this.gate.header;
  }

  get encoding(): string {
    return this.decoder.encodingInUse;
  }

  /** So far, offsets in the text are offsets in the file. */
  get keepsOffsets(): boolean {
    return this.decoder.keepsOffsets;
  }

  /** What another reader needs to take later rows of this input. Nothing while that cannot be done. */
  get learned(): Learned | undefined {
    return this.keepsOffsets && !this.tableEnd ? this.gate.learned : undefined;
  }

  /** Bytes that were pushed but belong to no finished row. */
  get pendingBytes(): number {
    return this.text.length + this.decoder.pendingBytes;
  }

  /** Where those bytes begin. */
  get position(): Position {
    return { ...this.gate.seen, line: this.text.line, isSurelyUtf8: this.decoder.isSurelyUtf8 };
  }

  /** Takes up what another reader has learned, in place of reading the top of the input. */
  resume(learned: Learned): void {
    if (learned.header.isRejectsFile) this.request.settings = forRejectsFile(this.request.settings);
    this.useDialect(learned.header.dialect!);
    this.gate.resume(learned);
  }

  /** Forgets what is pending: the next byte pushed is at this position. */
  skipTo({ line, isSurelyUtf8, warned, footerLine, footerRows, cutRows, firstCutLine }: Position): void {
    Object.assign(this.gate.seen, { warned, footerLine, footerRows, cutRows, firstCutLine });
    this.decoder.restart(isSurelyUtf8);
    this.text.restart(line);
    this.waitsForBytes = 0;
  }

  /** Like `push`, but has the chunk read straight into the heap, which spares a copy. Returns what `read` does: its length. */
  fill(most: number, read: (room: Uint8Array) => number): number {
    const carry = this.decoder.takeCarry();
    const room = this.text.room(carry.length + most);
    room.set(carry);
    const length = read(room.subarray(carry.length));
    this.push(room.subarray(0, carry.length + length));
    return length;
  }

  push(chunk: Uint8Array): void {
    if (!this.isDone) this.decoder.push(chunk, false);
  }

  /** Takes every whole row that has been pushed, where no more will be although the input goes on. */
  catchUp(): void {
    if (!this.isDone) this.scanPending("more");
    this.gate.throwDeferred();
  }

  /** The input is at its end. */
  end(): void {
    const { text } = this;
    const { input, settings } = this.request;
    if (!this.isDone) this.decoder.push(NO_BYTES, true);
    if (this.isDone) return;
    text.terminate();
    this.scanPending("end");
    if (this.isDone) return;
    if (text.length > 0) this.takeUnfinishedRow();
    if (!this.header) throw failure(emptyInput(settings.skipLines ?? 0), { input });
    this.finish();
  }

  private get taker(): RowTaker {
    return this.tableEnd ?? this.gate;
  }

  private take(utf8: Uint8Array): void {
    if (this.isDone) return;
    this.text.append(utf8);
    if (this.text.length >= this.waitsForBytes) this.scanPending("more");
  }

  /** The rows before the bad bytes still count. */
  private refuseRest(fault: Fault): void {
    // One more byte shows that a last CR ends its row.
    this.take(Uint8Array.of(0));
    if (!this.isDone) this.scanPending("unreadable");
    if (!this.isDone) this.fail(fault, this.text.end);
  }

  private takeUnfinishedRow(): void {
    const { text } = this;
    const { heap } = this.request;
    if (this.tableEnd?.takeUnclosed(heap.read(text.start, text.end), text.line)) {
      this.flush();
      return;
    }
    const scanner = this.scanners?.scalar ?? new ScalarScanner(heap, this.opening.dialect!);
    const { openQuote } = scanner.readRow(text.start, text.end);
    this.fail(openQuote === undefined ? lastLineEscaped() : unclosedQuote(), openQuote);
  }

  private scanPending(outlook: Outlook): void {
    const { text } = this;
    const { heap, settings } = this.request;
    // A last CR waits for the LF that may follow it.
    const end = outlook !== "end" && heap.bytes[text.end - 1] === CR ? text.end - 1 : text.end;
    if (this.watch && !this.watch.isOver) this.showEvidence(this.watch, end);
    if (!this.isDone) this.scanUpTo(end, outlook);
    this.flush();
    if (this.isDone) this.finish();
    this.waitsForBytes = text.length > LONG_ROW ? Math.min(2 * text.length, settings.maxRecordSize + 2) : 0;
  }

  /** Each remark comes after the rows above it, as it would with any other chunks. */
  private showEvidence(watch: GuessWatch, end: number): void {
    const { text } = this;
    const { heap, input, warn } = this.request;
    for (const { fault, address } of watch.remarksUpTo(heap, text, end)) {
      this.scanUpTo(address, "more");
      if (this.isDone) return;
      warn(fault.at({ input, line: text.lineAt(address) }));
    }
  }

  private scanUpTo(end: number, outlook: Outlook): void {
    const { opening } = this;
    if (!this.scanners && opening.read(end, outlook)) this.useDialect(opening.dialect!);
    if (this.scanners) this.scanRows(this.scanners, end);
  }

  private scanRows({ scalar, fastest }: Scanners, end: number): void {
    const { text, taker } = this;
    const { heap, settings } = this.request;
    let flushedAt = text.line;
    while (text.start < end && !taker.isDone) {
      const limit = Math.min(end, text.start + settings.maxRecordSize + 1);
      heap.noteInput(text.start, limit);
      if (!fastest.scan(text, limit, taker)) {
        if (limit - text.start <= settings.maxRecordSize) return;
        this.fail(rowTooLarge(settings.maxRecordSize, scalar.readRow(text.start, limit).openQuote !== undefined));
      }
      if (text.line - flushedAt >= LINES_PER_FLUSH) {
        this.flush();
        flushedAt = text.line;
      }
    }
  }

  private flush(): void {
    this.taker.endBatch();
    this.request.sink.flush();
  }

  private finish(): void {
    this.tableEnd?.finish();
    this.gate.finish();
  }

  private useDialect(dialect: Dialect): void {
    const { parts } = this;
    const { heap, settings } = this.request;
    this.scanners = { scalar: new ScalarScanner(heap, dialect), fastest: fastestScanner(heap, dialect, parts.dialectScan) };
    if (settings.stopAt === undefined && !settings.skipFooter) return;
    if (!parts.TableEnd) throw failure(leanLacks("leaving out the rows below a table"));
    this.tableEnd = new parts.TableEnd(this.request, this.gate);
  }

  private fail(fault: Fault, address = this.text.start): never {
    this.gate.throwDeferred();
    throw failure(fault, { input: this.request.input, line: this.text.lineAt(address) });
  }
}

/** For those who need more of a reader than every format offers. */
export function csvReaderOf({ read, readCsv = read }: Formats, request: ReaderRequest): Reader {
  return readCsv(request) as Reader;
}
