import { sleep } from "../api/feed.js";
import type { RowState } from "../map/row-state.js";

export function delay(state: RowState, leastMs: number, mostMs: number): void {
  if (!state.rehearsing) state.owedMs = (state.owedMs ?? 0) + leastMs + Math.random() * (mostMs - leastMs);
}

/** How whoever feeds a run waits out its delays. */
export const waits = {
  owes: ({ owedMs }: RowState): boolean => Boolean(owedMs),

  wait(state: RowState): Promise<void> {
    const { owedMs = 0 } = state;
    state.owedMs = 0;
    return sleep(Math.ceil(owedMs));
  },

  /** For where nothing can be awaited. */
  block({ owedMs = 0 }: RowState): void {
    const until = Date.now() + owedMs;
    try {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, owedMs);
    } catch {
      // A page's main thread may not sleep.
      while (Date.now() < until);
    }
  },
};
