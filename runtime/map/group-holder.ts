import type { BoundInput } from "../bind/binder.js";
import { asFault, CsvmapError, type Fault } from "../errors.js";
import { bytesOf, type Heap, store, type Value } from "../memory/heap.js";
import type { Program, RowCode } from "../program.js";
import type { Header, RowSink } from "../read/rows.js";
import type { Mapper } from "./mapper.js";
import { createRowState, type RowState } from "./row-state.js";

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

function pack(heap: Heap, rows: readonly HeldRow[], width: number): Parcel {
  const numbers: number[] = [];
  const faults = new Map<number, Fault>();
  heap.open();
  for (const { row, count, line, fault } of rows) {
    const kept = Math.max(count, width);
    if (fault) faults.set(line, fault);
    numbers.push(line, count, kept);
    for (let cell = row; cell < row + 2 * kept; cell += 2) {
      heap.appendValue(cell);
      numbers.push(heap.words[cell + 1]! - heap.words[cell]!);
    }
  }
  return { bytes: bytesOf(heap, heap.close()).slice(), numbers: Float64Array.from(numbers), faults };
}

function unpack(heap: Heap, { bytes, numbers, faults }: Parcel, take: (held: HeldRow) => void): void {
  const stored = store(heap, bytes);
  let address = heap.words[stored]!;
  for (let at = 0; at < numbers.length; ) {
    const [line, count, kept] = [numbers[at++]!, numbers[at++]!, numbers[at++]!];
    const row = heap.spans(kept);
    for (let cell = row; cell < row + 2 * kept; cell += 2) {
      heap.words[cell] = address;
      address += numbers[at++]!;
      heap.words[cell + 1] = address;
    }
    take({ row, count, line, fault: faults.get(line) });
  }
}

/** Holds each row group back until its size is known. A second copy of the row code looks ahead for the boundaries. */
export function holdGroups(program: Program, state: RowState, mapper: Mapper): RowSink {
  const { heap } = state;
  const scout = createRowState(heap, state.options, () => {});
  const record = heap.allocate(4 * program.recordSize) >> 2;
  const earlier: (Parcel | BoundInput)[] = [];
  const recent: HeldRow[] = [];
  let lookAhead: RowCode;
  let header: Header;
  let [members, heldBytes, firstLine] = [0, 0, 0];

  function pass({ row, count, line, fault }: HeldRow): void {
    if (fault) mapper.malformed(row, count, line, fault);
    else mapper.row(row, line, 0);
  }

  function hold(held: HeldRow, isMember: boolean): void {
    if (!isMember) lookAhead.passOver!(held.row, record);
    if (members === 0) pass(held);
    else recent.push(held);
  }

  function release(): void {
    state.groupRows = members;
    for (const held of earlier) {
      if ("header" in held) mapper.use(held);
      else {
        const mark = heap.top;
        unpack(heap, held, pass);
        mapper.writeRecords();
        heap.recycle(mark);
      }
    }
    for (const held of recent) pass(held);
    if (earlier.length > 0) earlier.length = 0;
    recent.length = members = heldBytes = 0;
  }

  function flush(): void {
    if (recent.length > 0) {
      const parcel = pack(heap, recent.splice(0), header.names.length);
      earlier.push(parcel);
      heldBytes += parcel.bytes.length + parcel.numbers.length;
    }
    mapper.flush();
    if (heldBytes <= LARGEST_GROUP) return;
    const cause = "the row group that begins here is over 256 MiB, and groupRows needs all of it held back; check groupColumn";
    throw new CsvmapError("group-too-large", cause, { input: header.input, line: firstLine });
  }

  return {
    flush,
    release,
    begin(next) {
      const input = mapper.bind(next);
      if (recent.length > 0) flush();
      header = next;
      lookAhead = program.bind(scout, input);
      if (members === 0) mapper.use(input);
      else earlier.push(input);
    },
    row(row, line) {
      let isMember = false;
      let startsGroup = false;
      try {
        if (lookAhead.tests!.keeps?.(row, record) ?? true) {
          startsGroup = lookAhead.tests!.startsGroup!(row, record);
          isMember = true;
        }
      } catch (error) {
        // The mapper meets the same fault when the row's turn comes.
        asFault(error);
      }
      if (startsGroup) release();
      if (isMember && members++ === 0) firstLine = line;
      hold({ row, count: header.names.length, line, fault: undefined }, isMember);
    },
    malformed: (row, count, line, fault) => hold({ row, count, line, fault }, false),
  };
}
