import { asFault, type ErrorCode, Fault, type Place, show } from "../errors.js";
import { ABSENT, type Heap, type Value } from "../memory/heap.js";
import { toText } from "../memory/text.js";

/** A row error that reads: the value, then what is wrong with it. */
export const badValue = (heap: Heap, value: Value, code: ErrorCode, complaint: string, place: Place): Fault =>
  badText(toText(heap, value), code, complaint, place);

export const badText = (text: string, code: ErrorCode, complaint: string, place: Place): Fault =>
  new Fault(code, `${show(text)} ${complaint}`, place, text);

/** For the steps that run only to feed `fillDown`, where a bad value is as good as none. */
export const orAbsent = (compute: () => Value): Value => {
  try {
    return compute();
  } catch (error) {
    asFault(error);
    return ABSENT;
  }
};
