import { encode, NOT_UTF8 } from "../base/bytes.js";
import { ENTRY_WORDS, MOST_TABLE_ROWS } from "../contracts/batch.js";
import { type Dialect, hasPlainMarks } from "../contracts/rows.js";
import type { Heap } from "../memory/heap.js";
import type { Kernels, Scan } from "../simd/kernels.js";
import type { PendingText } from "./pending-text.js";
import { ScalarScanner } from "./scalar-scanner.js";
import type { RowTaker, Scanner } from "./scanner.js";

// One more entry follows the rows of the kernel's table, with these.
const FIRST_FREE_ADDRESS = 0;
const NEXT_START = 1;
const LINES_PASSED = 2;
const RAN_OUT = 3;

// Small enough for a batch to stay in the processor's cache. A wider row goes to the scalar scanner.
const BATCH_ROWS = 512;
const BATCH_CELL_BYTES = 8 * 16384;
/** The kernel checks its limits once for each 64 bytes. */
const BLOCK_OVERRUN = 80;
const TABLE_BYTES = 4 * ENTRY_WORDS * MOST_TABLE_ROWS;

// The layout of `Marks` in simd/assembly/shared.ts: the delimiter's bytes, and then a word for each other field.
const LONGEST_DELIMITER = 8;
const MARKS_BYTES = 32;
const PADS_AFTER_DELIMITERS = 1;
const TRIMS = 2;

const firstByte = (mark = ""): number => encode(mark)[0] ?? NOT_UTF8;

function storeMarks(heap: Heap, address: number, dialect: Dialect): void {
  const { quote, escape: escapeMark, comment, trim, padded } = dialect;
  const delimiter = encode(dialect.delimiter);
  const padding = trim ? TRIMS : padded ? PADS_AFTER_DELIMITERS : 0;
  heap.bytes.set(delimiter, address);
  const words = [delimiter.length, firstByte(quote), firstByte(quote && (escapeMark ?? quote)), firstByte(comment), padding];
  heap.words.set(words, (address + LONGEST_DELIMITER) >> 2);
}

/**
 * Scans batches of rows in WebAssembly, and leaves odd ones, such as a comment or a row with a stray quote, to the scalar scanner.
 * It undoubles quotes in place, so bytes are scanned only once.
 */
class SimdScanner implements Scanner {
  private readonly heap: Heap;
  private readonly kernel: Scan;
  private readonly scalar: Scanner;
  private readonly marks: number;
  private readonly table: number;
  /** Shrinks where odd rows cut batches short, since what was scanned past one is wasted. */
  private batchRows = BATCH_ROWS;

  constructor(heap: Heap, kernel: Scan, dialect: Dialect) {
    this.heap = heap;
    this.kernel = kernel;
    this.scalar = new ScalarScanner(heap, dialect);
    this.marks = heap.region(SimdScanner, MARKS_BYTES + TABLE_BYTES);
    this.table = (this.marks + MARKS_BYTES) >> 2;
    storeMarks(heap, this.marks, dialect);
  }

  scan(text: PendingText, end: number, gate: RowTaker): boolean {
    const { heap, table } = this;
    const { start, line } = text;
    const cellBytes = Math.min(BATCH_CELL_BYTES, 8 * (end - start));
    const cells = heap.reserve(cellBytes + 8 * BLOCK_OVERRUN);
    const tableLimit = table + this.batchRows * ENTRY_WORDS;
    const count = this.kernel(start, end, this.marks, cells, cells + cellBytes, 4 * table, 4 * tableLimit);
    const last = table + count * ENTRY_WORDS;
    if (heap.words[last + RAN_OUT] === 0) this.batchRows = Math.min(BATCH_ROWS, 2 * count + 8);
    heap.top = heap.words[last + FIRST_FREE_ADDRESS]!;
    text.advance(heap.words[last + NEXT_START]!, heap.words[last + LINES_PASSED]!);
    // The next scan may change the bytes past this one's.
    heap.noteInput(start, text.start);
    if (count === 0) return heap.words[last + RAN_OUT] === 0 && this.scalar.scan(text, end, gate);
    gate.takeAll({ entries: table, count, firstLine: line });
    return true;
  }
}

/** The SIMD scanner, where the host, the dialect and the mapper's kernels allow it. */
export function fastestScanner(heap: Heap, dialect: Dialect, dialectScan?: (kernels: Kernels) => Scan): Scanner {
  const { delimiter, quote, escape: escapeMark = quote, ownCells, backslashEscapes, excelText } = dialect;
  const hasShortMarks = encode(delimiter).length <= LONGEST_DELIMITER && /^[!-~]*$/.test(quote + escapeMark);
  const fits = hasShortMarks && !ownCells && !backslashEscapes && !excelText && !dialect.collapseDelimiters;
  const isPlain = hasPlainMarks(dialect) && !dialect.trim && !dialect.padded;
  const kernel = heap.kernels && fits && (isPlain ? heap.kernels.scan : dialectScan?.(heap.kernels));
  return kernel ? new SimdScanner(heap, kernel, dialect) : new ScalarScanner(heap, dialect);
}
