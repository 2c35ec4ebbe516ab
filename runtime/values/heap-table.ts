import { LF } from "../base/bytes.js";
import { type Heap, SLACK, type Value } from "../memory/heap.js";
import { TABLES_HEX } from "../simd/batch-tables.built.js";
import { linkKernels } from "../simd/link.js";
import { countEntries, MISS } from "./lookup-table.js";

/** The exports of simd/assembly/batch/tables.ts. */
export interface TableKernels {
  addEntries(index: number, start: number, end: number, room: number): void;
  findOne(index: number, key: Value, top: number, missing: Value): Value;
  findAll(task: number, out: number, keys: number, index: number, missing: Value, skipsBlank: boolean): void;
  cellsOfRows(task: number, out: number, rows: number, position: number): void;
}

export const tableKernels = (heap: Heap): TableKernels => linkKernels(heap.kernels!, TABLES_HEX);

const INDEX_BYTES = 16;
const SLOT_BYTES = 8;
const SLOTS_PER_ENTRY = 2;
const WAITING_BYTES = 32 * SLOT_BYTES;
const MOST_BYTES_PER_CHARACTER = 3;

/** A table's text in one run's heap, where kernels index and search it. A value is found without being copied. */
export class HeapTable {
  readonly kernels: TableKernels;
  readonly index: number;
  private readonly heap: Heap;

  constructor(heap: Heap, blocks: readonly string[]) {
    this.heap = heap;
    this.kernels = tableKernels(heap);
    const slotsBytes = SLOT_BYTES * (8 + SLOTS_PER_ENTRY * countEntries(blocks));
    // Room that is never written costs only address space.
    const textBytes = blocks.reduce((size, block) => size + MOST_BYTES_PER_CHARACTER * block.length + 1, SLACK);
    this.index = heap.allocate(INDEX_BYTES + slotsBytes + WAITING_BYTES + textBytes);
    const slots = this.index + INDEX_BYTES;
    const slotsEnd = slots + slotsBytes;
    // A fresh page that is read before it is written costs the system two faults, so all are written first.
    heap.bytes.fill(0, slots, slotsEnd);
    heap.words.set([slots, slotsEnd], this.index >> 2);
    let start = slotsEnd + WAITING_BYTES;
    for (const block of blocks) {
      const end = start + heap.write(block, start) + 1;
      heap.bytes[end - 1] = LF;
      this.kernels.addEntries(this.index, start, end, slotsEnd);
      start = end;
    }
  }

  find(key: Value): Value {
    return this.kernels.findOne(this.index, key, 4 * this.heap.spans(1), MISS);
  }
}
