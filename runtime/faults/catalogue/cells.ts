// What can be wrong with one value. These are row errors.

import { messageOf, show, showList } from "../../base/show.js";
import type { RunCode } from "../codes.js";
import { type Advice, Fault } from "../fault.js";

function badValue(code: RunCode, value: string, complaint: string, ...advice: (Advice | undefined)[]): Fault {
  return new Fault({ code, value, cause: `${show(value)} ${complaint}`, advice });
}

export function blankValue(value: string): Fault {
  return badValue("required", value, "is blank, but a value is required");
}

export function failedAssertion(value: string, message: string): Fault {
  return badValue("assert-failed", value, `fails the assertion: ${message}`);
}

export function lookupMiss(key: string): Fault {
  return badValue("lookup-miss", key, "is not in the lookup table", "Add it to the table, or give the lookup a missingValue.");
}

export function noMatch(value: string, pattern: string): Fault {
  return badValue("no-match", value, `does not match /${pattern}/`);
}

export function notBoolean(value: string, trueWords: readonly string[], falseWords: readonly string[]): Fault {
  return badValue("bad-boolean", value, `is neither true (${showList(trueWords)}) nor false (${showList(falseWords)})`);
}

export function notNumber(value: string, { decimal, thousands = "" }: { decimal: string; thousands?: string | undefined }): Fault {
  return badValue("bad-number", value, `is not a number of the form 1${thousands}234${decimal}56`);
}

export function notComparable(value: string): Fault {
  const complaint = "cannot be compared, as it is not a plain number such as -1234.5";
  return badValue("bad-number", value, complaint, "Convert it with number first.");
}

export function notDate(value: string, patterns: readonly string[]): Fault {
  const forms = [...patterns, "ISO 8601 (yyyy-MM-dd)"].join(" or ");
  return badValue("bad-date", value, `is not a date that exists, in the form ${forms}`);
}

export function dateWithoutOffset(value: string, pattern: string): Fault {
  return badValue("bad-date", value, `has no offset, which ${pattern} needs`);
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

export function unencodableValue(value: string, character: string): Fault {
  return new Fault({
    code: "unwritable-value",
    value,
    cause: `windows-1252 has no ${show(character)}, which is in ${show(value)}`,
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
