import { ROW_WORD } from "../contracts/output.js";
import type { Bound, KeyWatch, RowPlan, RowStages, RowsRequest } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import { type Header, NO_FLAGS } from "../contracts/rows.js";
import { groupUnknown } from "../faults/catalogue/limits.js";
import { failure } from "../faults/error.js";
import { asFault, type Fault } from "../faults/fault.js";
import { ABSENT, setCell, type Value } from "../memory/heap.js";
import { keyTexts } from "../values/lookup-table.js";
import { type InputRow, Parcel, Role } from "./held-rows.js";
import { Hold } from "./hold.js";
import { Mapper } from "./mapper.js";
import { Release } from "./release.js";
import { Sieve } from "./sieve.js";

/** Rows that are judged again could be set aside again and again. So many of them end the group that they wait for. */
const MOST_STRAYS_AGAIN = 100;

/**
 * Stands in for the pipeline where a row needs its group's size or aggregates. It leads each row as far as its group, and holds it
 * until a row of the next group comes.
 */
export class GroupHolder implements RowStages {
  protected bound!: Bound;
  private readonly plan: RowPlan;
  protected readonly keyWatch: KeyWatch | undefined;
  protected readonly state: RowState;
  private readonly sieve: Sieve;
  protected readonly mapper: Mapper;
  private readonly hold: Hold;
  private readonly release: Release;
  /** The claims of `distinct` from this one on are those of held rows. */
  private firstHeldClaim = 0;
  /** Input rows that are to be judged again, the next one last. */
  private readonly again: Parcel[] = [];
  private heldStrays = 0;

  constructor(request: RowsRequest) {
    const [plan, sieve, mapper] = [request.program.rows, new Sieve(request, { holdsRows: true }), new Mapper(request)];
    this.plan = plan;
    this.keyWatch = request.keyWatch;
    this.sieve = sieve;
    this.mapper = mapper;
    this.state = mapper.state;
    this.hold = new Hold(this.state, { isLimited: !plan.reorders });
    this.release = new Release({ plan, sieve, mapper, hold: this.hold });
  }

  begin(header: Header): void {
    this.bound = this.sieve.bind(header);
    this.mapper.begin(this.bound, { isAhead: this.hold.groups.length > 0 });
    this.holdRowsOf(this.bound);
  }

  resume(header: Header): void {
    this.bound = this.sieve.boundTo(header);
    this.holdRowsOf(this.bound);
  }

  row(row: Value, line: number, flags: number): void {
    this.take(row, this.bound.input.names.length, line, flags, undefined);
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    this.take(row, count, line, NO_FLAGS, fault);
  }

  startsGroup(row: Value, line: number): boolean | undefined {
    return this.sieve.startsGroup(this.bound, row, line);
  }

  writeRecords(): void {
    this.mapper.writeRecords();
  }

  flush(): void {
    if (this.bound) this.hold.pack();
    this.mapper.flush();
  }

  finish(): void {
    while (this.hold.groups.length > 0) {
      this.releaseBefore(this.hold.recent.end);
      this.judgeAgain();
    }
  }

  private take(row: Value, count: number, line: number, flags: number, fault: Fault | undefined): void {
    const { bound, sieve } = this;
    const { recent } = this.hold;
    const made = bound.expand?.(row);
    const held = recent.add(row, count, line, fault, made?.length ?? 1);
    this.state.line = line;
    for (let record = held.firstRecord, index = 0; record < held.endRecord; record += recent.stride, index++) {
      sieve.open(bound, record, made ? made[index]! : row, made ? NO_FLAGS : flags);
      recent.setRole(record, Role.unjudged);
    }
    this.placeLast();
    if (this.again.length > 0) this.judgeAgain();
  }

  /** Puts the last input row into its group, after releasing the one before if it starts another. */
  private placeLast(): void {
    const { hold } = this;
    const { recent } = hold;
    const held = recent.at(recent.end - 1);
    if (held.fault) this.refuse(held, held.firstRecord);
    else if (!this.place(held)) {
      this.releaseBefore(recent.end - 1);
      if (recent.start === recent.end) return;
      this.place(held);
    }
    if (!this.sieve.boundary || hold.groups.length === 0) this.releaseBefore(recent.end);
    else if (!this.mustWait(held)) {
      this.mapper.count(0, (held.endRecord - held.firstRecord) / recent.stride);
      recent.removeLast();
    }
  }

  /** Leads the rows made from one input row into their groups. If the first of them starts one, it does nothing and returns false. */
  private place(held: InputRow): boolean {
    const { journal } = this.state;
    const { recent, groups } = this.hold;
    const mark = journal.mark();
    let hasMember = false;
    let record = held.firstRecord;
    try {
      for (; record < held.endRecord; record += recent.stride) {
        const role = this.judge(held, record, hasMember);
        if (role === Role.first && !hasMember && groups.length > 0) {
          journal.rollBack(mark);
          held.fault = undefined;
          return false;
        }
        recent.setRole(record, role);
        if (role >= Role.member) this.join(held, record, role);
        hasMember ||= role >= Role.member;
      }
    } catch (error) {
      held.fault ??= asFault(error);
      journal.rollBack(mark);
      this.refuse(held, record);
    }
    return true;
  }

  private judge(held: InputRow, record: number, followsMember: boolean): Role {
    const { sieve } = this;
    const { bound } = this.hold.recent;
    const row = this.state.heap.words[record + ROW_WORD]!;
    try {
      if (bound.code.keeps && !bound.code.keeps(row, record)) return Role.filtered;
      if (!sieve.claims(bound, row, record))
        return sieve.keys!.holder < this.firstHeldClaim ? Role.filtered : this.repeatRole(row, record);
    } catch (error) {
      this.failWithGroup(held, error);
    }
    const starts = sieve.boundary ? sieve.boundary.starts(bound.code.groupKey!(row, record)) : !followsMember;
    return starts || this.hold.groups.length === 0 ? Role.first : Role.member;
  }

  /** A repeat's own group matters only if the row that it repeats is rejected, so a bad key is no error yet. */
  private repeatRole(row: Value, record: number): Role {
    try {
      if (!this.sieve.boundary?.starts(this.hold.recent.bound.code.groupKey!(row, record))) return Role.repeat;
    } catch (error) {
      asFault(error);
    }
    this.heldStrays++;
    return Role.strayRepeat;
  }

  private join(held: InputRow, record: number, role: Role): void {
    const { code } = this.hold.recent.bound;
    const row = this.state.heap.words[record + ROW_WORD]!;
    const key = code.groupKey?.(row, record) ?? ABSENT;
    this.sieve.boundary?.note(key);
    if (role === Role.first) this.startGroup(key);
    this.hold.groups.at(-1)!.size++;
    try {
      code.gather?.(row, record);
    } catch (error) {
      this.failWithGroup(held, error);
    }
  }

  /** Where an error rejects the whole group, the row goes on until its group is known. */
  private failWithGroup(held: InputRow, error: unknown): void {
    if (!this.plan.rejectsGroups || !this.mapper.collectsRejects) throw error;
    held.fault ??= asFault(error);
  }

  /** For an input row that has failed at this record, before it had a group. */
  private refuse({ row, count, line, fault, endRecord }: InputRow, failed: number): void {
    const { sieve, mapper } = this;
    const { bound, stride } = this.hold.recent;
    if (this.plan.rejectsGroups) {
      if (!mapper.collectsRejects) mapper.reject(row, count, fault!, bound);
      if (sieve.boundary) throw failure(groupUnknown(fault!), { input: bound.input.header.input, line });
    }
    for (let record = failed; record < endRecord; record += stride) sieve.lose(bound, record);
    sieve.loseLongRow(bound, row, count);
  }

  /** A row that can be neither written nor rejected, and that no `fillDown` is still to see, need only be counted. */
  private mustWait(held: InputRow): boolean {
    const { recent } = this.hold;
    const role = recent.highestRole(held);
    if (held.fault || role === Role.first || recent.bound.code.passOver) return true;
    return (role === Role.member && !this.plan.writesFirst) || (role >= Role.repeat && this.mapper.collectsRejects);
  }

  private startGroup(key: Value): void {
    const { hold, state, keyWatch } = this;
    const place = { input: hold.recent.bound.input.header.input, line: state.line };
    if (hold.groups.length === 0) hold.place = place;
    else this.closeGroup();
    hold.groups.push({ size: 0, totals: ABSENT });
    if (keyWatch?.isOpen) keyWatch.note(keyTexts(state.heap, key), place);
  }

  private closeGroup(): void {
    const { accumulators, heap } = this.state;
    const group = this.hold.groups.at(-1);
    if (!group || accumulators.length === 0) return;
    const totals = heap.spans(accumulators.length);
    for (let index = 0; index < accumulators.length; index++) setCell(heap, totals + 2 * index, accumulators[index]!.take());
    group.totals = totals;
  }

  /** If rows must be judged again, those after `end` wait their turn behind them. */
  private releaseBefore(end: number): void {
    const { recent } = this.hold;
    this.closeGroup();
    const strays = this.release.run(end);
    this.firstHeldClaim = this.sieve.keys?.count ?? 0;
    this.heldStrays = 0;
    if (strays.length === 0) return;
    if (end < recent.end) {
      this.again.push(new Parcel(recent.bound));
      recent.pack(recent.at(end), this.again.at(-1)!);
      recent.removeLast();
    }
    for (let index = strays.length - 1; index >= 0; index--) this.again.push(strays[index]!);
  }

  private judgeAgain(): void {
    const { recent } = this.hold;
    while (this.again.length > 0) {
      if (this.heldStrays > MOST_STRAYS_AGAIN) this.releaseBefore(recent.end);
      const parcel = this.again.pop()!;
      this.holdRowsOf(parcel.bound);
      recent.unpack(parcel);
      const held = recent.at(recent.end - 1);
      for (let record = held.firstRecord; record < held.endRecord; record += recent.stride) recent.setRole(record, Role.unjudged);
      this.state.line = held.line;
      this.placeLast();
    }
    this.holdRowsOf(this.bound);
  }

  private holdRowsOf(bound: Bound): void {
    const { hold } = this;
    if (hold.recent.bound === bound) return;
    if (hold.recent.bound) hold.pack();
    hold.recent.clear(bound);
  }
}

export function holdGroups(request: RowsRequest): RowStages {
  return new GroupHolder(request);
}
