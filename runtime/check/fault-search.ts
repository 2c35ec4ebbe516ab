import { ranksOf } from "../bind/layout.js";
import { isOfReading, originOf, type Reads, readsOf } from "../bind/origins.js";
import type { BoundInput, Step, Trait } from "../contracts/columns.js";
import { Due } from "../contracts/debts.js";
import { DEBTS_WORD, ROW_WORD } from "../contracts/output.js";
import type { LostRecord, RowCode, Stage } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import { asFault, Fault } from "../faults/fault.js";
import { ABSENT, type Value } from "../memory/heap.js";
import { NOT_YET } from "../memory/packed.js";
import { toText } from "../memory/text.js";
import type { Finding } from "./issues.js";
import { faultsBehind } from "./stand-ins.js";

type Phase = (row: Value, record: number) => void;

/** Where the row's own turn has failed, and in which of the items of `rows`. */
interface Stop {
  readonly record: number;
  readonly step: number;
  readonly item: number;
  readonly isInShare: boolean;
}

const NO_STEP = -1;

/** The cells of such a row may have slipped, so nothing more can be said of them. */
const isMisshapen = ({ code }: Fault): boolean => code === "long-row" || code === "short-row" || code === "bad-quote";

function attempt(work: () => unknown): Fault | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    return asFault(error);
  }
}

/**
 * Stands around one stage's row code for one input. A good row passes as ever. A bad one is later taken up where it failed,
 * and led through each remaining step that reads nothing which has failed. So no step runs twice for it.
 */
export class FaultSearch {
  readonly code: RowCode;
  /** A row has not gone into its group's totals, so they are wrong until the group is rejected. */
  hasShortTotals = false;
  private readonly steps: readonly Step[];
  private readonly ranks: ReadonlyMap<Step, number>;
  private readonly state: RowState;
  private readonly input: BoundInput;
  private readonly own: RowCode;
  private readonly tell: (finding: Finding) => void;
  private readonly reads = new Map<number, Reads>();
  /** The row that the steps see, its record, and the step that it has last entered. */
  private row = ABSENT;
  private record = 0;
  private entered = NO_STEP;
  /** Nothing while rows have their own turns. */
  private admits: ((step: number) => boolean) | undefined;
  private stop: Stop | undefined;
  private failedSteps = new Set<number>();
  /** The columns whose cells are bad as they were read, and as a copy has converted them. */
  private readonly unreadColumns = new Set<string>();
  private readonly uncopiedColumns = new Set<string>();

  constructor({ columns, rows }: Stage, state: RowState, input: BoundInput, tell: (finding: Finding) => void) {
    this.steps = columns.steps;
    this.ranks = ranksOf(columns.steps);
    this.state = state;
    this.input = input;
    this.tell = tell;
    const own: RowCode & { finish?: Phase } = rows.bind(state, {
      ...input,
      enters: (step) => this.enters(step),
      cellFailed: (fault) => this.noteCopied(fault),
    });
    const { share, gather, finish } = own;
    this.own = own;
    this.code = {
      ...own,
      map: this.watched(own.map, false),
      ...(share && { share: this.watched(share, true) }),
      ...(finish && { finish: this.watched(finish, false) }),
      ...(gather && { gather: (row: Value, record: number) => this.gather(gather, row, record) }),
      examine: (lost) => this.examine(lost),
    };
  }

  private enters(step: number): boolean {
    if (this.admits ? !this.admits(step) : this.hasShortTotals && this.has(step, "totals") && this.skips(step)) return false;
    this.entered = step;
    return true;
  }

  /** Leaves the step's result absent, where the outputs may look at it. */
  private skips(index: number): true {
    const step = this.steps[index]!;
    const words = step.kind === "column" ? [step.source] : this.input.copied(index).map(({ word }) => word);
    for (const word of words) if (typeof word === "number") this.state.heap.setWord(this.record + word, ABSENT);
    return true;
  }

  private has(step: number, trait: Trait): boolean {
    return this.steps[step]!.traits?.includes(trait) === true;
  }

  private watched(phase: Phase, isInShare: boolean): Phase {
    return (row, record) => {
      this.row = row;
      this.record = record;
      try {
        phase(row, record);
      } catch (error) {
        this.stop = { record, step: this.entered, item: this.state.item, isInShare };
        throw error;
      }
    };
  }

  /** The group is lost with its first such fault, so it does not matter what else its accumulators take. */
  private gather(gather: Phase, row: Value, record: number): void {
    try {
      gather(row, record);
    } catch (error) {
      const gathered = [...this.steps.keys()].filter((step) => this.has(step, "gathered"));
      this.hasShortTotals = true;
      this.row = row;
      this.record = record;
      this.note(asFault(error));
      this.probe(asFault(error), gathered, (spare) => gather(row, spare));
      throw error;
    }
  }

  private examine({ record, fault, isWritten, checks }: LostRecord): void {
    const { heap, journal } = this.state;
    const stop = this.stop?.record === record ? this.stop : undefined;
    this.stop = undefined;
    if (fault && isMisshapen(fault)) return;
    const mark = journal.mark();
    this.row = heap.words[record + ROW_WORD]!;
    this.record = record;
    this.failedSteps = new Set();
    this.unreadColumns.clear();
    for (const some of fault ? [fault, ...(fault.others ?? [])] : []) {
      this.note(some);
      if (isOfReading(some)) this.noteUnread(some);
    }
    if (fault?.code === "unwritable-value") this.check(checks);
    else if (this.passesSieve()) this.examineSteps(stop, fault, isWritten, checks);
    this.uncopiedColumns.clear();
    // Within a held group the claims stay, so that a later row of it is known for a repeat. The group's rejection takes them back.
    if (mark === 0) journal.rollBack();
  }

  /** A row whose filter cannot be worked out may yet be kept. */
  private passesSieve(): boolean {
    const { own, row, record } = this;
    let isKept = true;
    const phases = [
      (some: number) => {
        const keeps = own.keeps?.(row, some) ?? true;
        if (some === record) isKept = keeps;
      },
      (some: number) => own.sortKey?.(row, some),
      (some: number) => own.distinctKey?.(row, some),
      (some: number) => own.groupKey?.(row, some),
    ];
    if (this.unreadColumns.size > 0) return true;
    for (const phase of phases) {
      const fault = attempt(() => phase(record));
      if (!isKept) return false;
      if (!fault) continue;
      this.note(fault);
      this.probe(fault, [], phase);
    }
    return true;
  }

  private examineSteps(stop: Stop | undefined, fault: Fault | undefined, isWritten: boolean, checks: LostRecord["checks"]): void {
    const { own, state, row, record } = this;
    const mayRun = (step: number): boolean => {
      if (!isWritten && !this.has(step, "gathered")) return false;
      // Out of its turn, a row has no position, and it is too late to fill it.
      const isPlaced = this.has(step, "position") || this.has(step, "totals");
      if (stop ? this.hasShortTotals && this.has(step, "totals") : isPlaced || this.isUnfilled(step)) return false;
      return !this.readsFailed(step);
    };
    let holding: readonly boolean[] = [true];
    const unknown = attempt(() => {
      holding = own.items?.(row, record) ?? holding;
    });
    if (unknown) {
      holding = [];
      if (this.unreadColumns.size === 0) this.note(unknown);
    }
    if (own.share && (unknown || holding.includes(true)) && (!stop || stop.isInShare))
      this.runOn(own.share, mayRun, stop && fault && { step: stop.step, fault });
    const shared = this.failedSteps;
    const inMap = stop?.isInShare === false ? stop : undefined;
    for (let item = own.items ? (inMap?.item ?? 0) : 0; item < holding.length; item++) {
      if (!holding[item]) continue;
      state.item = item;
      this.failedSteps = new Set(shared);
      this.runOn(own.map, mayRun, inMap?.item === item && fault ? { step: inMap.step, fault } : undefined);
      if (isWritten) this.check(checks);
    }
  }

  /** Runs a phase to its end, from after the step that has failed already if one has. */
  private runOn(phase: Phase, mayRun: (step: number) => boolean, earlier: { step: number; fault: Fault } | undefined): void {
    const { steps, ranks, row, record } = this;
    let lastRank = -Infinity;
    let failed = earlier;
    do {
      if (failed) {
        lastRank = ranks.get(steps[failed.step]!)!;
        this.noteFailed(phase, failed.step, failed.fault);
      }
      this.admits = (step) => ranks.get(steps[step]!)! > lastRank && (mayRun(step) || !this.leavesOut(step));
      const fault = attempt(() => phase(row, record));
      this.admits = undefined;
      if (fault) this.note(fault);
      failed = fault && { step: this.entered, fault };
    } while (failed);
  }

  private leavesOut(step: number): true {
    this.failedSteps.add(step);
    return this.skips(step);
  }

  private noteFailed(phase: Phase, step: number, fault: Fault): void {
    const { row, record } = this;
    if (this.steps[step]!.kind === "copy") {
      // A copy that was worked out ahead owes a fault for each bad cell.
      const owed = this.owedBy(step);
      for (const some of owed.length > 0 ? owed : [fault]) this.noteCopied(some);
      return;
    }
    if (this.readsOfStep(step).columns.size > 1 && !this.has(step, "fills") && !this.has(step, "outside")) {
      this.admits = (other) => other === step;
      this.probe(fault, [step], (spare) => phase(row, spare));
      this.admits = undefined;
    }
    this.record = record;
    this.leavesOut(step);
  }

  private owedBy(step: number): Fault[] {
    const debts = this.state.debts.of(this.record) ?? [];
    return debts.flatMap((debt) => (debt.step === step && debt.due <= Due.checks && debt.what instanceof Fault ? debt.what : []));
  }

  /** `work` gets a copy of the record, in which the steps that are to run `again` have no results. */
  private probe(first: Fault, again: readonly number[], work: (spare: number) => unknown): void {
    const { input, steps, row, record } = this;
    const { heap, journal, debts } = this.state;
    const spare = heap.region(this, 4 * input.recordSize) >> 2;
    const redone = again.filter((step) => !this.has(step, "fills") && !this.has(step, "outside"));
    const faults = faultsBehind(first, {
      heap,
      cellOf(fault) {
        const offset = input.offset(originOf(steps, input, fault)?.column ?? "\0");
        return offset < 0 ? undefined : row + offset;
      },
      attempt() {
        const mark = journal.mark();
        heap.words.copyWithin(spare, record, record + input.recordSize);
        heap.words[spare + DEBTS_WORD] = NOT_YET;
        const owed = debts.of(record)?.filter(({ step, due }) => !redone.includes(step) && due <= Due.checks);
        if (owed) debts.assign(spare, owed);
        for (const step of redone.map((index) => steps[index]!))
          if (step.kind === "column" && typeof step.source === "number") heap.words[spare + step.source] = NOT_YET;
        const fault = attempt(() => work(spare));
        journal.rollBack(mark);
        return fault;
      },
    });
    for (const fault of faults) this.note(fault);
  }

  private check(checks: LostRecord["checks"]): void {
    for (const check of checks) {
      const fault = attempt(() => check(this.record));
      if (fault) this.note(fault);
    }
  }

  private isUnfilled(index: number): boolean {
    const step = this.steps[index]!;
    if (!this.has(index, "fills")) return false;
    const word = step.kind === "column" ? step.source : this.input.copied(index)[0]?.word;
    return typeof word === "number" && this.state.heap.words[this.record + word] === NOT_YET;
  }

  private readsOfStep(step: number): Reads {
    if (!this.reads.has(step)) this.reads.set(step, readsOf(this.steps, this.input, [step]));
    return this.reads.get(step)!;
  }

  private readsFailed(step: number): boolean {
    const { steps, columns } = this.readsOfStep(step);
    const readsCopy = (): boolean => [...steps].some((other) => other !== step && this.steps[other]!.kind === "copy");
    for (const other of steps) if (this.failedSteps.has(other)) return true;
    for (const column of columns)
      if (this.unreadColumns.has(column) || (this.uncopiedColumns.has(column) && readsCopy())) return true;
    return false;
  }

  private noteUnread(fault: Fault): void {
    const origin = originOf(this.steps, this.input, fault);
    if (origin) this.unreadColumns.add(origin.column);
  }

  private noteCopied(fault: Fault): void {
    const column = fault.place.target ?? fault.place.column!;
    if (!this.unreadColumns.has(column)) this.note(fault);
    this.uncopiedColumns.add(column);
  }

  private note(fault: Fault): void {
    const origin = originOf(this.steps, this.input, fault);
    const position = origin && this.chooseAmong(origin.positions);
    const header = position === undefined ? undefined : this.input.header.names[position];
    this.tell({ fault, column: origin?.column ?? fault.place.column, header, position });
  }

  /** A row that `expand` has made of one of several columns has that one's name in the cell after those that are kept. */
  private chooseAmong(positions: readonly number[]): number | undefined {
    if (positions.length <= 1) return positions[0];
    const { kept, takenNames } = this.input.expansion!;
    return positions[takenNames.indexOf(toText(this.state.heap, this.row + 2 * kept.length))];
  }
}
