import { CR, countLines, isLineEnd, LF } from "../bytes.js";
import { CsvmapError, type ErrorCode, errorAt, Fault, show } from "../errors.js";
import { SLACK } from "../memory/heap.js";
import { rowTexts, toText } from "../memory/text.js";
import type { InputSettings } from "../options.js";
import { createDecoder, type Decoder } from "./decoder.js";
import { createGate, type RowGate } from "./row-gate.js";
import { BAD_QUOTE, COMMENT, type Dialect, EMPTY_ROW, type ReadContext } from "./rows.js";
import { type ScannedRow, type ScanRow, scalarScanner } from "./scalar-scanner.js";
import { type Expectations, sniff } from "./sniffer.js";

/** From this size on, an unfinished record is scanned again only when it has doubled. */
const LONG_RECORD = 1 << 14;
const LEAST_SNIFF_WINDOW = 1 << 20;
const LINES_PER_FLUSH = 128;
const CTRL_Z = 0x1a;

/** Reads one CSV input from pushed chunks, and hands its header and rows to a sink. */
export interface Reader {
  readonly decoder: Decoder;
  readonly gate: RowGate;
  /** The bytes that are not yet scanned, and the physical line of the first. */
  start: number;
  end: number;
  line: number;
  /** Goes past as many rows as it can at once, and says whether that leaves no whole row before `end`. */
  scanBatch?(end: number): boolean;
  /** Without a chunk, the input is at its end. */
  push(chunk?: Uint8Array): void;
  /** Where the next chunk may be put before it is pushed, to spare a copy. */
  room(size: number): Uint8Array;
}

/** With a `known` dialect nothing is detected. */
export const createReader = (
  context: ReadContext,
  settings: InputSettings,
  expected: Expectations,
  input?: string,
  known?: Dialect,
): Reader => {
  const { heap, sink, warn } = context;
  const { maxRecordSize } = settings;
  const gate = createGate(context, settings, input);
  const { isDone } = gate;
  let dialect = known;
  let scanRow: ScanRow | undefined;
  let base = 0;
  let capacity = 0;
  let waitsFor = 0;

  const lineAt = (address: number): number => reader.line + countLines(heap.bytes, reader.start, address);
  const note = (cause: string, line?: number): void => warn("detected", cause, { input, line });
  const fail = (code: ErrorCode, cause: string, address = reader.start): never => {
    throw new CsvmapError(code, cause, { input, line: lineAt(address) });
  };

  const findTable = (end: number, isLast: boolean): Dialect | undefined => {
    const windowEnd = reader.start + Math.max(maxRecordSize, LEAST_SNIFF_WINDOW) + 1;
    const sniffed = sniff(heap, settings, expected, reader.start, Math.min(end, windowEnd), isLast || end >= windowEnd);
    if (!sniffed) return undefined;
    const [start, found, hasTitles] = sniffed;
    if (!start && !isLast) fail("record-too-large", "the lines to skip are over --max-record-size");
    reader.line = lineAt(start);
    reader.start = start || end;
    if (found.ownCells) note("reading a file of rejected rows, without its first three columns");
    else if (!settings.delimiter && found.delimiter !== ",")
      note(`the delimiter is ${show(found.delimiter)}; --delimiter settles it`);
    if (hasTitles) note("this line is the header, and the text above it is left out; --skip-lines settles it", reader.line);
    if (found.padded && !found.trim) note("spaces after delimiters are taken as padding");
    return found;
  };

  const takeRow = ({ row, count, flags, badCell }: ScannedRow): void => {
    const { line } = reader;
    const { columns } = settings;
    const hasHeader = settings.header || dialect!.ownCells;
    const isBad = flags & BAD_QUOTE && !settings.relaxQuotes;
    const badQuote = (): Fault => {
      const value = toText(heap, row + 2 * badCell);
      return new Fault(
        "bad-quote",
        `text follows the closing quote in ${show(value)}; double the inner quotes, check --delimiter, or use --relax-quotes or --escape`,
        { column: gate.header?.names[badCell] },
        value,
      );
    };
    if (!gate.header) {
      if (flags & EMPTY_ROW && (hasHeader || settings.emptyRows !== "keep" || !(columns || count > 1))) return;
      if (hasHeader && isBad) throw errorAt(badQuote(), input, line);
      const cells = rowTexts(heap, row, count);
      gate.begin({ input, line, names: hasHeader ? cells : (columns ?? Object.keys(cells)), dialect });
      if (hasHeader || isDone()) return;
    }
    gate.take(row, count, line, flags, isBad ? badQuote() : undefined);
  };

  const scanPending = (isLast = false): void => {
    // A last CR waits for the LF that may follow it.
    const end = !isLast && heap.bytes[reader.end - 1] === CR ? reader.end - 1 : reader.end;
    dialect ??= findTable(end, isLast);
    if (dialect && !scanRow) {
      scanRow = scalarScanner(heap, dialect);
      heap.host.addBatchScanner?.(heap, dialect, reader);
    }
    for (let flushedAt = reader.line; scanRow && reader.start < end && !isDone(); ) {
      const windowEnd = Math.min(end, reader.start + maxRecordSize + 1);
      const isTooLarge = windowEnd - reader.start > maxRecordSize;
      const { start } = reader;
      if (reader.scanBatch?.(windowEnd) && !isLast && !isTooLarge) break;
      if (reader.start === start) {
        const scanned = scanRow(start, windowEnd);
        if (!scanned.next && isTooLarge)
          fail(
            "record-too-large",
            `the row that begins here is over ${maxRecordSize} bytes; ${scanned.openQuote ? "close the quote, or " : ""}raise --max-record-size`,
          );
        if (!scanned.next) break;
        if (scanned.flags !== COMMENT) takeRow(scanned);
        reader.start = scanned.next;
        reader.line += scanned.lines;
      }
      if (reader.line - flushedAt < LINES_PER_FLUSH) continue;
      sink.flush();
      flushedAt = reader.line;
    }
    sink.flush();
    const pending = reader.end - reader.start;
    waitsFor = pending > LONG_RECORD ? Math.min(2 * pending, maxRecordSize + 2) : 0;
  };

  const take = (utf8: Uint8Array): void => {
    const { length } = utf8;
    if (isDone()) return;
    if (utf8.buffer !== heap.bytes.buffer) reader.room(length).set(utf8);
    reader.end += length;
    if (reader.end - reader.start >= waitsFor) scanPending();
  };

  const finish = (): void => {
    reader.room(2);
    const { bytes } = heap;
    if (reader.end > reader.start && bytes[reader.end - 1] === CTRL_Z) reader.end--;
    if (reader.end > reader.start && !isLineEnd(bytes[reader.end - 1])) bytes[reader.end++] = LF;
    bytes[reader.end] = 0;
    scanPending(true);
    if (isDone()) return;
    if (reader.end > reader.start)
      fail(
        "unclosed-quote",
        "a quote opens here and never closes; if quotes are text, use --quote none",
        scanRow!(reader.start, reader.end).openQuote,
      );
    if (!gate.header)
      throw new CsvmapError("empty-input", `the input is empty${settings.skipLines ? " after --skip-lines" : ""}`, { input });
  };

  const reader: Reader = {
    gate,
    start: 0,
    end: 0,
    line: 1,
    decoder: createDecoder(
      heap.host,
      settings.encoding,
      input,
      take,
      (encoding) => {
        scanPending();
        if (!isDone()) note(`reading the file as ${encoding}; --encoding settles it`, lineAt(reader.end));
      },
      (cause) => {
        // One more byte shows that a last CR ends its row.
        take(Uint8Array.of(0));
        scanPending();
        if (!isDone()) fail("bad-encoding", cause, reader.end);
      },
    ),
    push(chunk) {
      if (!isDone()) reader.decoder.push(chunk);
      if (!isDone() && !chunk) finish();
    },
    room(size) {
      const pending = reader.end - reader.start;
      if (reader.end + size > base + capacity || pending <= LONG_RECORD) {
        if (pending + size > capacity) {
          capacity = 2 * (pending + size);
          base = heap.allocate(capacity + SLACK);
        }
        heap.bytes.copyWithin(base, reader.start, reader.end);
        reader.start = base;
        reader.end = base + pending;
      }
      return heap.bytes.subarray(reader.end, reader.end + size);
    },
  };
  return reader;
};
