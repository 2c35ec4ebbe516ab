import type { Binding, CopiedCell } from "../contracts/columns.js";
import type { Debt } from "../contracts/debts.js";
import type { RowState } from "../contracts/row-state.js";
import { asFault, Fault } from "../faults/fault.js";
import { ABSENT, type Heap, type Value } from "../memory/heap.js";

/** Transforms one cell of a copy. It also gets the cell's place among the copy's. */
type Convert = (cell: Value, index: number) => Value;

interface CopiedRow {
  readonly row: Value;
  readonly record: number;
}

function inColumn(error: unknown, { name }: CopiedCell): Fault {
  const fault = asFault(error);
  return fault.at(fault.place.column === undefined ? { column: name } : { target: name });
}

/** Runs a copy's transformers on each of its cells. */
export function convertCopied(
  heap: Heap,
  { cellFailed }: Binding,
  cells: readonly CopiedCell[],
  { row, record }: CopiedRow,
  convert: Convert,
): void {
  let first: Fault | undefined;
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index]!;
    try {
      heap.setWord(record + cell.word, convert(row + cell.offset, index));
    } catch (error) {
      const fault = inColumn(error, cell);
      if (!cellFailed) throw fault;
      cellFailed(fault);
      heap.setWord(record + cell.word, ABSENT);
      first ??= fault;
    }
  }
  if (first) throw first;
}

function debtInColumn({ step, due, what }: Debt, cell: CopiedCell): Debt {
  if (what instanceof Fault) return { step, due, what: inColumn(what, cell) };
  const placed = (): void => {
    try {
      what();
    } catch (error) {
      throw inColumn(error, cell);
    }
  };
  return { step, due, what: placed };
}

/** The same for a copy that is worked out ahead. A cell that fails is absent, and the others are still converted. */
export function convertCopiedAhead(
  { heap, debts }: RowState,
  step: number,
  cells: readonly CopiedCell[],
  { row, record }: CopiedRow,
  convert: Convert,
): void {
  for (const [index, cell] of cells.entries()) {
    const earlier = debts.of(record)?.length ?? 0;
    heap.setWord(record + cell.word, ABSENT);
    try {
      heap.setWord(record + cell.word, convert(row + cell.offset, index));
    } catch (error) {
      debts.oweError(record, step, error);
    }
    const owed = debts.of(record) ?? [];
    for (let debt = earlier; debt < owed.length; debt++) owed[debt] = debtInColumn(owed[debt]!, cell);
  }
}
