import { CTRL_Z, countLines, isLineEnd, LF } from "../base/bytes.js";
import { type Heap, SLACK } from "../memory/heap.js";

/** From this size on, an unfinished row stays where it is while there is room after it. */
export const LONG_ROW = 1 << 14;

/** The UTF-8 that has been read but not yet scanned. */
export class PendingText {
  start = 0;
  end = 0;
  /** The physical line that begins at `start`. */
  line = 1;
  /** How many bytes have been dealt with. */
  passed = 0;
  private readonly heap: Heap;
  private base = 0;
  private capacity = 0;

  constructor(heap: Heap) {
    this.heap = heap;
  }

  get length(): number {
    return this.end - this.start;
  }

  lineAt(address: number): number {
    return this.line + countLines(this.heap.bytes, this.start, address);
  }

  /** Goes past text that has been dealt with. */
  advance(to: number, lines: number): void {
    this.passed += to - this.start;
    this.start = to;
    this.line += lines;
  }

  /** Forgets what is pending: the next byte starts a row on this line. */
  restart(line: number): void {
    this.start = this.end;
    this.line = line;
  }

  /** Where the next bytes go. Those that are put there before `append` need no copy. */
  room(size: number): Uint8Array {
    const { heap, length } = this;
    if (this.end + size > this.base + this.capacity || length <= LONG_ROW) {
      if (length + size > this.capacity) {
        this.capacity = 2 * (length + size);
        this.base = heap.allocate(this.capacity + SLACK);
      }
      heap.bytes.copyWithin(this.base, this.start, this.end);
      this.start = this.base;
      this.end = this.base + length;
    }
    return heap.bytes.subarray(this.end, this.end + size);
  }

  append(utf8: Uint8Array): void {
    const { length } = utf8;
    if (utf8.buffer !== this.heap.bytes.buffer) this.room(length).set(utf8);
    this.end += length;
  }

  /** Drops a last Ctrl-Z, and gives the last row a line end if it has none. */
  terminate(): void {
    this.room(2);
    const { bytes } = this.heap;
    if (this.length > 0 && bytes[this.end - 1] === CTRL_Z) this.end--;
    if (this.length > 0 && !isLineEnd(bytes[this.end - 1])) bytes[this.end++] = LF;
    // A stale LF here would be taken for the second half of a CRLF.
    bytes[this.end] = 0;
  }
}
