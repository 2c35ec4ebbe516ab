import type { Host, TextViews } from "../host.js";
import type { Kernels } from "../simd/kernels.js";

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

/** A stretch of memory as one string, of which cells are cheap substrings. */
export interface TextWindow {
  start: number;
  end: number;
  text: string;
}

const PAGE = 65536;
/** Word and SIMD loops overshoot, so this much follows every region. */
const SLACK = 256;
const SPAN_BYTES = 8;
const FIRST_SCRATCH = 1 << 16;
const LONG_COPY = 96;

/**
 * One run's memory. Regions are allocated for good; computed values go to a scratch region, which is recycled after each batch.
 * Whatever takes room may replace `bytes`, `words` and `view`, so read those afterwards.
 */
export class Heap {
  readonly host: Host;
  readonly kernels: Kernels | undefined;
  bytes: Uint8Array;
  words: Int32Array;
  view: DataView;
  texts: TextViews;
  /** The input bytes that the current batch's cells lie in. */
  inputStart = 0;
  inputEnd = 0;
  scratchStart = 0;
  /** Where the next computed value goes. */
  top = 0;
  readonly inputWindow: TextWindow = { start: 0, end: 0, text: "" };
  readonly scratchWindow: TextWindow = { start: 0, end: 0, text: "" };
  private scratchEnd = 0;
  private cursor = 0;
  private used = SLACK;
  private readonly held: Held[] = [];

  constructor(host: Host, kernels: Kernels | undefined) {
    const buffer = kernels?.memory.buffer ?? new ArrayBuffer(PAGE);
    this.host = host;
    this.kernels = kernels;
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
    this.view = new DataView(buffer);
    this.texts = host.textViews(buffer);
    this.moveScratch(FIRST_SCRATCH);
  }

  allocate(size: number): number {
    const address = this.used;
    this.used = (address + size + 15) & ~15;
    if (this.used + SLACK > this.bytes.length) this.grow(this.used + SLACK);
    return address;
  }

  /** A region that word and SIMD loops may write past. */
  allocatePadded(size: number): number {
    return this.allocate(size + SLACK);
  }

  /** Where a value of up to `size` bytes may be written, before `seal`. */
  reserve(size: number): number {
    if (this.top + SPAN_BYTES + size > this.scratchEnd) this.moveScratch(size);
    return this.top + SPAN_BYTES;
  }

  seal(end: number): Value {
    const { top, words } = this;
    words[top >> 2] = top + SPAN_BYTES;
    words[(top >> 2) + 1] = end;
    this.top = (end + 3) & ~3;
    return top >> 2;
  }

  /** A value made of bytes that are already there. */
  slice(start: number, end: number): Value {
    const value = this.spans(1);
    this.words[value] = start;
    this.words[value + 1] = end;
    return value;
  }

  /** Room for `count` neighbouring values. */
  spans(count: number): Value {
    this.reserve(count * SPAN_BYTES);
    const first = this.top >> 2;
    this.top += count * SPAN_BYTES;
    return first;
  }

  store(bytes: Uint8Array): Value {
    const start = this.reserve(bytes.length);
    this.bytes.set(bytes, start);
    return this.seal(start + bytes.length);
  }

  /** The value's own bytes, good until the heap next changes. */
  bytesOf(value: Value): Uint8Array {
    return this.bytes.subarray(this.words[value], this.words[value + 1]);
  }

  /** Begins a value that is built by `append` and ended by `close`. No other value may be made meanwhile. */
  open(): void {
    this.cursor = this.reserve(0);
  }

  /** Makes the open value `size` bytes longer, and returns where they go. */
  extend(size: number): number {
    if (this.cursor + size > this.scratchEnd) this.moveOpenValue(size);
    const at = this.cursor;
    this.cursor = at + size;
    return at;
  }

  append(start: number, end: number): void {
    const to = this.extend(end - start);
    if (end - start > LONG_COPY) {
      this.bytes.copyWithin(to, start, end);
      return;
    }
    const { view } = this;
    for (let from = start, at = to; from < end; from += 8, at += 8) {
      view.setInt32(at, view.getInt32(from, true), true);
      view.setInt32(at + 4, view.getInt32(from + 4, true), true);
    }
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

  hold<Holder extends Held>(holder: Holder): Holder {
    this.held.push(holder);
    return holder;
  }

  /** Frees the computed values from `mark`, an earlier `top`, but for the held ones. */
  recycle(mark = 0): void {
    const saved = this.held.map(({ value }) => (value === ABSENT ? undefined : this.bytesOf(value).slice()));
    this.top = Math.max(mark, this.scratchStart);
    this.inputWindow.start = this.inputWindow.end = this.scratchWindow.start = this.scratchWindow.end = 0;
    saved.forEach((bytes, index) => {
      if (bytes) this.held[index]!.value = this.store(bytes);
    });
  }

  /** The old region is left as it is, so this batch's values stay good. */
  private moveScratch(needed: number): void {
    const size = Math.max(2 * (this.scratchEnd - this.scratchStart), needed + FIRST_SCRATCH);
    this.top = this.scratchStart = this.allocatePadded(size);
    this.scratchEnd = this.scratchStart + size;
  }

  private moveOpenValue(more: number): void {
    const start = this.top + SPAN_BYTES;
    const length = this.cursor - start;
    this.moveScratch(length + more);
    this.bytes.copyWithin(this.top + SPAN_BYTES, start, start + length);
    this.cursor = this.top + SPAN_BYTES + length;
  }

  private grow(needed: number): void {
    const size = Math.ceil(Math.max(needed, this.bytes.length * 1.5) / PAGE) * PAGE;
    this.kernels?.memory.grow((size - this.bytes.length) / PAGE);
    const buffer = this.kernels?.memory.buffer ?? new ArrayBuffer(size);
    const bytes = new Uint8Array(buffer);
    if (!this.kernels) bytes.set(this.bytes);
    this.bytes = bytes;
    this.words = new Int32Array(buffer);
    this.view = new DataView(buffer);
    this.texts = this.host.textViews(buffer);
  }
}
