import type { Value } from "../memory/heap.js";
import { isBlank } from "../memory/text.js";
import type { Search } from "../values/exact-table.js";
import { tableKernels } from "../values/heap-table.js";
import { MISS } from "../values/lookup-table.js";
import { type Batch, DECLINED, type Texts } from "./batch.js";

interface Answers {
  /** What a miss gives. Without it, the row code decides. */
  readonly missing?: Value;
  /** A blank key is its own result. */
  readonly skipsBlank?: boolean;
}

export function lookUp(batch: Batch, search: Search, keys: Texts, { missing = DECLINED, skipsBlank = false }: Answers = {}): Texts {
  const table = search.inHeap?.(batch.count);
  if (!table) {
    return batch.each(keys, (key) => {
      const found = skipsBlank && isBlank(batch.heap, key) ? key : search.find(key);
      return found === MISS ? missing : found;
    });
  }
  const out = batch.vector<Texts>();
  batch.beginWriting();
  table.kernels.findAll(batch.task, out, keys, table.index, missing, skipsBlank);
  batch.endWriting();
  return out;
}

export function cellsOfRows(batch: Batch, rows: Texts, position: number): Texts {
  const out = batch.vector<Texts>();
  batch.beginWriting();
  tableKernels(batch.heap).cellsOfRows(batch.task, out, rows, position);
  batch.endWriting();
  return out;
}
