import type { Trimming } from "../faults/catalogue/cells.js";
import type { Heap, Value } from "../memory/heap.js";
import { equal } from "../memory/text.js";
import { trim } from "./pieces.js";

/** The least trimming after which values that have just failed would pass, if there is one. */
export function trimmingThatHelps(
  heap: Heap,
  values: readonly Value[],
  passes: (trimmed: readonly Value[]) => boolean,
): Trimming | undefined {
  return (["ends", "collapse"] as const).find((trimming) => {
    const trimmed = values.map((value) => trim(heap, value, trimming === "collapse"));
    return trimmed.some((value, index) => !equal(heap, value, values[index]!)) && passes(trimmed);
  });
}
