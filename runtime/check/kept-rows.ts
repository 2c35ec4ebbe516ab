import { CELL_COUNT, ENTRY_WORDS, FIRST_CELL, lineOfEntry, type RowTable, type TakeRun } from "../contracts/batch.js";
import type { Program, RowStages, RowsRequest } from "../contracts/program.js";
import type { Fault } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import { Front, withFront } from "./front.js";
import { CellKeeper, type InputCells } from "./input-cells.js";

/** The input's cells by their lines, which rise. */
export type KeptRows = Map<number, InputCells>;

class Keeping extends Front {
  private readonly kept: KeptRows;
  private readonly keeper: CellKeeper;

  constructor(next: RowStages, request: RowsRequest, kept: KeptRows) {
    super(next, request);
    this.kept = kept;
    this.keeper = new CellKeeper(request.state.heap);
  }

  row(row: Value, line: number, flags: number): void {
    if (!this.kept.has(line)) this.kept.set(line, this.keeper.keep(row, this.width));
    this.next.row(row, line, flags);
  }

  malformed(row: Value, count: number, line: number, fault: Fault): void {
    this.next.malformed(row, count, line, fault);
  }

  lookAhead(table: RowTable): TakeRun | undefined {
    const { heap } = this.request.state;
    const takeRun = this.next.lookAhead?.(table);
    for (let index = 0, entry = table.entries; takeRun && index < table.count; index++, entry += ENTRY_WORDS)
      if (heap.words[entry + CELL_COUNT] === this.width)
        this.kept.set(lineOfEntry(heap, table, index), this.keeper.keep(heap.words[entry + FIRST_CELL]!, this.width));
    return takeRun;
  }
}

/** For a program whose last records no longer have the input's cells, as after `expand` or in a later stage. */
export function keepingRows(program: Program, kept: KeptRows): Program {
  return withFront(program, (next, request) => new Keeping(next, request, kept));
}
