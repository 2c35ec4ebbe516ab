import { Fault, messageOf, type Place, show } from "../errors.js";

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
    throw new Fault("function-failed", `${name} failed on ${show(text)}: ${show(messageOf(error))}`, place, text);
  }
  if (typeof result === "string" || result === undefined || result === null) return result ?? undefined;
  // Left alone, a promise that fails would end the process.
  if (result instanceof Promise) result.catch(() => {});
  throw new Fault(
    "function-failed",
    `${name} must return a string or undefined, but gave ${result instanceof Promise ? "a promise" : `a ${typeof result}`} for ${show(text)}`,
    place,
    text,
  );
}
