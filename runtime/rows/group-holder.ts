import type { BoundInput } from "../contracts/columns.js";
import type { KeyWatch, LastStage, RowCode, RowPlan, StepStage } from "../contracts/program.js";
import { RowState } from "../contracts/row-state.js";
import { groupTooLarge, groupUnknown } from "../faults/catalogue/limits.js";
import { failure } from "../faults/error.js";
import { asFault, type Fault } from "../faults/fault.js";
import { setCell, type Value } from "../memory/heap.js";
import { toText } from "../memory/text.js";
import { type Detail, type HeldRow, Parcel, Role, type RowGroup } from "./held-rows.js";
import { passOver } from "./mapper.js";
import { Replay } from "./replay.js";

const LARGEST_GROUP = 256 * 2 ** 20;

/** Unlike setting its length, this leaves a list its room, which the next group needs again. */
function clear(list: unknown[]): void {
  while (list.length > 0) list.pop();
}

/**
 * Holds each row group back until its size and its aggregates are known, and then hands its rows on.
 * Where the rows of one input row lie in several groups, those are held together.
 */
class GroupHolder implements LastStage {
  /** The earlier stages run ahead of the steps, so they have row code and a state of their own. */
  readonly state: RowState;
  record = 0;
  private readonly plan: RowPlan;
  private readonly next: StepStage;
  private readonly replay: Replay;
  private readonly keyWatch: KeyWatch | undefined;
  private input!: BoundInput;
  private code!: RowCode;
  /** A row that is neither written, nor rejected with its group, nor seen by `fillDown` need only be counted. */
  private countsOthers = false;

  // What is held: from earlier batches, from this batch, and from the current input row.
  private earlier: (Parcel | BoundInput)[] = [];
  private readonly recent: HeldRow[] = [];
  private readonly current: HeldRow[] = [];
  private heldBytes = 0;
  private group: RowGroup | undefined;
  private firstLine = 0;
  private firstInput: string | undefined;
  private isDoomed = false;

  // What is known of the current input row.
  private hasMember = false;
  private isDuplicate = false;
  private fault: Fault | undefined;
  private claimsBefore = 0;

  constructor(plan: RowPlan, next: StepStage, keyWatch: KeyWatch | undefined) {
    this.plan = plan;
    this.next = next;
    this.keyWatch = keyWatch;
    this.replay = new Replay(plan, next);
    this.state = new RowState(next.state);
  }

  begin(input: BoundInput): RowCode {
    const { plan, state } = this;
    this.packRecent();
    if (this.group) this.earlier.push(input);
    else this.replay.begin(input);
    this.input = input;
    this.record = state.heap.region(this, 4 * input.recordSize) >> 2;
    this.code = plan.bind(state, input);
    this.replay.keys = this.code.keys;
    this.countsOthers = Boolean(plan.writesFirst) && !this.next.collectsRejects && !this.code.remember;
    const { keeps, isFirst } = this.code;
    const isFirstNoted = (row: Value, record: number): boolean => {
      this.isDuplicate = !isFirst!(row, record);
      return !this.isDuplicate;
    };
    return {
      ...this.code,
      ...(keeps && { keeps: (row, record) => this.attempt(keeps, row, record) }),
      ...(isFirst && { isFirst: (row, record) => this.attempt(isFirstNoted, row, record) }),
    };
  }

  add(row: Value, _flags: number, startsGroup: boolean): void {
    const isFirst = startsGroup || !this.group;
    if (isFirst) this.startGroup(row);
    const group = this.group!;
    group.size++;
    this.hasMember = true;
    if (isFirst) this.holdMade(Role.first, row, { group });
    else if (this.countsOthers) this.next.countFiltered();
    else this.holdMade(Role.member, row);
    if (this.code.gather) this.attempt(this.code.gather, row, this.record);
  }

  drop(row: Value): void {
    const blocker = this.isDuplicate ? this.code.keys?.blocker : undefined;
    this.isDuplicate = false;
    if (this.countsOthers) this.next.countFiltered();
    else this.holdMade(Role.filtered, row, blocker === undefined ? undefined : { blocker });
    passOver(this.state, this.code, row, this.record);
  }

  accept(row: Value, line: number): void {
    if (this.current.length === 0) this.next.accept(row, line);
    else this.holdEnd(Role.accepted, row, line, this.fault && { fault: this.fault });
    this.endInputRow();
  }

  reject(row: Value, count: number, line: number, fault: Fault): void {
    const { plan, next, input } = this;
    this.state.endRehearsal();
    if (plan.rejectsGroups && !next.collectsRejects) next.reject(row, count, line, fault, input);
    if (plan.rejectsGroups && this.code.startsGroup) throw failure(groupUnknown(fault), { input: input.header.input, line });
    this.code.keys?.release(this.claimsBefore);
    this.holdEnd(Role.rejected, row, line, { fault: this.fault ?? fault, count });
    this.endInputRow();
  }

  passOver(row: Value): void {
    if (!this.code.remember) return;
    passOver(this.state, this.code, row, this.record);
    this.holdMade(Role.passedOver, row);
    this.endInputRow();
  }

  writeRecords(): void {
    this.next.writeRecords();
  }

  flush(): void {
    this.packRecent();
    this.next.flush();
    if (this.heldBytes > LARGEST_GROUP) throw failure(groupTooLarge(), { input: this.firstInput, line: this.firstLine });
  }

  finish(): void {
    this.closeGroup();
    this.release();
  }

  /** Where an error rejects the whole group, the row goes on until its group is known. */
  private attempt(stage: (row: Value, record: number) => unknown, row: Value, record: number): boolean {
    try {
      return stage(row, record) !== false;
    } catch (error) {
      if (!this.plan.rejectsGroups || !this.next.collectsRejects) throw error;
      this.fault ??= asFault(error);
      this.state.endRehearsal();
      return true;
    }
  }

  private startGroup(row: Value): void {
    this.closeGroup();
    if (!this.hasMember) {
      this.release();
      this.firstLine = this.state.line;
      this.firstInput = this.input.header.input;
    }
    this.group = { size: 0, totals: undefined };
    if (this.keyWatch?.isOpen) this.showKey(row, this.keyWatch);
  }

  private showKey(row: Value, keyWatch: KeyWatch): void {
    const { heap, line } = this.state;
    const key = this.code.groupKey!(row, this.record).map((cell) => toText(heap, cell));
    keyWatch.note(key, { input: this.input.header.input, line });
  }

  private closeGroup(): void {
    const { group } = this;
    const { accumulators, heap } = this.state;
    this.group = undefined;
    if (!group || accumulators.length === 0) return;
    const row = heap.spans(accumulators.length);
    for (let index = 0; index < accumulators.length; index++) setCell(heap, row + 2 * index, accumulators[index]!.take());
    group.totals = { role: Role.totals, row, width: accumulators.length, line: 0, claims: 0, detail: undefined };
    this.recent.push(group.totals);
  }

  private holdMade(role: Role, row: Value, detail?: Detail): void {
    const { expansion, names } = this.input;
    this.current.push({ role, row, width: (expansion?.names ?? names).length, line: this.state.line, claims: 0, detail });
  }

  private holdEnd(role: Role, row: Value, line: number, detail: Detail | undefined): void {
    const width = this.current.at(-1)?.row === row ? 0 : Math.max(detail?.count ?? 0, this.input.names.length);
    this.current.push({ role, row, width, line, claims: this.code.keys?.count ?? 0, detail });
  }

  private endInputRow(): void {
    const { current, code } = this;
    for (let index = 0; index < current.length; index++) this.recent.push(current[index]!);
    clear(current);
    // The keys of a group that is sure to be rejected are free for the rows that follow.
    this.isDoomed ||= this.fault !== undefined;
    if (this.isDoomed) code.keys?.release();
    this.claimsBefore = code.keys?.count ?? 0;
    this.fault = undefined;
    this.hasMember = false;
    if (!code.startsGroup || !this.group) this.finish();
  }

  private packRecent(): void {
    if (this.recent.length === 0) return;
    const parcel = new Parcel(this.state.heap, this.recent);
    this.earlier.push(parcel);
    this.heldBytes += parcel.size;
    clear(this.recent);
  }

  private release(): void {
    const { recent, replay } = this;
    if (this.earlier.length > 0) this.releaseWithEarlier();
    else if (this.plan.rejectsGroups) replay.allOrNone([recent]);
    else replay.rowByRow(recent);
    replay.endGroup();
    clear(recent);
    this.heldBytes = 0;
    this.isDoomed = false;
  }

  /** For a group that began in an earlier batch. */
  private releaseWithEarlier(): void {
    const { earlier, recent, replay } = this;
    const { heap } = this.state;
    const mark = heap.top;
    const freeUnpacked = (): void => {
      this.next.writeRecords();
      heap.recycle(mark);
    };
    if (this.plan.rejectsGroups) {
      replay.allOrNone([...earlier.map((part) => (part instanceof Parcel ? part.unpack(heap) : part)), recent]);
      freeUnpacked();
    } else {
      for (const part of earlier) {
        if (part instanceof Parcel) replay.rowByRow(part.unpack(heap));
        else replay.begin(part);
        freeUnpacked();
      }
      replay.rowByRow(recent);
    }
    this.earlier = [];
  }
}

export function holdGroups(plan: RowPlan, next: StepStage, keyWatch: KeyWatch | undefined): LastStage {
  return new GroupHolder(plan, next, keyWatch);
}
