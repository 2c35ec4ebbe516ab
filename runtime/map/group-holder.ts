import type { BoundInput } from "../bind/binder.js";
import { CsvmapError, Fault } from "../errors.js";
import type { Heap, Value } from "../memory/heap.js";
import type { RowCode } from "../program.js";
import type { Header, RowSink } from "../read/rows.js";
import { type Mapper, rehearse } from "./mapper.js";
import { RowState } from "./row-state.js";

const LARGEST_GROUP = 256 * 2 ** 20;

interface HeldRow {
  readonly row: Value;
  readonly count: number;
  readonly line: number;
  readonly fault: Fault | undefined;
}

/** Rows of a finished batch, moved out of the heap. */
interface Parcel {
  readonly bytes: Uint8Array;
  /** For each row: its line, its own cell count, how many cells are kept, and each one's length. */
  readonly numbers: Float64Array;
  readonly faults: ReadonlyMap<number, Fault>;
}

/** Holds each row group back until its size is known. A second copy of the row code looks ahead for the boundaries. */
class GroupHolder implements RowSink {
  private readonly mapper: Mapper;
  private readonly heap: Heap;
  private readonly scout: RowState;
  private readonly record: number;
  private lookAhead!: RowCode;
  private header!: Header;
  private earlier: (Parcel | BoundInput)[] = [];
  private recent: HeldRow[] = [];
  private members = 0;
  private heldBytes = 0;
  private firstLine = 0;

  constructor(mapper: Mapper) {
    const { state, program } = mapper.parts;
    this.mapper = mapper;
    this.heap = state.heap;
    this.scout = new RowState(state.heap, state.options, () => {});
    this.record = state.heap.allocate(4 * program.recordSize) >> 2;
  }

  begin(header: Header): void {
    const input = this.mapper.parts.binder.bind(header);
    if (this.recent.length > 0) this.flush();
    this.header = header;
    this.lookAhead = this.mapper.parts.program.bind(this.scout, input);
    if (this.members === 0) this.mapper.use(input);
    else this.earlier.push(input);
  }

  row(row: Value, line: number): void {
    const { lookAhead, record } = this;
    let isMember = false;
    let startsGroup = false;
    try {
      if (lookAhead.keeps?.(row, record) ?? true) {
        startsGroup = lookAhead.startsGroup!(row, record);
        isMember = true;
      }
    } catch (error) {
      // The mapper meets the same fault when the row's turn comes.
      if (!(error instanceof Fault)) throw error;
    }
    if (startsGroup) this.release();
    if (isMember && this.members++ === 0) this.firstLine = line;
    this.hold({ row, count: this.header.names.length, line, fault: undefined }, isMember);
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    this.hold({ row, count, line, fault }, false);
  }

  flush(): void {
    if (this.recent.length > 0) this.earlier.push(this.pack(this.recent));
    this.recent = [];
    this.mapper.flush();
    if (this.heldBytes <= LARGEST_GROUP) return;
    const cause = "the row group that begins here is over 256 MiB, and groupRows needs all of it held back; check groupColumn";
    throw new CsvmapError("group-too-large", cause, { input: this.header.input, line: this.firstLine });
  }

  release(): void {
    const { mapper } = this;
    mapper.parts.state.groupRows = this.members;
    for (const held of this.earlier) {
      if ("header" in held) mapper.use(held);
      else this.unpack(held);
    }
    for (const held of this.recent) this.pass(held);
    if (this.earlier.length > 0) this.earlier = [];
    this.recent.length = this.members = this.heldBytes = 0;
  }

  private hold(held: HeldRow, isMember: boolean): void {
    if (!isMember) rehearse(this.scout, this.lookAhead, held.row, this.record);
    if (this.members === 0) this.pass(held);
    else this.recent.push(held);
  }

  private pass({ row, count, line, fault }: HeldRow): void {
    if (fault) this.mapper.malformed(row, count, line, fault);
    else this.mapper.row(row, line, 0);
  }

  private pack(rows: readonly HeldRow[]): Parcel {
    const { heap } = this;
    const numbers: number[] = [];
    const faults = new Map<number, Fault>();
    heap.open();
    for (const { row, count, line, fault } of rows) {
      const kept = Math.max(count, this.header.names.length);
      if (fault) faults.set(line, fault);
      numbers.push(line, count, kept);
      for (let cell = row; cell < row + 2 * kept; cell += 2) {
        heap.appendValue(cell);
        numbers.push(heap.words[cell + 1]! - heap.words[cell]!);
      }
    }
    const bytes = heap.bytesOf(heap.close()).slice();
    this.heldBytes += bytes.length + numbers.length;
    return { bytes, numbers: Float64Array.from(numbers), faults };
  }

  private unpack({ bytes, numbers, faults }: Parcel): void {
    const { heap } = this;
    const mark = heap.top;
    const stored = heap.store(bytes);
    let address = heap.words[stored]!;
    for (let at = 0; at < numbers.length; ) {
      const [line, count, kept] = [numbers[at++]!, numbers[at++]!, numbers[at++]!];
      const row = heap.spans(kept);
      for (let cell = row; cell < row + 2 * kept; cell += 2) {
        heap.words[cell] = address;
        address += numbers[at++]!;
        heap.words[cell + 1] = address;
      }
      this.pass({ row, count, line, fault: faults.get(line) });
    }
    this.mapper.writeRecords();
    heap.recycle(mark);
  }
}

export function holdGroups(mapper: Mapper): RowSink & { release(): void } {
  return new GroupHolder(mapper);
}
