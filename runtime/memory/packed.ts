// Values and numbers as a run of bytes outside of the heap, where they outlast their batch and take little room.

import { NO_BYTES, SHORT_TEXT } from "../base/bytes.js";
import { ABSENT, byteLength, bytesOf, type Heap, isAbsent, NULL_ADDRESS, setCell, slice, store, type Value } from "./heap.js";
import { listItems, withItems } from "./lists.js";

/** In a record, a word that has not been worked out. */
export const NOT_YET: Value = -1;

// What a packed value begins with. Text begins with its length, counted from the last of these.
const Tag = { notYet: 0, absent: 1, number: 2, list: 3, text: 4 } as const;
const FIRST_BYTES = 256;
const GROWTH = 1.5;
const LONGEST_COUNT = 8;

export class Packer {
  length = 0;
  bytes: Uint8Array = NO_BYTES;

  /** Seven bits to a byte, the lowest first. */
  count(count: number): void {
    this.makeRoom(LONGEST_COUNT);
    let rest = count;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.bytes[this.length++] = 0x80 | (rest % 0x80);
    this.bytes[this.length++] = rest;
  }

  value(heap: Heap, value: Value): void {
    if (value === NOT_YET || isAbsent(heap, value)) {
      this.count(value === NOT_YET ? Tag.notYet : Tag.absent);
      return;
    }
    if (heap.isNumber(value)) this.count(Tag.number);
    if (heap.lists?.has(heap.words[value]!)) {
      const items = listItems(heap, value);
      this.count(Tag.list);
      this.count(items.length);
      for (const item of items) this.value(heap, item);
    }
    const length = byteLength(heap, value);
    this.count(Tag.text + length);
    this.makeRoom(length);
    const [source, start] = [heap.bytes, heap.words[value]!];
    if (length > SHORT_TEXT) this.bytes.set(bytesOf(heap, value), this.length);
    else for (let at = 0; at < length; at++) this.bytes[this.length + at] = source[start + at]!;
    this.length += length;
  }

  /** Neighbouring values, such as a row's cells. */
  cells(heap: Heap, row: Value, count: number): void {
    for (let cell = row; cell < row + 2 * count; cell += 2) this.value(heap, cell);
  }

  private makeRoom(more: number): void {
    if (this.length + more <= this.bytes.length) return;
    const larger = new Uint8Array(Math.ceil(GROWTH * (this.length + more)) + FIRST_BYTES);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/** Brings the bytes back into the heap, and gives what was packed in the same order. */
export class Unpacker {
  private readonly heap: Heap;
  private readonly start: number;
  private readonly end: number;
  private at: number;

  /** The bytes may be in the heap already. */
  constructor(heap: Heap, packed: Packer | Value) {
    const stored = packed instanceof Packer ? store(heap, packed.bytes.subarray(0, packed.length)) : packed;
    this.heap = heap;
    this.start = heap.words[stored]!;
    this.at = this.start;
    this.end = heap.words[stored + 1]!;
  }

  /** What the packer's length was when it packed the next thing. */
  get offset(): number {
    return this.at - this.start;
  }

  get hasMore(): boolean {
    return this.at < this.end;
  }

  count(): number {
    const { bytes } = this.heap;
    let count = 0;
    for (let weight = 1; ; weight *= 0x80) {
      const byte = bytes[this.at++]!;
      count += (byte & 0x7f) * weight;
      if (byte < 0x80) return count;
    }
  }

  value(): Value {
    const { heap } = this;
    const tag = this.count();
    if (tag <= Tag.absent) return tag === Tag.absent ? ABSENT : NOT_YET;
    if (tag >= Tag.text) {
      this.at += tag - Tag.text;
      return slice(heap, this.at - (tag - Tag.text), this.at);
    }
    const items = tag === Tag.list ? Array.from({ length: this.count() }, () => this.value()) : undefined;
    const value = this.value();
    if (!items) heap.markAsNumber(value);
    return items ? withItems(heap, value, items) : value;
  }

  cells(count: number): Value {
    const { heap } = this;
    const row = heap.spans(count);
    for (let cell = row; cell < row + 2 * count; cell += 2) {
      const value = this.value();
      if (value === ABSENT) heap.words.fill(NULL_ADDRESS, cell, cell + 2);
      else setCell(heap, cell, value);
    }
    return row;
  }
}
