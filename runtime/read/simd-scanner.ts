import { encode, NOT_UTF8 } from "../bytes.js";
import type { Heap } from "../memory/heap.js";
import type { Kernels } from "../simd/kernels.js";
import type { Dialect } from "./rows.js";

export const ROW_WORDS = 4;
// Small enough for a batch to stay in the processor's cache. A wider row goes to the scalar scanner.
const BATCH_ROWS = 512;
const BATCH_CELL_BYTES = 8 * 16384;
/** The kernel checks its limits once for each 64 bytes. */
const BLOCK_OVERRUN = 80;

export function isOneByte(text: string): boolean {
  return text.length === 1 && text < "\x80";
}

/** Scans batches of rows in WebAssembly. It undoubles quotes in place, so bytes are scanned only once. */
export class SimdScanner {
  /** The word where the last batch's rows begin: first cell, cell count, lines before it and flags for each. */
  readonly rows: number;
  next = 0;
  lines = 0;
  /** No whole row is left after the last batch. */
  ranOut = false;
  /** Shrinks where comments cut batches short, since what was scanned past one is wasted. */
  private batchRows = BATCH_ROWS;
  private readonly heap: Heap;
  private readonly kernels: Kernels;
  private readonly marks: readonly [delimiter: number, quote: number, comment: number];

  static for(heap: Heap, dialect: Dialect): SimdScanner | undefined {
    const { delimiter, quote, trim, padded } = dialect;
    const plain =
      isOneByte(delimiter) && (quote === "" || isOneByte(quote)) && (dialect.escape ?? quote) === quote && !trim && !padded;
    return heap.kernels && plain ? new SimdScanner(heap, heap.kernels, dialect) : undefined;
  }

  private constructor(heap: Heap, kernels: Kernels, { delimiter, quote, comment = "" }: Dialect) {
    const firstByte = (text: string): number => encode(text)[0] ?? NOT_UTF8;
    this.heap = heap;
    this.kernels = kernels;
    this.marks = [firstByte(delimiter), firstByte(quote), firstByte(comment)];
    this.rows = heap.allocate((BATCH_ROWS + BLOCK_OVERRUN) * ROW_WORDS * 4) >> 2;
  }

  /** Returns how many rows it found. None means that the next is the scalar scanner's. */
  scan(start: number, end: number): number {
    const { heap, rows } = this;
    const [delimiter, quote, comment] = this.marks;
    const room = Math.min(BATCH_CELL_BYTES, 8 * (end - start));
    const cells = heap.reserve(room + 8 * BLOCK_OVERRUN);
    const count = this.kernels.scan(
      start,
      end,
      delimiter,
      quote,
      comment,
      cells,
      cells + room,
      rows * 4,
      (rows + this.batchRows * ROW_WORDS) * 4,
    );
    if (comment !== NOT_UTF8) this.batchRows = Math.min(BATCH_ROWS, 2 * count + 8);
    const after = rows + count * ROW_WORDS;
    heap.top = heap.words[after]!;
    this.next = heap.words[after + 1]!;
    this.lines = heap.words[after + 2]!;
    this.ranOut = heap.words[after + 3] === 1;
    return count;
  }
}
