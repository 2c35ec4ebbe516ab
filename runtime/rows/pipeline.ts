import type { Bound, RowCode, RowStages, RowsRequest } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import { type Header, NO_FLAGS } from "../contracts/rows.js";
import { asFault, type Fault } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import { Mapper } from "./mapper.js";
import { Sieve } from "./sieve.js";

/** A whole batch of rows that each make more than this could fill the heap. */
const MANY_MADE_ROWS = 1000;

/** Leads each row through the stages as it comes: expand, the filter, distinct, the row groups, and the steps. */
export class Pipeline implements RowStages {
  protected bound!: Bound;
  protected readonly sieve: Sieve;
  protected readonly mapper: Mapper;
  protected readonly state: RowState;
  /** The row that is being led has started a group, so the rows below cannot join the one before. */
  private hasStartedGroup = false;

  constructor(request: RowsRequest) {
    this.sieve = new Sieve(request, { holdsRows: false });
    this.mapper = new Mapper(request);
    this.state = request.state;
  }

  begin(header: Header): void {
    this.bound = this.sieve.bind(header);
    this.mapper.begin(this.bound);
  }

  resume(header: Header): void {
    this.bound = this.sieve.boundTo(header);
    this.mapper.use(this.bound);
  }

  row(row: Value, line: number, flags: number): void {
    const mark = this.state.heap.top;
    const made = this.bound.expand?.(row);
    let led = 0;
    this.state.line = line;
    try {
      if (!made) this.lead(row, flags, true);
      else for (let keptOne = false; led < made.length; led++) if (this.lead(made[led]!, NO_FLAGS, !keptOne)) keptOne = true;
    } catch (error) {
      this.reject(row, this.mapper.record, asFault(error));
      this.passOver(made?.slice(led + 1) ?? []);
      return;
    }
    this.mapper.accept();
    if (made && made.length > MANY_MADE_ROWS) this.mapper.recycle(mark);
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    this.state.line = line;
    this.hasStartedGroup = false;
    this.mapper.reject(row, count, fault);
    this.passOver(this.bound.expand?.(row) ?? [row], fault);
    this.sieve.loseLongRow(this.bound, row, count);
  }

  startsGroup(row: Value, line: number): boolean | undefined {
    return this.sieve.startsGroup(this.bound, row, line);
  }

  writeRecords(): void {
    this.mapper.writeRecords();
  }

  flush(): void {
    this.mapper.flush();
  }

  finish(): void {}

  /** For a row that has passed the filter. Returns whether it is kept. Without `groupColumn`, the first kept of an input row starts a group. */
  protected leadKept(row: Value, record: number, isFirstOfInputRow: boolean, map: RowCode["map"]): boolean {
    const { sieve, mapper, bound } = this;
    const { boundary } = sieve;
    this.hasStartedGroup = false;
    if (!sieve.claims(bound, row, record)) {
      mapper.drop(record);
      return false;
    }
    let startsGroup = isFirstOfInputRow;
    if (boundary) {
      const key = bound.code.groupKey!(row, record);
      startsGroup = boundary.starts(key);
      boundary.note(key);
    }
    this.hasStartedGroup = startsGroup;
    if (startsGroup) this.state.groupFirstIndex = this.state.index;
    mapper.work(record, map);
    mapper.queue(record);
    return true;
  }

  /** `record` is that of the row, or of the one made from it, which has failed. */
  protected reject(row: Value, record: number, fault: Fault): void {
    this.mapper.reject(row, this.bound.input.names.length, fault);
    this.mapper.passOver(record);
    this.mapper.examine(record, fault);
    if (!this.hasStartedGroup) this.sieve.lose(this.bound, record);
  }

  /** Returns whether the row is kept. */
  private lead(row: Value, flags: number, isFirstOfInputRow: boolean): boolean {
    const { sieve, mapper, bound } = this;
    const { code } = bound;
    const { record } = mapper;
    this.hasStartedGroup = false;
    sieve.open(bound, record, row, flags);
    if (!code.keeps || code.keeps(row, record)) return this.leadKept(row, record, isFirstOfInputRow, code.map);
    mapper.drop(record);
    return false;
  }

  /** For the rows made from a rejected one, which `fillDown` and the boundary must still see. */
  private passOver(rows: readonly Value[], fault?: Fault): void {
    const { sieve, mapper, bound } = this;
    for (const row of rows) {
      sieve.open(bound, mapper.record, row, NO_FLAGS);
      mapper.passOver(mapper.record);
      mapper.examine(mapper.record, fault);
      if (!this.hasStartedGroup) sieve.lose(bound, mapper.record);
    }
  }
}

export function streamRows(request: RowsRequest): RowStages {
  return new Pipeline(request);
}
