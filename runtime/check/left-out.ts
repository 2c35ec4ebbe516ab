import type { BoundInput } from "../contracts/columns.js";
import type { RowCode, RowsRequest } from "../contracts/program.js";
import { NO_FLAGS } from "../contracts/rows.js";
import { headLeftOut } from "../faults/catalogue/rows.js";
import { asFault } from "../faults/fault.js";
import { EMPTY, type Value } from "../memory/heap.js";
import { openRecord } from "../rows/sieve.js";

/** A row that is left out has the effects on the rows below that a filtered one has: it still fills down, but starts no group. */
export function leaveOut(
  { program, state, counts }: RowsRequest,
  input: BoundInput,
  code: RowCode,
  row: Value,
  line: number,
): void {
  const { heap } = state;
  const { stages } = program.rows;
  const record = heap.region(leaveOut, 4 * input.recordSize) >> 2;
  const expand = input.expansion && stages.expand?.(heap, program.columns.expansion!, input, code);
  /** Only a boundary that can lose a head has rows that depend on it. */
  function isHead(made: Value): boolean {
    const boundary = stages.boundary?.(heap);
    boundary?.note(EMPTY);
    return boundary?.lose !== undefined && boundary.starts(code.groupKey!(made, record));
  }
  counts.skipped++;
  state.line = line;
  let startsGroup = false;
  try {
    for (const made of expand?.(row) ?? [row]) {
      openRecord(heap, record, made, NO_FLAGS, input.recordSize);
      code.fill?.(made, record);
      startsGroup ||= isHead(made);
    }
  } catch (error) {
    asFault(error);
  }
  if (startsGroup) state.warn(headLeftOut().at({ input: input.header.input, line }));
}
