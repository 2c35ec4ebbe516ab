import type { Fault } from "../faults/fault.js";
import { byteLength, bytesOf, type Heap, store, type Value } from "../memory/heap.js";

/** What the earlier stages made of a row. The last two are an input row's end, after the rows that were made from it. */
export const Role = { first: 0, member: 1, filtered: 2, passedOver: 3, totals: 4, accepted: 5, rejected: 6 } as const;
export type Role = (typeof Role)[keyof typeof Role];

export interface RowGroup {
  size: number;
  /** Its aggregates, once it is complete. */
  totals: HeldRow | undefined;
}

export interface HeldRow {
  readonly role: Role;
  row: Value;
  /** How many of its cells are kept. None means that they are those of the row before. */
  readonly width: number;
  readonly line: number;
  /** For an input row's end: how many claims of `distinct` there had been by then. */
  readonly claims: number;
  readonly detail: Detail | undefined;
}

/** What few rows have. */
export interface Detail {
  readonly group?: RowGroup;
  readonly fault?: Fault;
  /** How many of a malformed row's cells are its own. */
  readonly count?: number;
  /** The pending claim for which `distinct` filtered the row. */
  readonly blocker?: number;
}

const NUMBERS_PER_ROW = 4;

/** Held rows, moved out of the heap so that they outlast their batch, and packed so that a large group takes little room. */
export class Parcel {
  private readonly bytes: Uint8Array;
  private readonly lengths: Int32Array;
  private readonly numbers: Float64Array;
  /** Which cells were given as numbers, in records. */
  private readonly numberCells: number[] = [];
  /** Others refer to these, so they stay the same objects. */
  private readonly kept = new Map<number, HeldRow>();

  constructor(heap: Heap, rows: readonly HeldRow[]) {
    const lengths: number[] = [];
    this.numbers = new Float64Array(NUMBERS_PER_ROW * rows.length);
    heap.open();
    for (const [index, held] of rows.entries()) {
      const { role, row, width, line, claims, detail } = held;
      this.numbers.set([role, width, line, claims], NUMBERS_PER_ROW * index);
      if (detail || role === Role.totals) this.kept.set(index, held);
      for (let cell = row; cell < row + 2 * width; cell += 2) {
        if (heap.isNumber(cell)) this.numberCells.push(lengths.length);
        heap.appendValue(cell);
        lengths.push(byteLength(heap, cell));
      }
    }
    this.bytes = bytesOf(heap, heap.close()).slice();
    this.lengths = Int32Array.from(lengths);
  }

  get rowCount(): number {
    return this.numbers.length / NUMBERS_PER_ROW;
  }

  /** A cell counts for a byte more than its text, as it did in the input. */
  get size(): number {
    return this.bytes.length + this.lengths.length;
  }

  unpack(heap: Heap): HeldRow[] {
    const stored = store(heap, this.bytes);
    const firstCell = heap.spans(this.lengths.length);
    let address = heap.words[stored]!;
    this.lengths.forEach((length, index) => {
      heap.words[firstCell + 2 * index] = address;
      address += length;
      heap.words[firstCell + 2 * index + 1] = address;
    });
    for (const index of this.numberCells) heap.markAsNumber(firstCell + 2 * index);
    let row = firstCell;
    let nextRow = firstCell;
    return Array.from({ length: this.rowCount }, (_, index) => {
      const [role, width = 0, line = 0, claims = 0] = this.numbers.subarray(NUMBERS_PER_ROW * index);
      if (width > 0) row = nextRow;
      nextRow += 2 * width;
      return Object.assign(this.kept.get(index) ?? { role: role as Role, width, line, claims, detail: undefined }, { row });
    });
  }
}
