import type { Warn } from "../errors.js";
import type { Heap } from "../memory/heap.js";
import type { RunOptions } from "../public-types.js";

/** What row code knows of its run. */
export interface RowState {
  readonly heap: Heap;
  readonly options: RunOptions;
  readonly warn: Warn;
  index: number;
  /** Each of these is set only for a mapping that reads it. */
  groupFirstIndex?: number;
  groupRows?: number;
  seed?: number;
  /** Whether `required` and `assert` apply. */
  asserting: boolean;
  /** Steps are running only to serve the filter, the row groups or `fillDown`, and must leave no trace. */
  rehearsing?: boolean;
  /** The milliseconds that `randomDelay` has asked for. Whoever feeds the run waits them out. */
  owedMs?: number;
}

export const createRowState = (heap: Heap, options: RunOptions, warn: Warn): RowState => ({
  heap,
  options,
  warn,
  index: options.startIndex ?? 0,
  asserting: !options.disableAsserts,
});
