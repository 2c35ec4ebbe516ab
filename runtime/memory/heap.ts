import { concat, decode, ENCODER } from "../bytes.js";
import type { Host } from "../host.js";
import type { Kernels } from "../simd/kernels.js";

/**
 * Text without a string: the index in `heap.words` of the two addresses where its UTF-8 starts and ends.
 * A row's cells are neighbours, so its third cell is `row + 4`.
 */
export type Value = number;

/** No value. It has no bytes, so it reads and is written as empty text. */
export const ABSENT: Value = 0;
export const EMPTY: Value = 2;

/** Word and SIMD loops overshoot, so this much follows every region that they work in. */
export const SLACK = 256;
const FIRST_SCRATCH = 1 << 16;
const SPAN_BYTES = 8;

/**
 * One run's memory. Regions are allocated for good; computed values go to a scratch region, which is recycled after each batch.
 * Whatever takes room may replace `bytes`, `words` and `view`, so read those afterwards.
 */
export interface Heap {
  readonly host: Host;
  readonly kernels?: Kernels | undefined;
  bytes: Uint8Array;
  words: Int32Array;
  view: DataView;
  /** The computed values lie from `base` to `top`. */
  base: number;
  top: number;
  /** The input that has been scanned since the last `recycle`, if the fast paths note it. */
  inputStart?: number;
  inputEnd?: number;
  read(start: number, end: number): string;
  /** Writes UTF-8 where there is room for it, and returns its length. */
  write(text: string, start: number): number;
  allocate(size: number): number;
  /** Where a value of up to `size` bytes may be written, before `seal`. */
  reserve(size: number): number;
  seal(end: number): Value;
  /** Room for `count` neighbouring values. */
  spans(count: number): Value;
  /** Begins a value that is built by `append` and ended by `close`. No other value may be made meanwhile. */
  open(): void;
  /** Makes the open value `size` bytes longer, and returns where they go. */
  extend(size: number): number;
  append(start: number, end: number): void;
  appendValue(value: Value): void;
  appendByte(byte: number): void;
  close(): Value;
  /** Frees the computed values from `mark`, an earlier `top`. */
  recycle(mark?: number): void;
}

/** A buffer that begins with these bytes, and has at least `more`. */
export const enlargeByCopy = (bytes: Uint8Array, more: number): ArrayBuffer =>
  concat(bytes, new Uint8Array(more)).buffer as ArrayBuffer;

export const createHeap = (host: Host, buffer = new ArrayBuffer(FIRST_SCRATCH), enlarge = enlargeByCopy): Heap => {
  let used = SLACK;
  let scratchEnd = 0;
  let cursor = 0;

  const viewsOf = (memory: ArrayBuffer): Pick<Heap, "bytes" | "words" | "view"> => ({
    bytes: new Uint8Array(memory),
    words: new Int32Array(memory),
    view: new DataView(memory),
  });

  /** The old region is left as it is, so this batch's values stay good. */
  const moveScratch = (needed: number): void => {
    const size = Math.max(2 * (scratchEnd - heap.base), needed + FIRST_SCRATCH);
    heap.top = heap.base = heap.allocate(size + SLACK);
    scratchEnd = heap.base + size;
  };

  const heap: Heap = {
    host,
    base: 0,
    top: 0,
    read: (start, end) => decode(heap.bytes.subarray(start, end)),
    write: (text, start) => ENCODER.encodeInto(text, heap.bytes.subarray(start)).written,
    allocate(size) {
      const address = used;
      used = (address + size + 15) & ~15;
      if (used + SLACK > heap.bytes.length) Object.assign(heap, viewsOf(enlarge(heap.bytes, used)));
      return address;
    },
    reserve(size) {
      if (heap.top + SPAN_BYTES + size > scratchEnd) moveScratch(size);
      return heap.top + SPAN_BYTES;
    },
    seal(end) {
      const value = heap.top >> 2;
      heap.words[value] = heap.top + SPAN_BYTES;
      heap.words[value + 1] = end;
      heap.top = (end + 3) & ~3;
      return value;
    },
    spans: (count) => heap.seal(heap.reserve(count * SPAN_BYTES) + (count - 1) * SPAN_BYTES),
    open() {
      cursor = heap.reserve(0);
    },
    extend(size) {
      if (cursor + size > scratchEnd) {
        const start = heap.top + SPAN_BYTES;
        const end = cursor;
        moveScratch(end - start + size);
        heap.open();
        heap.append(start, end);
      }
      cursor += size;
      return cursor - size;
    },
    append(start, end) {
      const shift = heap.extend(end - start) - start;
      const { view } = heap;
      for (let at = start; at < end; at += 4) view.setInt32(at + shift, view.getInt32(at, true), true);
    },
    appendValue: (value) => heap.append(heap.words[value]!, heap.words[value + 1]!),
    appendByte(byte) {
      const at = heap.extend(1);
      heap.bytes[at] = byte;
    },
    close: () => heap.seal(cursor),
    recycle(mark = 0) {
      heap.top = Math.max(mark, heap.base);
    },
    ...viewsOf(buffer),
  };
  return heap;
};

/** A value made of bytes that are already there. */
export const slice = (heap: Heap, start: number, end: number): Value => {
  const value = heap.spans(1);
  heap.words[value] = start;
  heap.words[value + 1] = end;
  return value;
};

export const store = (heap: Heap, bytes: Uint8Array): Value => {
  const start = heap.reserve(bytes.length);
  heap.bytes.set(bytes, start);
  return heap.seal(start + bytes.length);
};

/** The value's own bytes, good until the heap next changes. */
export const bytesOf = (heap: Heap, value: Value): Uint8Array => heap.bytes.subarray(heap.words[value], heap.words[value + 1]);
