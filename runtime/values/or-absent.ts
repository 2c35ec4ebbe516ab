import { Fault } from "../faults/fault.js";
import { ABSENT, type Value } from "../memory/heap.js";

/** For the steps that run only to feed `fillDown`, where a bad value is as good as none. */
export function orAbsent(compute: () => Value): Value {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Fault) return ABSENT;
    throw error;
  }
}
