import { functionGaveNoText, functionThrew } from "../faults/catalogue/cells.js";
import type { Place } from "../faults/fault.js";

export function callFunction<Row>(
  name: string,
  userFunction: (value: string, row: Row) => unknown,
  text: string,
  row: Row,
  place: Place,
): string | undefined {
  let result: unknown;
  try {
    result = userFunction(text, row);
  } catch (error) {
    throw functionThrew(name, text, error).at(place);
  }
  if (typeof result === "string") return result;
  if (result === undefined || result === null) return undefined;
  // Left alone, a promise that fails would end the process.
  if (result instanceof Promise) result.catch(() => {});
  throw functionGaveNoText(name, text, result).at(place);
}
