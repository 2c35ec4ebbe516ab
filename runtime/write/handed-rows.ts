import { namesOf } from "../base/names.js";
import type { OutputColumn } from "../contracts/output.js";
import type { Header } from "../contracts/rows.js";
import { helperIsCopied } from "../faults/catalogue/stages.js";
import { failure } from "../faults/error.js";
import { type Heap, setCell, type Value } from "../memory/heap.js";
import { cellOf } from "./records.js";

/** Makes rows of a stage's records, for a later stage or a layout: its columns, and then the entries of `let` that those read. */
export class HandedRows {
  readonly names: readonly string[];
  private readonly heap: Heap;
  private readonly sources: Int32Array;

  constructor(heap: Heap, columns: readonly OutputColumn[], { input, line }: Header, helpers: readonly OutputColumn[]) {
    const clash = helpers.find(({ name }) => columns.some((column) => column.name === name));
    if (clash) throw failure(helperIsCopied(), { input, line, column: clash.name });
    this.heap = heap;
    this.names = namesOf([...columns, ...helpers]);
    this.sources = Int32Array.from([...columns, ...helpers], ({ source }) => source);
  }

  rowOf(record: number): Value {
    const { heap, sources } = this;
    const row = heap.spans(sources.length);
    for (let position = 0; position < sources.length; position++)
      setCell(heap, row + 2 * position, cellOf(heap, record, sources[position]!));
    return row;
  }
}
