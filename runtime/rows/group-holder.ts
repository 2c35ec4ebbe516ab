import type { BoundInput } from "../contracts/columns.js";
import type { LastStage, RowCode, RowPlan } from "../contracts/program.js";
import { RowState } from "../contracts/row-state.js";
import { type Header, NO_FLAGS } from "../contracts/rows.js";
import { groupTooLarge } from "../faults/catalogue/limits.js";
import { failure } from "../faults/error.js";
import { asFault, Fault, type Place } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import { passOver } from "./mapper.js";
import { Parcel } from "./parcel.js";

const LARGEST_GROUP = 256 * 2 ** 20;

/** A row, with what the earlier stages made of it. */
interface HeldRow {
  row: Value;
  /** How many of its cells are kept, and how many of them are its own. */
  readonly width: number;
  readonly count: number;
  readonly line: number;
  readonly verdict: "first" | "member" | "filtered" | Fault;
}

/** What waits from earlier batches: rows whose cells are in a parcel, or the start of another input. */
type Waiting = { readonly rows: readonly HeldRow[]; readonly parcel: Parcel } | { readonly input: BoundInput };

/** Holds each row group back until its size is known, and then hands its rows on. */
class GroupHolder implements LastStage {
  readonly record: number;
  private readonly plan: RowPlan;
  private readonly state: RowState;
  private readonly next: LastStage;
  /** The earlier stages run ahead of the steps, so they have row code and a state of their own. */
  private readonly scout: RowState;
  private scoutCode!: RowCode;
  private header!: Header;
  private earlier: Waiting[] = [];
  private recent: HeldRow[] = [];
  private verdict: HeldRow["verdict"] = "filtered";
  private members = 0;
  private heldBytes = 0;
  private firstPlace: Place = {};

  constructor(plan: RowPlan, state: RowState, next: LastStage) {
    this.plan = plan;
    this.state = state;
    this.next = next;
    this.scout = new RowState(state);
    this.record = state.heap.allocate(4 * plan.recordSize) >> 2;
  }

  begin(input: BoundInput): RowCode {
    this.packRecent();
    this.header = input.header;
    if (this.members === 0) this.next.begin(input);
    else this.earlier.push({ input });
    this.scoutCode = this.plan.bind(this.scout, input);
    return this.scoutCode;
  }

  add(_row: Value, _flags: number, startsGroup: boolean): void {
    if (startsGroup) this.finish();
    this.verdict = startsGroup ? "first" : "member";
    this.members++;
  }

  drop(row: Value): void {
    this.verdict = "filtered";
    passOver(this.scout, this.scoutCode, row, this.record);
  }

  accept(row: Value, line: number): void {
    const { verdict, header } = this;
    if (verdict === "first") this.firstPlace = { input: header.input, line };
    this.hold({ row, width: header.names.length, count: header.names.length, line, verdict });
  }

  reject(row: Value, count: number, line: number, fault: Fault): void {
    passOver(this.scout, this.scoutCode, row, this.record);
    this.hold({ row, width: Math.max(count, this.header.names.length), count, line, verdict: fault });
  }

  writeRecords(): void {
    this.next.writeRecords();
  }

  flush(): void {
    this.packRecent();
    this.next.flush();
    if (this.heldBytes > LARGEST_GROUP) throw failure(groupTooLarge(), this.firstPlace);
  }

  /** The group is complete. */
  finish(): void {
    this.state.groupRows = this.members;
    for (const waiting of this.earlier) {
      if ("input" in waiting) this.next.begin(waiting.input);
      else this.passOnParcel(waiting.rows, waiting.parcel);
    }
    for (const held of this.recent) this.passOn(held);
    this.earlier = [];
    this.recent = [];
    this.members = 0;
    this.heldBytes = 0;
  }

  private hold(held: HeldRow): void {
    if (this.members === 0) this.passOn(held);
    else this.recent.push(held);
  }

  private packRecent(): void {
    if (this.recent.length === 0) return;
    const parcel = new Parcel(this.state.heap, this.recent);
    this.earlier.push({ rows: this.recent, parcel });
    this.heldBytes += parcel.size;
    this.recent = [];
  }

  private passOnParcel(rows: readonly HeldRow[], parcel: Parcel): void {
    const { heap } = this.state;
    const mark = heap.top;
    let row = parcel.unpack(heap);
    for (const held of rows) {
      held.row = row;
      this.passOn(held);
      row += 2 * held.width;
    }
    this.next.writeRecords();
    heap.recycle(mark);
  }

  private passOn({ row, count, line, verdict }: HeldRow): void {
    const { next } = this;
    if (verdict instanceof Fault) {
      next.reject(row, count, line, verdict);
      return;
    }
    try {
      if (verdict === "filtered") next.drop(row);
      else next.add(row, NO_FLAGS, verdict === "first");
    } catch (error) {
      next.reject(row, count, line, asFault(error));
      return;
    }
    next.accept(row, line);
  }
}

export function holdGroups(plan: RowPlan, state: RowState, next: LastStage): LastStage {
  return new GroupHolder(plan, state, next);
}
