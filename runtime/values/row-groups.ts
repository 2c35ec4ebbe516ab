import type { RowState } from "../contracts/row-state.js";
import { ABSENT, EMPTY, type Value } from "../memory/heap.js";
import { equal, isBlank, toText } from "../memory/text.js";

/** Says of each row's key whether it starts a group. */
export type Boundary = (key: Value) => boolean;

export function whenKeyChanges(state: RowState): Boundary {
  const { heap } = state;
  const last = state.keep(whenKeyChanges, () => heap.hold({ value: ABSENT }));
  return (key) => {
    if (last.value !== ABSENT && equal(heap, last.value, key)) return false;
    last.value = key === ABSENT ? EMPTY : key;
    return true;
  };
}

/** A group runs while the integer goes the given way. A non-number compares as neither smaller nor larger. */
export function whenOrderBreaks(state: RowState, direction: "asc" | "desc"): Boundary {
  const last = state.keep(whenOrderBreaks, (): { integer?: number } => ({}));
  return (key) => {
    const before = last.integer;
    // biome-ignore lint/correctness/useParseIntRadix: csv-mapper reads 0x10 as 16
    const integer = Number.parseInt(toText(state.heap, key));
    last.integer = integer;
    return before === undefined || (direction === "asc" ? integer < before : integer > before);
  };
}

/** The rows before the first value are a group too. */
export function whenFilled(state: RowState): Boundary {
  const seen = state.keep(whenFilled, () => ({ any: false }));
  return (key) => {
    const isFirst = !seen.any;
    seen.any = true;
    return isFirst || !isBlank(state.heap, key);
  };
}
