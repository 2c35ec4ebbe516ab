import { VERBATIM } from "../contracts/rows.js";
import { tooMuchHeld } from "../faults/catalogue/stages.js";
import { failure } from "../faults/error.js";
import { type Heap, NULL_ADDRESS, SLACK, slice, type Value } from "../memory/heap.js";
import { type Packer, Unpacker } from "../memory/packed.js";

const MOST_BYTES = 2 ** 30;
const FIRST_BLOCK_BYTES = 1 << 14;
const BLOCK_BYTES = 1 << 22;
/** The words of a cache line. */
const LINE_WORDS = 16;
const MOST_EXPECTED_BYTES = SLACK;

// The words that a held row begins with. The words of its keys follow, and then its cells.
export const LINE = 0;
/** The number of its input, and below that its form. */
const FORM = 1;
/** How many words lie before its cells. */
export const HEAD_WORDS = 2;
export const FIRST_KEY = 3;

/** Beside `VERBATIM`: a Packer has written it. Otherwise it has a byte for each cell's length, and then the cells, one byte apart. */
const PACKED = 2;
const FORM_BITS = 2;
const LONGEST_CELL = 255;

/** The stages of one run share the limit, as they share the heap. */
const heldBytes = new WeakMap<Heap, number>();

/** Rows that stay in the heap until the run ends. Each is known by the word where it begins. */
export class RowStore {
  count = 0;
  /** Nothing reads it. It keeps V8 from leaving out what `expect` loads. */
  loaded = 0;
  private readonly heap: Heap;
  private order = new Int32Array(FIRST_BLOCK_BYTES);
  private usedBytes = 0;
  private top = 0;
  private end = 0;
  private blockBytes = FIRST_BLOCK_BYTES;

  constructor(heap: Heap) {
    this.heap = heap;
  }

  /** In the order in which they came. */
  get rows(): Int32Array {
    return this.order.subarray(0, this.count);
  }

  /** Nothing if a cell is long or absent, so that the row must be packed. The caller fills the words of the keys. */
  add(row: Value, cells: number, flags: number, input: number, keyWords: number): number | undefined {
    let { words } = this.heap;
    let size = 2 * cells;
    for (let cell = row; cell < row + 2 * cells; cell += 2) {
      const length = words[cell + 1]! - words[cell]!;
      if (length > LONGEST_CELL || words[cell] === NULL_ADDRESS) return undefined;
      size += length;
    }
    const isVerbatim = flags & VERBATIM && words[row + 2 * cells - 1]! - words[row]! === size - cells - 1;
    const held = this.open(size, input, isVerbatim ? VERBATIM : 0, keyWords);
    const { bytes, view } = this.heap;
    words = this.heap.words;
    const lengths = 4 * (held + FIRST_KEY + keyWords);
    let to = lengths + cells;
    for (let position = 0; position < cells; position++)
      bytes[lengths + position] = words[row + 2 * position + 1]! - words[row + 2 * position]!;
    if (isVerbatim) bytes.copyWithin(to, words[row]!, words[row + 2 * cells - 1]);
    else for (let cell = row; cell < row + 2 * cells; cell += 2) to = copy(view, words[cell]!, words[cell + 1]!, to) + 1;
    return held;
  }

  addPacked({ bytes, length }: Packer, input: number, keyWords: number): number {
    const held = this.open(4 + length, input, PACKED, keyWords);
    const first = held + FIRST_KEY + keyWords;
    this.heap.words[first] = length;
    this.heap.bytes.set(bytes.subarray(0, length), 4 * (first + 1));
    return held;
  }

  /** The rows will soon be read. Loading many in a row waits for their memory all at once. */
  expect(rows: Int32Array): void {
    const { words } = this.heap;
    const rowWords = Math.min(this.usedBytes / this.count, MOST_EXPECTED_BYTES) >> 2;
    let loaded = 0;
    for (let word = 0; word < rowWords + LINE_WORDS; word += LINE_WORDS)
      for (let at = 0; at < rows.length; at++) loaded ^= words[rows[at]! + Math.min(word, rowWords)]!;
    this.loaded = loaded;
  }

  inputOf(held: number): number {
    return this.heap.words[held + FORM]! >> FORM_BITS;
  }

  flagsOf(held: number): number {
    return this.heap.words[held + FORM]! & VERBATIM;
  }

  /** Nothing unless the row is packed. */
  unpackerOf(held: number): Unpacker | undefined {
    const { heap } = this;
    if (!(heap.words[held + FORM]! & PACKED)) return undefined;
    const first = held + heap.words[held + HEAD_WORDS]!;
    return new Unpacker(heap, slice(heap, 4 * (first + 1), 4 * (first + 1) + heap.words[first]!));
  }

  /** For a row that is not packed. Its cells stay where they are. */
  cellsOf(held: number, cells: number): Value {
    const row = this.heap.spans(cells);
    const { words, bytes } = this.heap;
    const lengths = 4 * (held + words[held + HEAD_WORDS]!);
    for (let position = 0, at = lengths + cells; position < cells; position++, at++) {
      words[row + 2 * position] = at;
      at += bytes[lengths + position]!;
      words[row + 2 * position + 1] = at;
    }
    return row;
  }

  private open(cellBytes: number, input: number, form: number, keyWords: number): number {
    const size = 4 * (FIRST_KEY + keyWords) + ((cellBytes + 3) & ~3);
    if (this.top + size > this.end) this.addBlock(size);
    if (this.count === this.order.length) {
      const larger = new Int32Array(2 * this.count);
      larger.set(this.order);
      this.order = larger;
    }
    const held = this.top >> 2;
    this.top += size;
    this.usedBytes += size;
    this.order[this.count++] = held;
    this.heap.words[held + FORM] = (input << FORM_BITS) | form;
    this.heap.words[held + HEAD_WORDS] = FIRST_KEY + keyWords;
    return held;
  }

  private addBlock(needed: number): void {
    const size = Math.max(needed, this.blockBytes);
    const total = (heldBytes.get(this.heap) ?? 0) + size;
    if (total > MOST_BYTES) throw failure(tooMuchHeld());
    heldBytes.set(this.heap, total);
    this.blockBytes = Math.min(2 * this.blockBytes, BLOCK_BYTES);
    this.top = this.heap.allocate(size + SLACK);
    this.end = this.top + size;
  }
}

/** It may write three bytes too many. Returns where the copy ends. */
function copy(view: DataView, start: number, end: number, to: number): number {
  const shift = to - start;
  for (let at = start; at < end; at += 4) view.setInt32(at + shift, view.getInt32(at, true), true);
  return end + shift;
}
