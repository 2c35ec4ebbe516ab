import type { ReadContext } from "../contracts/formats.js";
import { notCells } from "../faults/catalogue/reading.js";
import { failure } from "../faults/error.js";
import { asFault } from "../faults/fault.js";
import { EMPTY, setCell } from "../memory/heap.js";
import type { CellFault } from "./cell-faults.js";
import { CellRows } from "./cell-rows.js";
import { toCell } from "./record-cells.js";

/** Reads arrays of cells as a file's rows. Each one's number is its line. */
export class ArrayReader {
  private readonly context: ReadContext;
  private readonly rows: CellRows;
  private line = 0;
  private hasEnded = false;

  constructor(context: ReadContext) {
    this.context = context;
    this.rows = new CellRows(context, {});
  }

  get isDone(): boolean {
    return this.rows.isDone;
  }

  push(values: unknown): void {
    const { heap, settings } = this.context;
    const line = ++this.line;
    if (!Array.isArray(values)) {
      // The rows before it still count, though they may not have been enough to settle the header.
      if (!this.rows.isEmpty) this.end();
      throw failure(notCells(), { line });
    }
    if (values.length === 0) return;
    const row = heap.spans(values.length);
    let faults: CellFault[] | undefined;
    for (let position = 0; position < values.length; position++) {
      let cell = EMPTY;
      try {
        cell = toCell(heap, values[position], undefined, settings, true);
      } catch (error) {
        faults = [...(faults ?? []), { position, fault: asFault(error) }];
      }
      setCell(heap, row + 2 * position, cell);
    }
    this.rows.take(row, values.length, line, faults);
    if (this.isDone) this.end();
  }

  flush(): void {
    this.rows.flush();
  }

  end(): void {
    if (!this.hasEnded) this.rows.end();
    this.hasEnded = true;
  }
}
