import { ROW_WORD } from "../contracts/output.js";
import type { Bound, RowPlan } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import { withItsGroup, withItsTwin } from "../faults/catalogue/limits.js";
import { asFault, type Fault } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import { Packer, Unpacker } from "../memory/packed.js";
import { type HeldRows, type InputRow, Parcel, Role } from "./held-rows.js";
import type { Hold, HoldVisitor } from "./hold.js";
import type { Mapper } from "./mapper.js";
import type { Sieve } from "./sieve.js";

export interface ReleaseRequest {
  readonly plan: RowPlan;
  readonly sieve: Sieve;
  readonly mapper: Mapper;
  readonly hold: Hold;
}

/** Hands held rows to the steps once their groups are complete, and then writes or rejects them. */
export class Release {
  private readonly request: ReleaseRequest;
  private readonly state: RowState;
  private readonly mapper: Mapper;
  private nextGroup = 0;
  /** The first error among the rows that stand or fall together, and where its row is. */
  private failed: { readonly fault: Fault; readonly line: number; readonly bound: Bound } | undefined;
  /** The line of the last row that has failed, whose keys are free again. */
  private lastFailedLine = 0;
  /** Rows of other groups, which were dropped only as repeats of a row that has been rejected since. */
  private strays: Parcel[] = [];
  private readonly working = this.visitor((rows, held) => this.work(rows, held));
  private readonly settling = this.visitor((rows, held) => this.settle(rows, held));
  private readonly oneByOne = this.visitor((rows, held) => this.workAndSettle(rows, held));

  constructor(request: ReleaseRequest) {
    this.request = request;
    this.mapper = request.mapper;
    this.state = request.mapper.state;
  }

  /** Releases the rows before `end`, and returns those that must be judged again. */
  run(end: number): readonly Parcel[] {
    const { plan, hold } = this.request;
    const { heap, accumulators, journal, line } = this.state;
    for (const group of hold.groups)
      if (group.totals instanceof Packer) group.totals = new Unpacker(heap, group.totals).cells(accumulators.length);
    this.nextGroup = 0;
    if (this.strays.length > 0) this.strays = [];
    if (plan.rejectsGroups) {
      hold.visit(end, this.working, { changes: true });
      if (this.failed) journal.rollBack();
      else this.mapper.commit();
      hold.visit(end, this.settling, { changes: false });
    } else {
      // The keys of `distinct` are claimed again in order, so that a rejected row frees its own.
      journal.rollBack();
      hold.visit(end, this.oneByOne, { changes: false });
    }
    hold.clear(end);
    this.failed = undefined;
    this.state.line = line;
    return this.strays;
  }

  private visitor(take: (rows: HeldRows, held: InputRow) => void): HoldVisitor {
    return {
      visit: (rows, end) => {
        this.mapper.use(rows.bound);
        for (let index = rows.start; index < end; index++) {
          const held = rows.at(index);
          this.state.line = held.line;
          take(rows, held);
        }
      },
      beforeRecycling: () => this.mapper.writeRecords(),
    };
  }

  private workAndSettle(rows: HeldRows, held: InputRow): void {
    if (this.isFreedStray(rows, held)) {
      this.setAside(rows, held);
      return;
    }
    this.work(rows, held);
    this.settle(rows, held);
    this.failed = undefined;
  }

  /** Runs the steps on the rows made from one input row, in their own records. */
  private work(rows: HeldRows, held: InputRow): void {
    const { plan, sieve } = this.request;
    for (let record = held.firstRecord; record < held.endRecord; record += rows.stride) {
      if (rows.roleOf(record) === Role.first) this.startGroup();
      let fault: Fault | undefined;
      try {
        if (sieve.keys && !plan.rejectsGroups && !this.failed) this.claimAgain(rows, record);
        if (!this.failed && this.isWritten(rows.roleOf(record))) {
          this.mapper.work(record);
          continue;
        }
      } catch (error) {
        fault = asFault(error);
        this.fail(rows, held, fault);
      }
      this.mapper.passOver(record);
      if (this.failed || held.fault) this.examine(rows.roleOf(record), record, fault ?? held.fault);
    }
    if (held.fault) this.fail(rows, held, held.fault);
  }

  private examine(role: Role, record: number, fault: Fault | undefined): void {
    if (role === Role.unjudged || role >= Role.member)
      this.mapper.examine(record, fault, { isWritten: role === Role.unjudged || this.isWritten(role) });
  }

  private settle(rows: HeldRows, held: InputRow): void {
    const { mapper, failed } = this;
    const role = failed ? rows.highestRole(held) : Role.unjudged;
    const own = failed?.line === held.line && failed.bound === rows.bound ? failed.fault : held.fault;
    if (own) mapper.reject(held.row, held.count, own);
    else if (role >= Role.member) mapper.reject(held.row, held.count, withItsGroup(failed!.line));
    else if (role === Role.strayRepeat && this.request.sieve.boundary?.isKeyed) this.setAside(rows, held);
    else if (role >= Role.repeat) mapper.reject(held.row, held.count, withItsTwin(failed!.line));
    else {
      for (let record = held.firstRecord; record < held.endRecord; record += rows.stride) {
        if (this.isWritten(rows.roleOf(record))) mapper.queue(record);
        else mapper.countFiltered();
      }
      mapper.accept();
    }
  }

  private isWritten(role: Role): boolean {
    return role === Role.first || (role === Role.member && !this.request.plan.writesFirst);
  }

  private startGroup(): void {
    const { state } = this;
    const { size, totals } = this.request.hold.groups[this.nextGroup++]!;
    state.groupFirstIndex = state.index;
    state.groupRows = size;
    state.totals = totals as Value;
  }

  private fail({ bound }: HeldRows, { row, count, line }: InputRow, fault: Fault): void {
    // It ends the run, so the rejection of a row that is merely in its group must not come first.
    if (!this.mapper.collectsRejects) this.mapper.reject(row, count, fault);
    this.failed ??= { fault, line, bound };
    if (fault.code !== "group-rejected") this.lastFailedLine = line;
  }

  private claims({ bound }: HeldRows, record: number): boolean {
    return this.request.sieve.claims(bound, this.state.heap.words[record + ROW_WORD]!, record);
  }

  /** A repeat of a row that has been rejected takes its place. */
  private claimAgain(rows: HeldRows, record: number): void {
    const role = rows.roleOf(record);
    if (role < Role.repeat || !this.claims(rows, record) || role >= Role.member) return;
    if (role === Role.strayRepeat) throw withItsTwin(this.lastFailedLine);
    rows.setRole(record, Role.member);
  }

  private isFreedStray(rows: HeldRows, held: InputRow): boolean {
    const { sieve } = this.request;
    if (!sieve.keys || !sieve.boundary?.isKeyed || held.fault || rows.highestRole(held) !== Role.strayRepeat) return false;
    let isFree = false;
    for (let record = held.firstRecord; record < held.endRecord; record += rows.stride)
      isFree ||= rows.roleOf(record) >= Role.repeat && this.claims(rows, record);
    this.state.journal.rollBack();
    return isFree;
  }

  private setAside(rows: HeldRows, held: InputRow): void {
    const parcel = new Parcel(rows.bound);
    rows.pack(held, parcel);
    this.strays.push(parcel);
  }
}
