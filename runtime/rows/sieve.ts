import { ABSENT_WORD, DEBTS_WORD, FLAGS_WORD, ROW_WORD } from "../contracts/output.js";
import type { Bound, Boundary, Keys, RowsRequest } from "../contracts/program.js";
import type { RowState } from "../contracts/row-state.js";
import { type Header, mixesInputs, NO_FLAGS } from "../contracts/rows.js";
import { mixedRejects, rowsOutOfPlace } from "../faults/catalogue/rows.js";
import { asFault } from "../faults/fault.js";
import { ABSENT, type Heap, setCell, type Value } from "../memory/heap.js";
import { NOT_YET } from "../memory/packed.js";

/** Starts a row's record. Its words up to `size` then tell that nothing has been worked out. */
export function openRecord({ words }: Heap, record: number, row: Value, flags: number, size: number): void {
  words[record + ROW_WORD] = row;
  words[record + FLAGS_WORD] = flags;
  words[record + ABSENT_WORD] = ABSENT;
  for (let word = DEBTS_WORD; word < size; word++) words[record + word] = NOT_YET;
}

/** The stages that decide whether a row is kept, and which group it is in. They leave what they work out in its record. */
export class Sieve {
  /** None without `groupColumn`. */
  readonly boundary: Boundary | undefined;
  readonly keys: Keys | undefined;
  private readonly request: RowsRequest;
  private readonly state: RowState;
  private readonly heap: Heap;
  private readonly clearsRecords: boolean;
  private readonly bounds = new WeakMap<Header, Bound>();

  constructor(request: RowsRequest, { holdsRows }: { readonly holdsRows: boolean }) {
    const { stages, worksAhead } = request.program.rows;
    this.request = request;
    this.state = request.state;
    this.heap = request.state.heap;
    this.boundary = stages.boundary?.(this.heap);
    this.keys = stages.distinct?.(request.state);
    this.clearsRecords = worksAhead === true || holdsRows;
  }

  bind(header: Header): Bound {
    const { program, state } = this.request;
    const { columns, rows } = program;
    const input = this.request.bind(header);
    const code = rows.bind(state, input);
    if (header.helpers === undefined) state.beginInput("read");
    if (header.isRejectsFile && rows.ties) state.warn(rowsOutOfPlace(rows.ties).at({ input: header.input }));
    if (mixesInputs(header) && program.manners.detects) state.warn(mixedRejects().at({ input: header.input }));
    const bound = { input, code, expand: input.expansion && rows.stages.expand?.(this.heap, columns.expansion!, input, code) };
    this.bounds.set(header, bound);
    return bound;
  }

  boundTo(header: Header): Bound {
    return this.bounds.get(header)!;
  }

  /** Every row comes here once, in the file's order, whatever becomes of it. */
  open({ input, code }: Bound, record: number, row: Value, flags: number): void {
    openRecord(this.heap, record, row, flags, this.clearsRecords ? input.recordSize : 0);
    code.fill?.(row, record);
  }

  /** Whether no earlier row has the row's `distinct` key, which it then claims. */
  claims({ code }: Bound, row: Value, record: number): boolean {
    return this.keys === undefined || this.keys.claim(code.distinctKey!(row, record));
  }

  /** Tells the boundary of a row that was rejected before its group was known. A key that cannot be worked out may be anything. */
  lose({ code }: Bound, record: number): void {
    if (!this.boundary?.lose) return;
    let key: Value | undefined;
    try {
      key = code.groupKey!(this.heap.words[record + ROW_WORD]!, record);
    } catch (error) {
      asFault(error);
    }
    this.boundary.lose(key, this.state.line);
  }

  /** A stray delimiter may have moved a long row's key, so such a row is also read from its end. Nothing can have moved its first cell. */
  loseLongRow(bound: Bound, row: Value, count: number): void {
    const { heap } = this;
    const width = bound.input.names.length;
    if (!this.boundary?.lose || count <= width || bound.code.fill) return;
    const aligned = heap.spans(width);
    heap.words.copyWithin(aligned, row + 2 * (count - width), row + 2 * count);
    setCell(heap, aligned, row);
    for (const made of bound.expand?.(aligned) ?? [aligned]) this.lose(bound, this.openSpare(bound, made));
  }

  startsGroup(bound: Bound, row: Value, line: number): boolean | undefined {
    const { code } = bound;
    this.state.line = line;
    const record = this.openSpare(bound, row);
    if (code.keeps && !code.keeps(row, record)) return undefined;
    if (!this.boundary) return true;
    const key = code.groupKey!(row, record);
    const starts = this.boundary.starts(key);
    this.boundary.note(key);
    return starts;
  }

  private openSpare(bound: Bound, row: Value): number {
    const record = this.heap.region(this, 4 * bound.input.recordSize) >> 2;
    this.open(bound, record, row, NO_FLAGS);
    return record;
  }
}
