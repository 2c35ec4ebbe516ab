import type { RowState } from "../contracts/row-state.js";
import { groupTooLarge } from "../faults/catalogue/limits.js";
import { failure } from "../faults/error.js";
import type { Place } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import { Packer } from "../memory/packed.js";
import { HeldRows, Parcel } from "./held-rows.js";

const LARGEST_GROUP = 256 * 2 ** 20;

/** What is known of a row group once it is complete. */
export interface RowGroup {
  size: number;
  /** Its aggregates, as neighbouring values. */
  totals: Value | Packer;
}

/**
 * The rows that wait for their group to end: those of this batch in the heap, and earlier ones in parcels.
 * Where the rows made from one input row lie in several groups, those wait together.
 */
export class Hold {
  readonly recent: HeldRows;
  parcels: Parcel[] = [];
  /** The last one is open, until the rows are released. */
  groups: RowGroup[] = [];
  /** Where the first group begins. */
  place: Place = {};
  private readonly state: RowState;
  private readonly unpacked: HeldRows;
  private readonly isLimited: boolean;
  private bytes = 0;

  /** Where `sort` or `groupBy` has held the rows before, their limit is the only one. */
  constructor(state: RowState, { isLimited }: { readonly isLimited: boolean }) {
    this.state = state;
    this.isLimited = isLimited;
    this.recent = new HeldRows(state);
    this.unpacked = new HeldRows(state);
  }

  /** Moves everything out of the heap, which is about to be recycled or to take another input's rows. */
  pack(): void {
    const { recent, groups } = this;
    const { heap, accumulators } = this.state;
    for (let index = recent.start; index < recent.end; index++) this.bytes += this.packRow(recent, index, this.parcels);
    recent.clear();
    for (let index = groups.length - 2; index >= 0; index--) {
      const { totals } = groups[index]!;
      if (totals instanceof Packer) break;
      const packer = new Packer();
      packer.cells(heap, totals, accumulators.length);
      groups[index]!.totals = packer;
    }
    if (this.isLimited && this.bytes > LARGEST_GROUP) throw failure(groupTooLarge(), this.place);
  }

  /**
   * Shows the rows before `end` to `visit`, a parcel at a time so that a large group never fills the heap.
   * `beforeRecycling` must be done with each parcel's values. If the records change and are needed again, they are packed anew.
   */
  visit(end: number, visitor: HoldVisitor, { changes }: { readonly changes: boolean }): void {
    const { unpacked, recent } = this;
    const { heap } = this.state;
    const mark = heap.top;
    const parcels = this.parcels;
    if (parcels.length > 0) this.parcels = [];
    for (let parcel = parcels.shift(); parcel; parcel = parcels.shift()) {
      unpacked.clear(parcel.bound);
      unpacked.unpack(parcel);
      visitor.visit(unpacked, unpacked.end);
      for (let index = 0; changes && index < unpacked.end; index++) this.packRow(unpacked, index, this.parcels);
      visitor.beforeRecycling();
      heap.recycle(mark);
    }
    if (recent.start < end) visitor.visit(recent, end);
  }

  /** Forgets the rows before `end`, and their groups. */
  clear(end: number): void {
    this.recent.start = end;
    this.bytes = 0;
    while (this.groups.length > 0) this.groups.pop();
  }

  private packRow(rows: HeldRows, index: number, parcels: Parcel[]): number {
    if (!parcels.at(-1)?.takesMoreOf(rows.bound)) parcels.push(new Parcel(rows.bound));
    return rows.pack(rows.at(index), parcels.at(-1)!);
  }
}

export interface HoldVisitor {
  /** Takes the rows from their start up to `end`. */
  visit(rows: HeldRows, end: number): void;
  beforeRecycling(): void;
}
