import { CR, countLines, isLineEnd, LF } from "../bytes.js";
import { CsvmapError, type ErrorCode, Fault, show } from "../errors.js";
import { SLACK } from "../memory/heap.js";
import { rowTexts, toText } from "../memory/text.js";
import type { InputSettings } from "../options.js";
import { createDecoder, type Decoder } from "./decoder.js";
import { createGate, type RowGate } from "./row-gate.js";
import { BAD_QUOTE, COMMENT, type Dialect, EMPTY_ROW, type ReadContext } from "./rows.js";
import { type ScannedRow, type ScanRow, scalarScanner } from "./scalar-scanner.js";
import { type Expectations, sniff } from "./sniffer.js";

/** Takes a reader past as many rows as it can, and says whether that leaves no whole row before `end`. */
export type ScanBatch = (end: number) => boolean;

/** Reads one CSV input from pushed chunks, and hands its header and rows to a sink. */
export interface Reader {
  readonly decoder: Decoder;
  gate: RowGate;
  /** The bytes that are not yet scanned, and the physical line of the first. */
  start: number;
  end: number;
  line: number;
  /** Leading cells that are not the table's: those of a rejects file. */
  ownCells: number;
  /** Without a chunk, the input is at its end. */
  push(chunk?: Uint8Array): void;
  /** Where the next chunk may be put before it is pushed, to spare a copy. */
  room(size: number): Uint8Array;
}

/** With a `known` dialect nothing is detected. */
export const createReader = (
  context: ReadContext,
  given: InputSettings,
  expected: Expectations,
  input?: string,
  known?: Dialect,
): Reader => {
  /** From this size on, an unfinished record is scanned again only when it has doubled. */
  const LONG_RECORD = 1 << 14;
  const LEAST_SNIFF_WINDOW = 1 << 20;
  const LINES_PER_FLUSH = 128;
  const CTRL_Z = 0x1a;
  const REJECTS_OWN_CELLS = 3;
  const { heap, sink, warn } = context;
  const { maxRecordSize } = given;
  let settings = given;
  let dialect = known;
  let scanRow: ScanRow | undefined;
  let scanBatch: ScanBatch | undefined;
  let [base, capacity, waitsFor, openQuote] = [0, 0, 0, 0];

  const isDone = (): boolean => reader.gate.isDone();
  const lineAt = (address: number): number => reader.line + countLines(heap.bytes, reader.start, address);
  const note = (cause: string, line?: number): void => warn("detected", cause, { input, line });
  const fail = (code: ErrorCode, cause: string, address = reader.start): never => {
    throw new CsvmapError(code, cause, { input, line: lineAt(address) });
  };

  const findTable = (end: number, isLast: boolean): Dialect | undefined => {
    const windowEnd = reader.start + Math.max(maxRecordSize, LEAST_SNIFF_WINDOW) + 1;
    const sniffed = sniff(heap, settings, expected, reader.start, Math.min(end, windowEnd), isLast || end >= windowEnd);
    if (!sniffed) return undefined;
    const [start, found, hasTitles, isRejects] = sniffed;
    if (!start && !isLast) fail("record-too-large", "the lines to skip are over --max-record-size");
    reader.line = lineAt(start);
    reader.start = start || end;
    if (isRejects) {
      settings = { ...settings, header: true, skipRows: 0 };
      reader.ownCells = REJECTS_OWN_CELLS;
      reader.gate = createGate(context, settings, input);
      // Its first row may be the very one that had a cell too many.
      reader.gate.spareCells = 0;
      note("reading a file of rejected rows, without its first three columns");
    } else if (!settings.delimiter && found.delimiter !== ",")
      note(`the delimiter is ${show(found.delimiter)}; --delimiter settles it`);
    if (hasTitles) note("this line is the header, and the text above it is left out; --skip-lines settles it", reader.line);
    if (found.padded && !found.trim) note("spaces after delimiters are taken as padding");
    return found;
  };

  const takeRow = ({ row: whole, count: all, flags, badCell }: ScannedRow): void => {
    const { gate, line } = reader;
    const { header: hasHeader, columns } = settings;
    const skipped = all > reader.ownCells ? reader.ownCells : 0;
    const [row, count] = [whole + 2 * skipped, all - skipped];
    const isBad = flags & BAD_QUOTE && !settings.relaxQuotes;
    if (!gate.header) {
      if (flags & EMPTY_ROW && (hasHeader || settings.emptyRows !== "keep" || !(columns || count > 1))) return;
      if (hasHeader && isBad)
        fail("bad-quote", "text follows the closing quote in the header; check --delimiter, or use --relax-quotes");
      const cells = rowTexts(heap, row, count);
      gate.begin({ input, line, names: hasHeader ? cells : (columns ?? Object.keys(cells)), dialect });
      if (hasHeader || isDone()) return;
    }
    const value = isBad && toText(heap, whole + 2 * badCell);
    const fault = value
      ? new Fault(
          "bad-quote",
          `text follows the closing quote in ${show(value)}; double the inner quotes, or use --relax-quotes or --escape`,
          { column: gate.header!.names[badCell - skipped] },
          value,
        )
      : undefined;
    gate.take(row, count, line, flags, fault);
  };

  const scanPending = (isLast?: boolean): void => {
    // A last CR waits for the LF that may follow it.
    const end = !isLast && heap.bytes[reader.end - 1] === CR ? reader.end - 1 : reader.end;
    dialect ??= findTable(end, !!isLast);
    if (dialect && !scanRow) {
      scanRow = scalarScanner(heap, dialect);
      scanBatch = heap.host.batchScanner?.(heap, dialect, reader);
    }
    for (let flushedAt = reader.line; scanRow && reader.start < end && !isDone(); ) {
      const windowEnd = Math.min(end, reader.start + maxRecordSize + 1);
      const isTooLarge = windowEnd - reader.start > maxRecordSize;
      const { start } = reader;
      if (scanBatch?.(windowEnd) && !isLast && !isTooLarge) break;
      if (reader.start === start) {
        const scanned = scanRow(start, windowEnd);
        ({ openQuote } = scanned);
        if (!scanned.next && isTooLarge)
          fail(
            "record-too-large",
            `the row that begins here is over ${maxRecordSize} bytes; ${openQuote ? "close its quote, or " : ""}raise --max-record-size`,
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
      fail("unclosed-quote", "a quote opens here and never closes; if quotes are text, use --quote none", openQuote);
    if (!reader.gate.header)
      throw new CsvmapError("empty-input", `the input is empty${settings.skipLines ? " after --skip-lines" : ""}`, { input });
  };

  const reader: Reader = {
    gate: createGate(context, settings, input),
    start: 0,
    end: 0,
    line: 1,
    ownCells: 0,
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
