// What can be wrong with one value. These are row errors.

import { messageOf, show, showList } from "../../base/show.js";
import type { RunCode } from "../codes.js";
import { type Advice, type Allowed, Fault, type Place } from "../fault.js";

export function badValue(code: RunCode, value: string, complaint: string, ...advice: (Advice | undefined)[]): Fault {
  return new Fault({ code, value, cause: `${show(value)} ${complaint}`, advice });
}

export function wanting(wanted: string | undefined, fault: Fault, allowed?: Allowed): Fault {
  // It runs for rejected rows, where spreading would be slow.
  const { code, cause, value, advice } = fault;
  return new Fault({ code, cause, value, advice, wanted, allowed });
}

/** What the `trim` transformer does without `collapse`, and with it. */
export type Trimming = "ends" | "collapse";

const trimStep = (trimming: Trimming): string => (trimming === "ends" ? "trim" : "trim: { collapse: true }");

/** Marks such as `--` and `?`, or two letters such as `n.a.`. Words such as `NULL` are known to the reading advice. */
const PLACEHOLDER = /^([\p{Pd}\u2212?.*_/…]+|\p{L}\. ?\p{L}\.?)$/u;

/** A sentence, since an option's value would replace the words that are listed already. */
export function placeholderAdvice(value: string): string | undefined {
  return PLACEHOLDER.test(value) ? `If it stands for no value, add ${show(value)} to nullValues, under input.` : undefined;
}

export function blankValue(value: string): Fault {
  return badValue("required", value, "is blank, but a value is required");
}

export interface Assertion {
  readonly message?: string;
  /** It stands in for a message. */
  readonly condition?: string;
  readonly allowed?: readonly string[];
}

export function failedAssertion(value: string, { message, condition, allowed }: Assertion): Fault {
  return wanting(message, badValue("assert-failed", value, `fails the assertion: ${message ?? condition}`), () => allowed);
}

/** `trimming` is what would make it a key of the table. */
export function missingKey(keys: readonly string[], complaint: string, way: string, allowed: Allowed | undefined): Fault {
  const { code, cause, value, advice } = badValue("lookup-miss", keys.join(", "), complaint, way);
  return new Fault({ code, cause, value, advice, allowed, isOfSeveral: keys.length > 1 });
}

export function lookupMiss(
  keys: readonly string[],
  allowed: Allowed | undefined,
  trimming?: Trimming,
  hasOwnColumns = false,
): Fault {
  const where = hasOwnColumns ? "on the columns of fromCols, under let" : "before the lookup";
  const advice = trimming
    ? `It is there without its extra white space, so put ${trimStep(trimming)} ${where}.`
    : "Add it to the table, or give the lookup a missingValue.";
  return missingKey(keys, "is not in the lookup table", advice, allowed);
}

export function noMatch(value: string, pattern: string): Fault {
  return wanting(pattern, badValue("no-match", value, `does not match /${pattern}/`));
}

export function notBoolean(value: string, trueWords: readonly string[], falseWords: readonly string[]): Fault {
  const complaint = `is neither true (${showList(trueWords)}) nor false (${showList(falseWords)})`;
  const words = [...trueWords, ...falseWords];
  return wanting(showList(words), badValue("bad-boolean", value, complaint), () => words);
}

export function notUnique(value: string, earlier: Place): Fault {
  const where = `line ${earlier.line}${earlier.input === undefined ? "" : ` of ${earlier.input}`}`;
  return wanting(String(earlier.line), badValue("not-unique", value, `must be unique, but ${where} has it too`));
}

/** `keys` are those that would read it, as they are written in a mapping. */
export function notNumber(value: string, form: string, keys: string | undefined): Fault {
  const advice = keys ? `To read it, give number ${keys}.` : placeholderAdvice(value);
  return wanting(form, badValue("bad-number", value, `is not a number of the form ${form}`, advice));
}

export function numberTooLong(value: string, most: number): Fault {
  const complaint = `has ${value.length} characters, but a number may have at most ${most}`;
  return badValue("bad-number", value, complaint, "Shorten it, or keep the column as text.");
}

export function notOfType(value: string, type: "number" | "boolean" | "date"): Fault {
  const form = { number: "a plain number such as -1234.5", boolean: "true or false", date: "an ISO 8601 date" }[type];
  const fault = badValue(`bad-${type}`, value, `is not ${form}`, `Convert it with ${type} first.`);
  return type === "boolean"
    ? wanting(undefined, fault, () => ["true", "false"])
    : wanting(type === "date" ? "yyyy-MM-dd" : "-1234.5", fault);
}

export function blankOperand(value: string): Fault {
  const advice = "Give the formula blank: zero to count it as 0, or blank: keep for a blank result.";
  return badValue("blank-operand", value, "is blank, but others of the formula's columns are not", advice);
}

export function divisionByZero(): Fault {
  const advice = "Leave such rows out with a case, or in version 2 with if(b = 0, …).";
  return new Fault({ code: "division-by-zero", cause: "the formula divides by zero", advice: [advice] });
}

export function endlessQuotient(start: string): Fault {
  const advice = "Give the formula a scale, which is the number of digits to round to.";
  return new Fault({ code: "endless-quotient", cause: `the result, ${start}…, never ends`, advice: [advice] });
}

export function notPlainNumber(value: string): Fault {
  const advice = /^\d{4}-\d\d-\d\d/.test(value)
    ? "Dates are compared with before and after, and an aggregate takes the first or the last of them."
    : (placeholderAdvice(value) ?? "Convert it with number first.");
  return wanting("-1234.5", badValue("bad-number", value, "is not a plain number such as -1234.5", advice));
}

function dateAdvice(value: string, patterns: readonly string[]): string {
  if (patterns.includes("excel") && /^0[.,]\d+$/.test(value))
    return "A serial number below 1 is a time without a day. To read it, give date a to such as HH:mm.";
  if (patterns.some((pattern) => /MMM|LLL|E/.test(pattern)) && /\p{L}{3}/u.test(value))
    return "If its names are in another language, give date a locale. If it has another form, add a pattern for that under from.";
  const example = /^\d\d?\.\d\d?\.\d{4}$/.test(value) && !patterns.includes("d.M.yyyy") ? ", such as d.M.yyyy" : "";
  return `If it has another form, give date a pattern for that under from${example}.`;
}

/** `trimming` is what would make it readable. */
export function notDate(value: string, patterns: readonly string[], trimming?: Trimming): Fault {
  const advice = trimming
    ? `It is one without its extra white space, so put ${trimStep(trimming)} before date.`
    : (placeholderAdvice(value) ?? dateAdvice(value, patterns));
  const forms = [...patterns, "ISO 8601 (yyyy-MM-dd)"].join(" or ");
  const fault = badValue("bad-date", value, `is not a date that exists, in the form ${forms}`, advice);
  return wanting(patterns[0] ?? "yyyy-MM-dd", fault);
}

export function dateWithoutOffset(value: string, user: string): Fault {
  return badValue("bad-date", value, `has no offset, which ${user} needs`, "Give date the zone that such values are in.");
}

export function skippedTime(value: string, zone: string): Fault {
  return badValue("bad-date", value, `is a clock time that ${zone} skips`, "Check the zone.");
}

export function dateOutOfRange(value: string): Fault {
  return badValue("bad-date", value, "is outside the years 1 to 9999 in the new zone");
}

export function offsetWithSeconds(value: string): Fault {
  return badValue(
    "bad-date",
    value,
    "is from a time when the zone's offset had seconds, which cannot be written",
    "Convert it to UTC.",
  );
}

export function dateBeforeSerials(value: string): Fault {
  return badValue("bad-date", value, "is before 1900, where serial numbers begin");
}

export function absentPart(size: number): Fault {
  return new Fault({ code: "part-size", cause: `the part must have ${size} characters, but has no value` });
}

export function wrongPartSize(value: string, length: number, size: number): Fault {
  const found = `is ${show(value)}, which has ${length}${length < size ? ", and there is no pad" : ""}`;
  return new Fault({ code: "part-size", value, cause: `the part must have ${size} characters, but ${found}` });
}

export function brokenSurrogate(value: string): Fault {
  const advice = "If a pattern cut the character in two, give it the flag u.";
  return badValue("broken-surrogate", value, "holds half of a surrogate pair", advice);
}

export function functionThrew(name: string, value: string, error: unknown): Fault {
  return new Fault({ code: "function-failed", value, cause: `${name} failed on ${show(value)}: ${show(messageOf(error))}` });
}

export function functionGaveNoText(name: string, value: string, result: unknown): Fault {
  const given = result instanceof Promise ? "a promise" : `a ${typeof result}`;
  const cause = `${name} must return a string or undefined, but gave ${given} for ${show(value)}`;
  return new Fault({ code: "function-failed", value, cause });
}

export function unencodableValue(value: string, character: string, encoding: string): Fault {
  return new Fault({
    code: "unwritable-value",
    value,
    cause: `${encoding} has no ${show(character)}, which is in ${show(value)}`,
    advice: [{ set: { "output.encoding": "utf-8" }, purpose: "to write every character" }],
  });
}

export function unquotableValue(value: string): Fault {
  return badValue("unwritable-value", value, "needs quotes, but the output has none", {
    set: { "output.quote": '"' },
    purpose: "to allow them",
  });
}

export function inexactNumber(value: string): Fault {
  return new Fault({
    code: "unwritable-value",
    value,
    cause: `a JavaScript number cannot hold ${show(value)} exactly`,
    advice: ["Round it with scale, or write it as text."],
  });
}
