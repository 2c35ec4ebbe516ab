import { ABSENT_WORD, type Bind, type BoundInput } from "../bind/binder.js";
import { asFault, errorAt, type Fault } from "../errors.js";
import { ABSENT, type Value } from "../memory/heap.js";
import { rowTexts } from "../memory/text.js";
import type { Program, RowCode } from "../program.js";
import type { Summary } from "../public-types.js";
import type { RowSink } from "../read/rows.js";
import type { CheckRecord, Output } from "../write/output.js";
import type { RowState } from "./row-state.js";

const BATCH_WORDS = 1 << 13;

/** Runs the row code on each row, and hands the records to the outputs in batches. */
export interface Mapper extends RowSink {
  /** The two halves of `begin`. */
  readonly bind: Bind;
  use(input: BoundInput): void;
  writeRecords(): void;
}

/** There is an output for each of the binder's groups. `onInput` hears of each input before its rows. */
export const createMapper = (
  program: Program,
  state: RowState,
  bind: Bind,
  outputs: readonly Output[],
  counts: Summary,
  onInput?: (input: BoundInput) => void,
): Mapper => {
  const { heap } = state;
  const { recordSize } = program;
  const firstRecord = heap.allocate(4 * (BATCH_WORDS + recordSize)) >> 2;
  let record = firstRecord;
  let input: BoundInput;
  let code: RowCode;
  let checks: readonly CheckRecord[];

  const writeRecords = (): void => {
    const end = record;
    record = firstRecord;
    if (end > firstRecord) for (const output of outputs) output.write(firstRecord, end, recordSize);
  };

  const use = (bound: BoundInput): void => {
    writeRecords();
    input = bound;
    code = program.bind(state, input);
    // Every output may refuse its columns before any has written a byte.
    checks = outputs.flatMap((output, group) => output.bind(input.layouts[group]!, input.header));
    for (const output of outputs) output.begin?.();
    onInput?.(input);
  };

  const malformed = (row: Value, count: number, line: number, fault: Fault): void => {
    const { onReject, maxRejects } = state.options;
    const error = errorAt(fault, input.header.input, line);
    if (!onReject) throw error;
    if (counts.rejected++ === maxRejects) {
      const cause = `the rejected rows are over --max-rejects ${maxRejects}; the last: ${fault.cause}`;
      throw errorAt({ ...fault, code: "too-many-rejects", cause }, error.input, line);
    }
    onReject(Object.assign(error, { line, cells: rowTexts(heap, row, count) }));
    code.passOver?.(row, record);
  };

  return {
    bind,
    use,
    writeRecords,
    malformed,
    begin: (header) => use(bind(header)),
    row(row, line, flags) {
      const { words } = heap;
      words[record] = row;
      words[record + 1] = flags;
      words[record + ABSENT_WORD] = ABSENT;
      try {
        if (code.map(row, record) === false) {
          counts.filtered++;
          return;
        }
        for (let check = 0; check < checks.length; check++) checks[check]!(record);
      } catch (error) {
        malformed(row, input.names.length, line, asFault(error));
        return;
      }
      state.index++;
      counts.written++;
      record += recordSize;
      if (record >= firstRecord + BATCH_WORDS) writeRecords();
    },
    flush() {
      writeRecords();
      heap.recycle();
    },
  };
};
