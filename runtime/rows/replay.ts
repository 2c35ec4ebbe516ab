import type { BoundInput } from "../contracts/columns.js";
import type { RowPlan, StepStage } from "../contracts/program.js";
import type { Claims } from "../contracts/row-state.js";
import { NO_FLAGS } from "../contracts/rows.js";
import { withItsGroup, withItsTwin } from "../faults/catalogue/limits.js";
import { asFault, type Fault } from "../faults/fault.js";
import { ABSENT } from "../memory/heap.js";
import { type HeldRow, Role, type RowGroup } from "./held-rows.js";

/** What was held back, in order: rows, and the starts of further inputs. */
export type HeldPart = readonly HeldRow[] | BoundInput;

/** An input row, and what became of the rows that were made from it. */
interface InputRow {
  readonly end: HeldRow;
  readonly input: BoundInput;
  readonly made: readonly HeldRow[];
}

const isEnd = ({ role }: HeldRow): boolean => role >= Role.accepted;

function* inputRows(parts: readonly HeldPart[], firstInput: BoundInput): Generator<InputRow> {
  let input = firstInput;
  let made: HeldRow[] = [];
  for (const part of parts) {
    if ("header" in part) input = part;
    else
      for (const held of part) {
        if (isEnd(held)) {
          yield { end: held, input, made };
          made = [];
        } else if (held.role <= Role.filtered) made.push(held);
      }
  }
}

/** Hands held rows to the steps, once their groups are complete. */
export class Replay {
  /** The keys of `distinct`. A row's claims are settled when the row is. */
  keys: Claims | undefined;
  private readonly plan: RowPlan;
  private readonly next: StepStage;
  private input!: BoundInput;
  private settledClaims = 0;
  private readonly lostClaims = new Set<number>();
  /** The first error since an input row was last settled. */
  private failed: { readonly fault: Fault; readonly line: number; readonly input: BoundInput } | undefined;

  constructor(plan: RowPlan, next: StepStage) {
    this.plan = plan;
    this.next = next;
  }

  begin(input: BoundInput): void {
    this.input = input;
    this.next.begin(input);
  }

  /** Each input row is written or rejected on its own. */
  rowByRow(rows: readonly HeldRow[]): void {
    for (const held of rows) {
      if (isEnd(held)) {
        this.settle(held, this.input, this.failed?.fault ?? held.detail?.fault);
        this.failed = undefined;
      } else {
        const blocker = held.detail?.blocker;
        if (blocker !== undefined && this.lostClaims.has(blocker)) this.fail(held, withItsTwin());
        this.run(held);
      }
    }
  }

  /** No row that follows was filtered because of those so far. */
  endGroup(): void {
    if (this.lostClaims.size > 0) this.lostClaims.clear();
  }

  /** All are written, or all are rejected. */
  allOrNone(parts: readonly HeldPart[]): void {
    const firstInput = this.input;
    for (const part of parts) {
      if ("header" in part) this.begin(part);
      else
        for (const held of part) {
          if (!isEnd(held)) this.run(held);
          else if (held.detail?.fault) this.fail(held, held.detail.fault);
        }
    }
    if (this.failed) this.rejectAll(parts, firstInput);
    else for (const part of parts) if (!("header" in part)) for (const held of part) if (isEnd(held)) this.settle(held, this.input);
    this.failed = undefined;
  }

  /** Rows that were filtered for a reason of their own stay filtered. */
  private rejectAll(parts: readonly HeldPart[], firstInput: BoundInput): void {
    const failed = this.failed!;
    const filtered: InputRow[] = [];
    for (const row of inputRows(parts, firstInput)) {
      const { end, input, made } = row;
      const own = end.line === failed.line && input === failed.input ? failed.fault : end.detail?.fault;
      if (own) this.settle(end, input, own);
      else if (made.some(({ role }) => role !== Role.filtered)) this.settle(end, input, withItsGroup(failed.line));
      else if (made.some(({ detail }) => detail?.blocker !== undefined)) this.settle(end, input, withItsTwin());
      else filtered.push(row);
    }
    for (const { end, made } of filtered) {
      for (const _ of made) this.next.countFiltered();
      this.next.accept(end.row, end.line);
    }
  }

  private run(held: HeldRow): void {
    const { next } = this;
    const { role, row } = held;
    if (role === Role.totals) return;
    if (role === Role.first) this.startGroup(held.detail!.group!);
    next.state.line = held.line;
    try {
      if (this.failed || role === Role.passedOver) next.passOver(row);
      else if (role === Role.filtered || (role === Role.member && this.plan.writesFirst)) next.drop(row);
      else next.add(row, NO_FLAGS, role === Role.first);
    } catch (error) {
      this.fail(held, asFault(error));
      next.passOver(row);
    }
  }

  private startGroup({ size, totals }: RowGroup): void {
    const { state } = this.next;
    state.groupFirstIndex = state.index;
    state.groupRows = size;
    state.totals = totals?.row ?? ABSENT;
  }

  private fail({ row, width, line }: HeldRow, fault: Fault): void {
    // It ends the run, so the rejection of a row that is merely in its group must not come first.
    if (!this.next.collectsRejects) this.next.reject(row, width, line, fault);
    this.failed ??= { fault, line, input: this.input };
  }

  private settle({ row, line, claims, detail }: HeldRow, input: BoundInput, fault?: Fault): void {
    if (fault) {
      for (let claim = this.settledClaims; claim < claims; claim++) this.lostClaims.add(claim);
      this.keys?.release(this.settledClaims, claims);
      this.next.reject(row, detail?.count ?? input.names.length, line, fault, input);
    } else this.next.accept(row, line);
    this.keys?.commit(claims);
    this.settledClaims = claims;
  }
}
