import { encode, NOT_UTF8 } from "../bytes.js";
import type { Heap } from "../memory/heap.js";
import type { Reader } from "../read/reader.js";
import type { Dialect } from "../read/rows.js";

/** For each row: its first cell, its cell count, the lines before it and its flags. */
const ROW_WORDS = 4;
// Small enough for a batch to stay in the processor's cache. A wider row goes to the scalar scanner.
const BATCH_ROWS = 512;
const BATCH_CELL_BYTES = 8 * 16384;
/** The kernel checks its limits once for each 64 bytes. */
const BLOCK_OVERRUN = 80;

const isOneByte = (text: string): boolean => text.length === 1 && text < "\x80";

export const isPlainDialect = ({ delimiter, quote, escape: escapeMark = quote }: Dialect): boolean =>
  isOneByte(delimiter) && (!quote || isOneByte(quote)) && escapeMark === quote;

/** Scans batches of rows in WebAssembly. It undoubles quotes in place, so bytes are scanned only once. */
export const addBatchScanner = (heap: Heap, dialect: Dialect, reader: Reader): void => {
  const { kernels } = heap;
  const { gate } = reader;
  const fits = kernels && isPlainDialect(dialect) && !dialect.trim && !dialect.padded && !dialect.ownCells;
  const [delimiter, quote, comment] = [dialect.delimiter, dialect.quote, dialect.comment].map(
    (mark = "") => encode(mark)[0] ?? NOT_UTF8,
  ) as [number, number, number];
  const rows = heap.allocate((BATCH_ROWS + BLOCK_OVERRUN) * ROW_WORDS * 4) >> 2;
  /** Shrinks where comments cut batches short, since what was scanned past one is wasted. */
  let batchRows = BATCH_ROWS;

  const takeRows = (last: number, line: number): void => {
    for (let entry = rows; entry < last && !gate.isDone(); entry += ROW_WORDS) {
      const { words } = heap;
      gate.take(words[entry]!, words[entry + 1]!, line + words[entry + 2]!, words[entry + 3]!);
    }
  };

  reader.scanBatch = (end) => {
    const { start, line } = reader;
    if (!gate.header) return false;
    heap.inputStart ||= start;
    heap.inputEnd = end;
    if (!fits) return false;
    const room = Math.min(BATCH_CELL_BYTES, 8 * (end - start));
    const cells = heap.reserve(room + 8 * BLOCK_OVERRUN);
    const count = kernels.scan(
      start,
      end,
      delimiter,
      quote,
      comment,
      cells,
      cells + room,
      rows * 4,
      (rows + batchRows * ROW_WORDS) * 4,
    );
    if (dialect.comment) batchRows = Math.min(BATCH_ROWS, 2 * count + 8);
    const last = rows + count * ROW_WORDS;
    heap.top = heap.words[last]!;
    // The next scan may change the bytes past this one's.
    heap.inputEnd = reader.start = heap.words[last + 1]!;
    reader.line += heap.words[last + 2]!;
    takeRows(last, line);
    return heap.words[last + 3] === 1;
  };
};
