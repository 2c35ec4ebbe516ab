import type { Style } from "../contracts/formats.js";
import type { CheckRecord, OutputColumn } from "../contracts/output.js";
import { hasPlainMarks } from "../contracts/rows.js";
import type { Heap } from "../memory/heap.js";
import { transcodeKernels } from "../simd/sets.js";
import { codeTableOf } from "./code-tables.js";
import { kernelTable } from "./encodings.js";

export interface CheckRequest {
  /** Whose room in the heap it takes. */
  readonly owner: object;
  readonly columns: readonly OutputColumn[];
  readonly style: Style;
}

/** Asks the kernels whether a record can be written, and leaves it to the plain check only if they say no. */
export function quickened(check: CheckRecord, heap: Heap, { owner, columns, style }: CheckRequest): CheckRecord {
  const isUnquoted = style.format === "csv" && style.quote === "";
  if (!heap.kernels || (isUnquoted && !hasPlainMarks(style))) return check;
  const kernels = transcodeKernels(heap.kernels);
  const codes = codeTableOf(style.encoding);
  const characters = codes && kernelTable(codes).bytes;
  // All outputs in one encoding share its table.
  const table = characters ? heap.region(characters, characters.length) : 0;
  const sources = heap.region(owner, 4 * columns.length);
  const sourcesEnd = sources + 4 * columns.length;
  if (characters) heap.bytes.set(characters, table);
  heap.words.set(
    columns.map(({ source }) => source),
    sources >> 2,
  );
  const delimiter = style.delimiter.charCodeAt(0);
  return (record) => {
    const fits = !characters || kernels.fitsTable(4 * record, sources, sourcesEnd, table) === 1;
    if (!fits || (isUnquoted && kernels.needsNoQuotes(4 * record, sources, sourcesEnd, delimiter) === 0)) check(record);
  };
}
