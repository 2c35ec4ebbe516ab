import type { BoundInput } from "../contracts/columns.js";
import type { KeyBytes, RowCode, RowListener, RowStages, RowsRequest } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import { type Header, NO_FLAGS } from "../contracts/rows.js";
import { withItsTwin } from "../faults/catalogue/limits.js";
import { asFault, type Fault } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import type { Unpacker } from "../memory/packed.js";
import { Feeder, TABLE_ROWS } from "./feeder.js";
import type { Gatherer } from "./gatherer.js";
import { reportRejected } from "./mapper.js";
import type { RowStore } from "./row-store.js";
import { openRecord } from "./sieve.js";
import type { sortRows } from "./sort-rows.js";
import { type RowOrigin, WaitingRows } from "./waiting-rows.js";

const TABLES_PER_STEP = 16;

export interface Reordering {
  /** Leads the rows on, once they are in order. */
  readonly lead: (request: RowsRequest) => RowStages;
  readonly sort?: typeof sortRows;
  readonly gatherer?: typeof Gatherer;
  /** What is worked out early waits with its row, as `fillDown` or a function must not run twice. Otherwise it is worked out again. */
  readonly keepsEarly?: boolean;
}

export interface Input {
  readonly bound: BoundInput;
  readonly code: RowCode;
  /** Noted only if a row may be the twin of a repeat. */
  readonly rejectedLines: Set<number>;
}

/** For `sort` and `groupBy`. It holds the rows that pass the filter until the last input ends, and then leads them on in their order. */
export class Reorderer implements RowStages {
  protected readonly request: RowsRequest;
  private readonly how: Reordering;
  protected readonly state: RowState;
  protected readonly heap: Heap;
  private readonly next: RowStages;
  protected readonly store: RowStore;
  protected readonly gatherer: Gatherer | undefined;
  private readonly waiting: WaitingRows;
  private readonly inputs: Input[] = [];
  /** That of the rows that come now. */
  private origin: RowOrigin = { input: 0, cells: 0, record: 0, recordSize: 0 };
  /** A row that is at fault must take its group with it, so it is held like any other. */
  private readonly holdsFaults: boolean;
  private readonly faults = new Map<number, Fault>();
  /** What waits with the row that is being led on singly. */
  private single: { readonly held: number; readonly early: Unpacker | undefined } | undefined;

  constructor(request: RowsRequest, how: Reordering) {
    const { program, state, listener } = request;
    const { stages, rejectsGroups = false } = program.rows;
    this.request = request;
    this.how = how;
    this.state = state;
    this.heap = state.heap;
    this.gatherer = how.gatherer && new how.gatherer(state, stages.distinct !== undefined);
    this.waiting = new WaitingRows(state, this.gatherer?.keyWords ?? 0, how);
    this.store = this.waiting.store;
    this.holdsFaults = rejectsGroups && stages.boundary !== undefined && listener.reject !== undefined;
    const { distinct: _distinct, ...withoutDistinct } = stages;
    const bind = (_state: RowState, input: object): RowCode => this.adopt(input as BoundInput);
    const rows = { ...program.rows, bind, stages: this.gatherer ? withoutDistinct : stages };
    this.next = how.lead({
      ...request,
      program: { ...program, rows },
      listener: this.gatherer && stages.distinct ? this.noting(listener) : listener,
    });
  }

  begin(header: Header): void {
    this.next.begin(header);
    this.use(this.inputs.length - 1);
  }

  resume(header: Header): void {
    this.use(this.inputs.findIndex(({ bound }) => bound.header === header));
  }

  row(row: Value, line: number, flags: number): void {
    const { gatherer, record } = this;
    const { bound, code } = this.open(row, line, flags);
    let key: KeyBytes | undefined;
    let fault: Fault | undefined;
    try {
      if (code.keeps && !code.keeps(row, record)) {
        this.request.counts.filtered++;
        return;
      }
      key = code.sortKey?.(row, record);
      gatherer?.noteClaim(code, row, record);
    } catch (error) {
      fault = asFault(error);
    }
    try {
      if (fault && !this.holdsFaults) throw fault;
      if (gatherer) gatherer.noteGroup(code, row, record);
      else key ??= code.sortKey!(row, record);
      if (!this.mustHold(row)) return;
    } catch (error) {
      this.next.malformed(row, bound.names.length, line, fault ?? asFault(error));
      return;
    }
    const held = this.hold(row, line, flags, key);
    gatherer?.mark(held, fault !== undefined);
    if (fault) this.faults.set(held, fault);
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    this.open(row, line, NO_FLAGS);
    this.next.malformed(row, count, line, fault);
  }

  /** Such rows are never cut into parts. */
  startsGroup(): undefined {
    return undefined;
  }

  writeRecords(): void {
    this.next.writeRecords();
  }

  flush(): void {
    this.next.flush();
  }

  *releasing(): Generator<void> {
    const { gatherer, store, next } = this;
    const feeder = new Feeder(this.heap, next);
    const repeats: [held: number, twin: number][] = [];
    const { counts, listener } = this.request;
    const repeat = (held: number, twin: number): void => void (listener.reject ? repeats.push([held, twin]) : counts.filtered++);
    this.how.sort?.(this.heap.words, store.rows, gatherer?.keyWords ?? 0);
    const rows = gatherer?.gather(store.rows, repeat) ?? store.rows;
    for (let from = 0; from < rows.length; from += TABLE_ROWS) {
      this.leadOn(rows.subarray(from, from + TABLE_ROWS), feeder);
      next.flush();
      if (from % (TABLES_PER_STEP * TABLE_ROWS) === 0) yield;
    }
    next.finish();
    next.writeRecords();
    for (const [held, twin] of repeats) this.settleRepeat(held, twin);
  }

  finish(): void {
    this.next.finish();
  }

  protected get input(): Input {
    return this.inputs[this.origin.input]!;
  }

  protected get record(): number {
    return this.origin.record;
  }

  /** For a row whose keys are known. It may throw the row's Fault. */
  protected mustHold(_row: Value): boolean {
    return true;
  }

  /** Gives the code for the rows that are led on, which have been through `fillDown` and the filter. */
  protected adopt(bound: BoundInput): RowCode {
    const code = this.request.program.rows.bind(this.state, bound);
    const { fill: _fill, keeps: _keeps, ...rest } = code;
    this.inputs.push({ bound, code, rejectedLines: new Set() });
    const keeps = (): boolean => {
      const fault = this.single && this.faults.get(this.single.held);
      if (fault) throw fault;
      return true;
    };
    const fill = (_row: Value, record: number): void => {
      if (this.single?.early) this.waiting.restoreEarly(this.single.held, this.single.early, record, bound.recordSize);
    };
    return { ...rest, ...(this.holdsFaults && { keeps }), ...(this.how.keepsEarly && { fill }) };
  }

  private noting(listener: RowListener): RowListener {
    const { reject } = listener;
    if (!reject) return listener;
    return {
      begin: (input) => listener.begin?.(input),
      reject: (fault, cells, input) => {
        this.inputs.find(({ bound }) => bound === input)!.rejectedLines.add(fault.place.line!);
        reject.call(listener, fault, cells, input);
      },
    };
  }

  private use(input: number): void {
    const { header, names, recordSize } = this.inputs[input]!.bound;
    this.origin = { input, cells: names.length, record: this.heap.region(this, 4 * recordSize) >> 2, recordSize };
    this.next.resume(header);
  }

  private open(row: Value, line: number, flags: number): Input {
    const { input } = this;
    this.state.line = line;
    openRecord(this.heap, this.record, row, flags, input.bound.recordSize);
    input.code.fill?.(row, this.record);
    return input;
  }

  protected hold(row: Value, line: number, flags: number, key?: KeyBytes): number {
    return this.waiting.hold(this.origin, row, line, flags, key);
  }

  private leadOn(rows: Int32Array, feeder: Feeder): void {
    const { store, faults } = this;
    store.expect(rows);
    for (const held of rows) {
      if (store.inputOf(held) !== this.origin.input) {
        feeder.feed();
        this.use(store.inputOf(held));
      }
      const cells = this.input.bound.names.length;
      const line = this.waiting.lineOf(held);
      const unpacker = store.unpackerOf(held);
      const row = unpacker ? unpacker.cells(cells) : store.cellsOf(held, cells);
      if (!unpacker && (faults.size === 0 || !faults.has(held))) feeder.add(row, cells, line, store.flagsOf(held));
      else {
        feeder.feed();
        this.single = { held, early: unpacker };
        this.next.row(row, line, NO_FLAGS);
        this.single = undefined;
      }
    }
    feeder.feed();
  }

  /** A repeat has missed its group, so it cannot take the place of a twin that is rejected. It is rejected too. */
  private settleRepeat(held: number, twin: number): void {
    const { store, heap, inputs } = this;
    const twinLine = this.waiting.lineOf(twin);
    if (!inputs[store.inputOf(twin)]!.rejectedLines.has(twinLine)) {
      this.request.counts.filtered++;
      return;
    }
    const { bound } = inputs[store.inputOf(held)]!;
    const { length } = bound.names;
    const row = store.unpackerOf(held)?.cells(length) ?? store.cellsOf(held, length);
    reportRejected(this.request, bound, { heap, row, count: length }, this.waiting.lineOf(held), withItsTwin(twinLine));
    this.next.flush();
  }
}

export function reordering(how: Reordering): (request: RowsRequest) => RowStages {
  return (request) => new Reorderer(request, how);
}
