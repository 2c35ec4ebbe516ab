// What row code keeps from one row, or one input, to the next.
import { ABSENT } from "../memory/heap.js";
import { type Held, hold } from "../memory/held.js";
import type { RowState } from "./row-state.js";

/** A `oncePerGroup` result, and the index of the row that gave it. */
export interface Memo extends Held {
  index: number;
}

const KEPT = /* @__PURE__ */ new WeakMap<RowState, Map<unknown, unknown>>();

/** Something that lasts from one input to the next. */
export function keep<Kept>(state: RowState, key: unknown, create: () => Kept): Kept {
  const kept = KEPT.get(state) ?? KEPT.set(state, new Map()).get(state)!;
  if (!kept.has(key)) kept.set(key, create());
  return kept.get(key) as Kept;
}

export const memosOf = (state: RowState): Map<string, Memo> => keep(state, memosOf, () => new Map());

export function memo(state: RowState, name: string): Memo {
  const memos = memosOf(state);
  if (!memos.has(name)) memos.set(name, hold(state.heap, { value: ABSENT, index: -1 }));
  return memos.get(name)!;
}
