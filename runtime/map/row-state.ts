import type { Warn } from "../errors.js";
import type { Heap } from "../memory/heap.js";
import type { RunOptions } from "../public-types.js";

/** What row code knows of its run. */
export interface RowState {
  readonly heap: Heap;
  readonly options: RunOptions;
  readonly warn: Warn;
  readonly seed: number;
  index: number;
  groupFirstIndex: number;
  groupRows: number;
  /** Whether `required` and `assert` apply. */
  asserting: boolean;
  /** Steps are running only to serve the filter, the row groups or `fillDown`, and must leave no trace. */
  rehearsing?: boolean;
  /** The milliseconds that `randomDelay` has asked for. Whoever feeds the run waits them out. */
  owedMs: number;
}

export const createRowState = (heap: Heap, options: RunOptions, warn: Warn): RowState => {
  const { startIndex: index = 0, seed = Math.floor(Math.random() * 2 ** 53) } = options;
  return { heap, options, warn, seed, index, groupFirstIndex: index, groupRows: 1, asserting: !options.disableAsserts, owedMs: 0 };
};
