import type { Program } from "../../contracts/program.js";
import type { Counts } from "../../contracts/rows.js";
import { usableProcessors } from "./processors.js";

/** Scanning and writing go in turn, so more threads would mostly wait. */
const MOST_BY_DEFAULT = 4;
/** The pace is taken once V8 has had time to optimise the row code. */
const WARM_MS = 300;
const TIMED_MS = 100;
/** A thread must start and warm up, so it pays only if this much work is left. */
const WORTH_A_THREAD_MS = 1500;
/** A thread also loads the lookup tables again, this many bytes a millisecond. */
const TABLE_BYTES_PER_MS = 10_000;
/** Handing a rejected row to the main thread costs about what a thread saves on this many rows. */
const ROWS_PER_REJECT = 32;

/** Times a run on a file of this size. It says at each offset how many threads should go on, or nothing while that is not known. */
export function threadChooser({ lookups }: Program, counts: Counts, size: number): (offset: number) => number | undefined {
  const began = Date.now();
  let warm: { readonly time: number; readonly offset: number } | undefined;
  return (offset) => {
    const time = Date.now();
    if (!warm && time - began >= WARM_MS) warm = { time, offset };
    if (!warm || time - warm.time < TIMED_MS) return undefined;
    if (counts.rejected * ROWS_PER_REJECT > counts.read) return 1;
    const remainingMs = ((time - warm.time) * (size - offset)) / (offset - warm.offset);
    const extra = Math.floor(remainingMs / (WORTH_A_THREAD_MS + lookups.bytes / TABLE_BYTES_PER_MS));
    return extra > 0 ? Math.min(1 + extra, MOST_BY_DEFAULT, usableProcessors()) : 1;
  };
}
