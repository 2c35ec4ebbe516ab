import { numberText } from "../../runtime/values/decimal.js";
import { flow, scalar } from "./yaml-text.js";

// The transformers, as YAML, that can read all of a column's values. With several, the values cannot tell which is right.

const NUMBER_FORMATS = [
  { decimal: "." },
  { decimal: "," },
  { decimal: ".", thousands: "," },
  { decimal: ",", thousands: "." },
  { decimal: ",", thousands: " " },
  { decimal: ".", thousands: "'" },
];
const MONTH = "(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*";
const PIECES: Readonly<Record<string, string>> = {
  yyyy: "(?:19|20)\\d\\d",
  yy: "\\d\\d",
  MMM: MONTH,
  MM: "(?:0[1-9]|1[0-2])",
  M: "(?:0?[1-9]|1[0-2])",
  dd: "(?:0[1-9]|[12]\\d|3[01])",
  d: "(?:0?[1-9]|[12]\\d|3[01])",
  H: "[0-2]?\\d",
  mm: "[0-5]\\d",
  ss: "[0-5]\\d",
  ".": "\\.",
};
const DAYS = [
  "d.M.yyyy",
  "d.M.yy",
  "d/M/yyyy",
  "M/d/yyyy",
  "d/M/yy",
  "M/d/yy",
  "d-M-yyyy",
  "M-d-yyyy",
  "yyyy/M/d",
  "yyyyMMdd",
  "d MMM yyyy",
  "d-MMM-yyyy",
  "d-MMM-yy",
  "MMM d, yyyy",
];
const CLOCK = "yyyy-MM-dd'T'HH:mm:ss";
const ISO = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d\S*)?$/;

export function dateForms(values: readonly string[]): string[] {
  if (values.every((value) => ISO.test(value)))
    return [values.some(({ length }) => length > 10) ? `date: { to: ${isoPattern(values)} }` : "date"];
  const patterns = DAYS.flatMap((day) => [day, `${day} H:mm`, `${day} H:mm:ss`]).filter((pattern) => {
    const form = new RegExp(`^${pattern.replace(/([a-z])\1*|\./gi, (piece) => PIECES[piece]!)}$`, "i");
    return values.every((value) => form.test(value));
  });
  return patterns.map((from) => `date: ${from.includes("H") ? flow({ from, to: CLOCK }) : scalar(from)}`);
}

/** A pattern that loses nothing of these times. */
function isoPattern(values: readonly string[]): string {
  const digits = Math.max(...values.map((value) => /[.,](\d{1,9})/.exec(value)?.[1]?.length ?? 0));
  return scalar(`${CLOCK}${digits > 0 ? `.${"S".repeat(digits)}` : ""}${values.every(hasOffset) ? "XXX" : ""}`);
}

export function hasOffset(value: string): boolean {
  return /:\d\d.*(Z|[+-]\d\d(:?\d\d)?)$/.test(value);
}

export function numberForms(values: readonly string[]): string[] {
  const byResult = new Map<string, string>();
  for (const { decimal, thousands } of NUMBER_FORMATS) {
    const results = values.map((value) => numberText(value, { decimal, thousands, outDecimal: "." }));
    const keys = { ...(decimal !== "." && { decimal }), ...(thousands && { thousands }) };
    if (results.includes(undefined) || byResult.has(results.join())) continue;
    byResult.set(results.join(), Object.keys(keys).length > 0 ? `number: ${flow(keys)}` : "number");
  }
  return [...byResult.values()];
}
