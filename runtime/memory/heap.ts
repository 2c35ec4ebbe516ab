import { concat, SHORT_TEXT } from "../base/bytes.js";
import { outOfMemory } from "../faults/catalogue/limits.js";
import { failure } from "../faults/error.js";
import { type Kernels, returnKernels } from "../simd/kernels.js";
import type { CasingKernels } from "../simd/sets.js";
import { type TextViews, TextWindow } from "./text-window.js";

/**
 * Text without a string: the index in `heap.words` of the two addresses where its UTF-8 starts and ends.
 * A row's cells are neighbours, so its third cell is `row + 4`.
 */
export type Value = number;

/** No value. It has no bytes, so it reads and is written as empty text. */
export const ABSENT: Value = 0;
export const EMPTY: Value = 2;

/** A value that outlives its batch of rows. */
export interface Held {
  value: Value;
}

/** Word and SIMD loops overshoot, so this much follows every region that they work in. */
export const SLACK = 256;
const FIRST_SCRATCH = 1 << 16;
const SPAN_BYTES = 8;
/** Addresses are signed 32-bit numbers. */
const LARGEST_HEAP = 2 ** 31 - 2 ** 20;
const PAGE_BYTES = 1 << 16;

/**
 * One run's memory. Regions are allocated for good; computed values go to a scratch region, which is recycled after each batch.
 * Whatever takes room may replace `bytes`, `words` and `view`, so read those afterwards.
 */
export class Heap {
  /** If there are any, the heap lies in their memory. */
  readonly kernels: Kernels | undefined;
  /** None until `casingKernels` has linked them. */
  casing: CasingKernels | undefined = undefined;
  bytes!: Uint8Array;
  words!: Int32Array;
  view!: DataView;
  /** Where the computed values end. */
  top = 0;
  /** Where this batch's lists start, if someone has asked for them to be told from text. */
  lists: Set<number> | undefined;
  private scratchStart = 0;
  private scratchEnd = 0;
  /** Where the open value ends so far. */
  private cursor = 0;
  private allocated = SLACK;
  private inputStart = 0;
  private inputEnd = 0;
  private texts!: TextViews;
  private readonly viewsOf: (buffer: ArrayBuffer) => TextViews;
  private readonly inputWindow = new TextWindow();
  private readonly scratchWindow = new TextWindow();
  private readonly held: Held[] = [];
  /** The starts and ends of this batch's values that were given as numbers. Text never has any. */
  private numbers: Map<number, number> | undefined;
  private readonly regions = new Map<object, { address: number; size: number }>();
  private readonly constants = new Map<string, Value>();

  constructor(viewsOf: (buffer: ArrayBuffer) => TextViews, kernels: Kernels | undefined) {
    this.kernels = kernels;
    this.viewsOf = viewsOf;
    this.use(kernels?.memory.buffer ?? new ArrayBuffer(PAGE_BYTES));
  }

  allocate(size: number): number {
    const address = this.allocated;
    if (address + size > LARGEST_HEAP) throw failure(outOfMemory());
    this.allocated = (address + size + 15) & ~15;
    if (this.allocated + SLACK > this.bytes.length) this.grow();
    return address;
  }

  /** Room that its owner asks for again with each input, and that is allocated anew only if it must grow. */
  region(owner: object, size: number): number {
    let region = this.regions.get(owner);
    if (!region || region.size < size) {
      region = { address: this.allocate(size), size };
      this.regions.set(owner, region);
    }
    return region.address;
  }

  /** A value that lasts as long as the heap. */
  constant(text: string): Value {
    let value = this.constants.get(text);
    if (value === undefined) {
      const start = this.allocate(SPAN_BYTES + 3 * text.length) + SPAN_BYTES;
      value = (start - SPAN_BYTES) >> 2;
      this.words[value] = start;
      this.words[value + 1] = start + this.write(text, start);
      this.constants.set(text, value);
    }
    return value;
  }

  /** Where a value of up to `size` bytes may be written, before `seal`. */
  reserve(size: number): number {
    if (this.top + SPAN_BYTES + size > this.scratchEnd) this.moveScratch(size);
    return this.top + SPAN_BYTES;
  }

  seal(end: number): Value {
    const value = this.top >> 2;
    this.words[value] = this.top + SPAN_BYTES;
    this.words[value + 1] = end;
    this.top = (end + 3) & ~3;
    return value;
  }

  /** Room for `count` neighbouring values. */
  spans(count: number): Value {
    return this.seal(this.reserve(count * SPAN_BYTES) + (count - 1) * SPAN_BYTES);
  }

  /** Begins a value that is built by `append` and ended by `close`. No other value may be made meanwhile. */
  open(): void {
    this.cursor = this.reserve(0);
  }

  /** Makes the open value `size` bytes longer, and returns where they go. */
  extend(size: number): number {
    if (this.cursor + size > this.scratchEnd) this.moveOpenValue(size);
    this.cursor += size;
    return this.cursor - size;
  }

  append(start: number, end: number): void {
    const shift = this.extend(end - start) - start;
    const { view } = this;
    for (let at = start; at < end; at += 4) view.setInt32(at + shift, view.getInt32(at, true), true);
  }

  appendValue(value: Value): void {
    this.append(this.words[value]!, this.words[value + 1]!);
  }

  appendByte(byte: number): void {
    const at = this.extend(1);
    this.bytes[at] = byte;
  }

  close(): Value {
    return this.seal(this.cursor);
  }

  /** A method, so that `words` is read after the value is made: making it may replace the array. */
  setWord(word: number, value: Value): void {
    this.words[word] = value;
  }

  /** Notes that a computed value's point is `.`, whatever the mapping expects of text. That holds wherever it is passed on uncopied. */
  markAsNumber(value: Value): void {
    this.numbers ??= new Map();
    this.numbers.set(this.words[value]!, this.words[value + 1]!);
  }

  /** Some of this batch's values are more than their bytes. */
  get hasMarks(): boolean {
    return this.numbers !== undefined || this.lists !== undefined;
  }

  isNumber(value: Value): boolean {
    return this.numbers !== undefined && this.numbers.get(this.words[value]!) === this.words[value + 1];
  }

  /** Has the holder's value carried over whenever the heap is recycled. */
  hold<Holder extends Held>(holder: Holder): Holder {
    this.held.push(holder);
    return holder;
  }

  /** Frees the computed values from `mark`, an earlier `top`, or else all of them. */
  recycle(mark = 0): void {
    const saved = this.held.map(({ value }) => (value === ABSENT ? undefined : bytesOf(this, value).slice()));
    const heldNumbers = this.numbers && this.held.filter(({ value }) => this.isNumber(value));
    this.top = Math.max(mark, this.scratchStart);
    for (const list of this.lists ?? []) if (mark === 0 || list >= this.top) this.lists!.delete(list);
    if (mark === 0) this.numbers = undefined;
    for (const start of this.numbers?.keys() ?? []) if (start >= this.top) this.numbers!.delete(start);
    this.inputStart = 0;
    this.inputEnd = 0;
    this.inputWindow.clear();
    this.scratchWindow.clear();
    saved.forEach((bytes, index) => {
      if (bytes) this.held[index]!.value = store(this, bytes);
    });
    for (const { value } of heldNumbers ?? []) this.markAsNumber(value);
  }

  /** Promises that the input stays as it is up to `end` until the next `recycle`, which lets `read` take a shortcut. */
  noteInput(start: number, end: number): void {
    this.inputStart ||= start;
    this.inputEnd = end;
  }

  isAscii(start: number, end: number): boolean {
    if (this.kernels) return this.kernels.isAscii(start, end - start) === 1;
    for (let at = start; at < end; at++) if (this.bytes[at]! > 0x7f) return false;
    return true;
  }

  read(start: number, end: number): string {
    const { texts } = this;
    if (start === end) return "";
    if (!this.isAscii(start, end)) return texts.utf8(start, end);
    if (start >= this.inputStart && end <= this.inputEnd) return this.inputWindow.read(texts, start, end, this.inputEnd);
    if (start >= this.scratchStart && end <= this.top) return this.scratchWindow.read(texts, start, end, this.top);
    return texts.singleByte(start, end);
  }

  /** Writes UTF-8 where there is room for it, and returns its length. */
  write(text: string, start: number): number {
    const { bytes } = this;
    if (text.length > SHORT_TEXT) return this.texts.write(text, start);
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code > 0x7f) return this.texts.write(text, start);
      bytes[start + at] = code;
    }
    return text.length;
  }

  /** Gives the memory to a later run. Nothing may use the heap afterwards. */
  release(): void {
    if (this.kernels) returnKernels(this.kernels, this.allocated + SLACK);
  }

  /** The old region is left as it is, so this batch's values stay good. */
  private moveScratch(needed: number): void {
    const size = Math.max(2 * (this.scratchEnd - this.scratchStart), needed + FIRST_SCRATCH);
    this.scratchStart = this.allocate(size + SLACK);
    this.scratchEnd = this.scratchStart + size;
    this.top = this.scratchStart;
  }

  private moveOpenValue(more: number): void {
    const start = this.top + SPAN_BYTES;
    const end = this.cursor;
    this.moveScratch(end - start + more);
    this.open();
    this.append(start, end);
  }

  private grow(): void {
    const pages = Math.ceil((Math.min(2 * this.allocated, LARGEST_HEAP + SLACK) - this.bytes.length) / PAGE_BYTES) + 1;
    this.kernels?.memory.grow(pages);
    this.use(this.kernels?.memory.buffer ?? (concat(this.bytes, new Uint8Array(pages * PAGE_BYTES)).buffer as ArrayBuffer));
  }

  private use(buffer: ArrayBuffer): void {
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.view = new DataView(buffer);
    this.texts = this.viewsOf(buffer);
  }
}

/** A value made of bytes that are already there. */
export function slice(heap: Heap, start: number, end: number): Value {
  const value = heap.spans(1);
  heap.words[value] = start;
  heap.words[value + 1] = end;
  return value;
}

export function store(heap: Heap, bytes: Uint8Array): Value {
  const start = heap.reserve(bytes.length);
  heap.bytes.set(bytes, start);
  return heap.seal(start + bytes.length);
}

/** The value's own bytes, good until the heap next changes. */
export function bytesOf(heap: Heap, value: Value): Uint8Array {
  return heap.bytes.subarray(heap.words[value], heap.words[value + 1]);
}

export function byteLength({ words }: Heap, value: Value): number {
  return words[value + 1]! - words[value]!;
}

/** A row's cell has its place, so it cannot be `ABSENT` itself. It starts and ends here instead, where no text lies. */
export const NULL_ADDRESS = 1;

export function isAbsent({ words }: Heap, value: Value): boolean {
  return value === ABSENT || words[value] === NULL_ADDRESS;
}

/** Makes one of a row's cells stand for a value. */
export function setCell({ words }: Heap, cell: Value, value: Value): void {
  words[cell] = words[value]!;
  words[cell + 1] = words[value + 1]!;
}
