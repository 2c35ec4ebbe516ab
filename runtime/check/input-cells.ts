// Making text of every cell would cost a wide file far more than mapping a few of its columns, and few ask for a good row's cells.

import { decode } from "../base/bytes.js";
import type { Heap, Value } from "../memory/heap.js";
import { rowTexts } from "../memory/text.js";
import type { GoodRow } from "../public-types.js";

/** Up to this many cells are made sooner than a property that makes them later. */
const MOST_MADE_AT_ONCE = 16;
const CHUNK_WORDS = 1 << 12;
const CHUNK_BYTES = 1 << 15;
/** A row whose cells have more than this between them is not copied in one piece. */
const MOST_SPARE_BYTES = 1 << 12;

/** A row's texts, or a function that gives them at any later time. */
export type InputCells = readonly string[] | (() => string[]);

export const textsOfCells = (cells: InputCells): readonly string[] => (typeof cells === "function" ? cells() : cells);

function unpack(bytes: Uint8Array, spans: Int32Array, first: number, count: number): string[] {
  return Array.from({ length: count }, (_, at) => decode(bytes.subarray(spans[first + 2 * at], spans[first + 2 * at + 1])));
}

/** Takes rows out of the heap. */
export class CellKeeper {
  private readonly heap: Heap;
  // Rows share these chunks, each of which lives as long as any of its rows.
  private bytes = new Uint8Array(0);
  private spans = new Int32Array(0);
  private bytesUsed = 0;
  private spansUsed = 0;

  constructor(heap: Heap) {
    this.heap = heap;
  }

  keep(row: Value, count: number): InputCells {
    const { heap } = this;
    const { words } = heap;
    let start = Infinity;
    let end = 0;
    let size = 0;
    for (let cell = row; cell < row + 2 * count; cell += 2) {
      const from = words[cell]!;
      const to = words[cell + 1]!;
      if (from === to) continue;
      if (from < start) start = from;
      if (to > end) end = to;
      size += to - from;
    }
    if (size === 0 || end - start > size + MOST_SPARE_BYTES) return rowTexts(heap, row, count);
    if (count > MOST_MADE_AT_ONCE) return this.copy(row, count, start, end);
    if (!heap.isAscii(start, end)) return rowTexts(heap, row, count);
    const text = heap.read(start, end);
    const texts = new Array<string>(count);
    for (let at = 0; at < count; at++) texts[at] = text.slice(words[row + 2 * at]! - start, words[row + 2 * at + 1]! - start);
    return texts;
  }

  private copy(row: Value, count: number, start: number, end: number): InputCells {
    if (this.bytesUsed + end - start > this.bytes.length) {
      this.bytes = new Uint8Array(Math.max(CHUNK_BYTES, end - start));
      this.bytesUsed = 0;
    }
    if (this.spansUsed + 2 * count > this.spans.length) {
      this.spans = new Int32Array(Math.max(CHUNK_WORDS, 2 * count));
      this.spansUsed = 0;
    }
    const { heap, bytes, spans, bytesUsed, spansUsed: first } = this;
    const { words } = heap;
    bytes.set(heap.bytes.subarray(start, end), bytesUsed);
    for (let word = 0; word < 2 * count; word++) spans[first + word] = words[row + word]! - start + bytesUsed;
    this.bytesUsed += end - start;
    this.spansUsed += 2 * count;
    return () => unpack(bytes, spans, first, count);
  }
}

const CELLS = /* @__PURE__ */ Symbol("cells");

/** It is the result's own, so that spreading, JSON and `postMessage` have the cells too. */
const LATE_CELLS: PropertyDescriptor = {
  enumerable: true,
  configurable: true,
  get(this: { [CELLS]: InputCells }) {
    const cells = textsOfCells(this[CELLS]);
    Reflect.set(this, CELLS, cells);
    return cells;
  },
};

export function goodRow(line: number, cells: InputCells, row: object): GoodRow<object> {
  if (typeof cells !== "function") return { ok: true, line, cells, row };
  const result = Object.defineProperty({ ok: true, line, row }, CELLS, { value: cells, writable: true });
  return Object.defineProperty(result, "cells", LATE_CELLS) as GoodRow<object>;
}
