import { ABSENT_WORD, type Binder, type BoundInput } from "../bind/binder.js";
import { CsvmapError, Fault } from "../errors.js";
import { ABSENT, type Heap, type Value } from "../memory/heap.js";
import { rowTexts } from "../memory/text.js";
import type { Program, RowCode } from "../program.js";
import type { Summary } from "../public-types.js";
import type { Header, RowSink } from "../read/rows.js";
import type { Output } from "../write/output.js";
import type { RowState } from "./row-state.js";

const BATCH_WORDS = 1 << 13;

export interface MapperParts {
  readonly program: Program;
  readonly state: RowState;
  readonly binder: Binder;
  /** One for each of the binder's groups. */
  readonly outputs: readonly Output[];
  readonly counts: Summary;
  /** Hears of each input before its rows. */
  readonly onInput?: ((input: BoundInput) => void) | undefined;
}

/** Runs the row code on each row, and hands the records to the outputs in batches. */
export class Mapper implements RowSink {
  readonly parts: MapperParts;
  private readonly heap: Heap;
  private readonly state: RowState;
  private readonly counts: Summary;
  private readonly recordSize: number;
  private readonly firstRecord: number;
  private readonly recordsEnd: number;
  private record: number;
  private input!: BoundInput;
  private code!: RowCode;
  private checked: readonly Output[] = [];

  constructor(parts: MapperParts) {
    this.parts = parts;
    this.state = parts.state;
    this.heap = parts.state.heap;
    this.counts = parts.counts;
    this.recordSize = parts.program.recordSize;
    const words = Math.ceil(BATCH_WORDS / this.recordSize) * this.recordSize;
    this.record = this.firstRecord = this.heap.allocate(4 * words) >> 2;
    this.recordsEnd = this.firstRecord + words;
  }

  begin(header: Header): void {
    this.use(this.parts.binder.bind(header));
  }

  use(input: BoundInput): void {
    const { program, outputs, onInput } = this.parts;
    this.writeRecords();
    this.input = input;
    this.code = program.bind(this.state, input);
    // Every output may refuse its columns before any has written a byte.
    outputs.forEach((output, group) => {
      output.bind(input.layouts[group]!, input.header);
    });
    for (const output of outputs) output.begin();
    this.checked = outputs.filter((output) => output.checksRows);
    onInput?.(input);
  }

  row(row: Value, line: number, flags: number): void {
    const { code, state, record, checked } = this;
    const { words } = this.heap;
    words[record] = row;
    words[record + 1] = flags;
    words[record + ABSENT_WORD] = ABSENT;
    try {
      if (code.keeps && !code.keeps(row, record)) {
        this.counts.filtered++;
        this.passOver(row);
        return;
      }
      if (!code.startsGroup || code.startsGroup(row, record)) state.groupFirstIndex = state.index;
      code.map(row, record);
      for (let output = 0; output < checked.length; output++) checked[output]!.check(record);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      this.malformed(row, this.input.names.length, line, error);
      return;
    }
    state.index++;
    this.counts.written++;
    this.record = record + this.recordSize;
    if (this.record === this.recordsEnd) this.writeRecords();
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    const { onReject, maxRejects = Number.POSITIVE_INFINITY } = this.state.options;
    const error = fault.at(this.input.header.input, line);
    if (!onReject) throw error;
    if (++this.counts.rejected > maxRejects) {
      throw new CsvmapError(
        "too-many-rejects",
        `more rows were rejected than --max-rejects ${maxRejects} allows; the last: ${fault.cause}`,
        { ...fault.place, input: error.input, line },
      );
    }
    onReject(Object.assign(error, { line, cells: rowTexts(this.heap, row, count) }));
    this.passOver(row);
  }

  flush(): void {
    this.writeRecords();
    this.heap.recycle();
  }

  writeRecords(): void {
    const end = this.record;
    this.record = this.firstRecord;
    if (end > this.firstRecord) for (const output of this.parts.outputs) output.write(this.firstRecord, end, this.recordSize);
  }

  private passOver(row: Value): void {
    rehearse(this.state, this.code, row, this.record);
  }
}

/** Lets a row that is not written feed `fillDown`, and nothing else. */
export function rehearse(state: RowState, code: RowCode, row: Value, record: number): void {
  state.beginRehearsal();
  code.remember?.(row, record);
  state.endRehearsal();
  state.forgetRow();
}
