// Where row groups start, for each type of `groupColumn`.

import type { Boundary } from "../contracts/program.js";
import { withItsGroup } from "../faults/catalogue/limits.js";
import { ABSENT, EMPTY, type Heap, type Value } from "../memory/heap.js";
import { equal, isBlank, toText } from "../memory/text.js";

export function whenKeyChanges(heap: Heap): Boundary {
  const last = heap.hold({ value: ABSENT });
  return {
    isKeyed: true,
    starts: (key) => last.value === ABSENT || !equal(heap, last.value, key),
    note(key) {
      last.value = key === ABSENT ? EMPTY : key;
    },
  };
}

/** A group runs while the integer goes the given way. A non-number compares as neither smaller nor larger. */
export function whenOrderBreaks(heap: Heap, direction: "asc" | "desc"): Boundary {
  let last: number | undefined;
  // biome-ignore lint/correctness/useParseIntRadix: csv-mapper reads 0x10 as 16
  const integerOf = (key: Value): number => Number.parseInt(toText(heap, key));
  return {
    starts: (key) => last === undefined || (direction === "asc" ? integerOf(key) < last : integerOf(key) > last),
    note(key) {
      last = integerOf(key);
    },
  };
}

/** The rows before the first value are a group too. csv-mapper lets the rows of a lost head join the group before. */
export function whenFilled(heap: Heap, rejectsOrphans: boolean): Boundary {
  let isFirst = true;
  let lostHead: number | undefined;
  return {
    starts(key) {
      const isHead = !isBlank(heap, key);
      if (!isHead && lostHead !== undefined) throw withItsGroup(lostHead);
      return isHead || isFirst;
    },
    note() {
      isFirst = false;
      lostHead = undefined;
    },
    lose: rejectsOrphans
      ? (key, line) => {
          if (key === undefined || !isBlank(heap, key)) lostHead = line;
        }
      : undefined,
  };
}
