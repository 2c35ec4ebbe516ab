import { numberText } from "../../runtime/values/decimal.js";

export interface Guess {
  readonly what: string;
  /** Transformers as YAML. With several, the values cannot tell which is right. */
  readonly transformers: readonly string[];
}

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
const ISO = /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d\S*)?$/;

function guessDate(values: readonly string[]): Guess | undefined {
  if (values.every((value) => ISO.test(value))) return { what: "a date", transformers: ["{ type: date, to: yyyy-MM-dd }"] };
  const patterns = DAYS.flatMap((day) => [day, `${day} H:mm`, `${day} H:mm:ss`]).filter((pattern) => {
    const form = new RegExp(`^${pattern.replace(/([a-z])\1*|\./gi, (piece) => PIECES[piece]!)}$`, "i");
    return values.every((value) => form.test(value));
  });
  return patterns.length > 0
    ? { what: "a date", transformers: patterns.map((pattern) => `{ type: date, from: "${pattern}" }`) }
    : undefined;
}

function guessNumber(values: readonly string[]): Guess | undefined {
  // Leading zeros, a plus and long runs of digits mark codes and phone numbers.
  if (values.some((value) => /^(0\d|\+\d+$|\d{12,}$)|\de/i.test(value))) return undefined;
  const byResult = new Map<string, string>();
  for (const format of NUMBER_FORMATS) {
    const results = values.map((value) => numberText(value, { ...format, outDecimal: "." }));
    const keys = Object.entries(format).flatMap(([key, mark]) => (key === "decimal" && mark === "." ? [] : `, ${key}: "${mark}"`));
    if (!results.includes(undefined) && !byResult.has(results.join()))
      byResult.set(results.join(), `{ type: number${keys.join("")} }`);
  }
  return byResult.size > 0 ? { what: "a number", transformers: [...byResult.values()] } : undefined;
}

/** What a column's values look like, if all that are filled look alike. */
export function guessType(cells: readonly string[]): Guess | undefined {
  const values = cells.map((cell) => cell.trim()).filter((cell) => cell !== "");
  return values.length === 0 ? undefined : (guessDate(values) ?? guessNumber(values));
}
