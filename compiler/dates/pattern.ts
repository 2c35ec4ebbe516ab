import { once } from "../../runtime/base/once.js";
import { show } from "../../runtime/base/show.js";
import { fromText } from "../../runtime/memory/text.js";
import { nodeHost } from "../../runtime/node/system/host.js";
import { DateReader } from "../../runtime/values/date-reader.js";

export type Field = "year" | "month" | "day" | "hour" | "minute" | "second";

export type Token =
  | { readonly kind: "text"; readonly text: string }
  /** `width` is the number of letters. */
  | { readonly kind: "digits"; readonly field: Field; readonly width: number; readonly isHalfDay?: true }
  | { readonly kind: "shortYear" | "fraction" | "monthName" | "weekdayName" | "dayPeriod"; readonly width: number }
  | { readonly kind: "offset"; readonly width: number; readonly writesZ: boolean }
  | { readonly kind: "epoch"; readonly perSecond: 1 | 1000 }
  | { readonly kind: "serial" | "zoneName" };

export interface DatePattern {
  readonly text: string;
  readonly tokens: readonly Token[];
  /** A `Z` that is text follows the hour, which claims that the time is in UTC. */
  readonly saysUtc: boolean;
}

/** What is wrong with a pattern, to follow its name in a sentence. */
export class PatternFault {
  readonly cause: string;
  readonly hint: string | undefined;

  constructor(cause: string, hint?: string) {
    this.cause = cause;
    this.hint = hint;
  }
}

const NUMERIC: Readonly<Record<string, Field>> = {
  M: "month",
  L: "month",
  d: "day",
  H: "hour",
  h: "hour",
  m: "minute",
  s: "second",
};
const CONFUSED: Readonly<Record<string, string>> = {
  Y: "the year is y; Y is the year that a week belongs to",
  D: "the day of the month is d; D is the day of the year",
  A: "AM or PM is a",
};

const WHOLE_PATTERNS = new Map<string, Token>([
  ["excel", { kind: "serial" }],
  ["epoch", { kind: "epoch", perSecond: 1 }],
  ["epochMillis", { kind: "epoch", perSecond: 1000 }],
]);

function tokenOf(letter: string, width: number): Token {
  const field = NUMERIC[letter];
  if (field && width <= 2) return { kind: "digits", field, width, ...(letter === "h" && { isHalfDay: true }) };
  if (field === "month" && width <= 4) return { kind: "monthName", width };
  if ((letter === "y" || letter === "u") && width <= 4)
    return width === 2 ? { kind: "shortYear", width } : { kind: "digits", field: "year", width };
  if (letter === "E" && width <= 4) return { kind: "weekdayName", width };
  if (letter === "a" && width <= 3) return { kind: "dayPeriod", width };
  if (letter === "S" && width <= 9) return { kind: "fraction", width };
  if ((letter === "X" || letter === "x") && width <= 3) return { kind: "offset", width, writesZ: letter === "X" };
  if (letter === "z" && width <= 3) return { kind: "zoneName" };
  if (letter === "Z" && width !== 4 && width <= 5) return { kind: "offset", width: width === 5 ? 3 : 2, writesZ: width === 5 };
  throw new PatternFault(
    `has ${show(letter.repeat(width))}, which is no field`,
    CONFUSED[letter] ?? "the fields are y, M, d, E, H, h, a, m, s, S, X and z; put other letters in single quotes",
  );
}

/** The fields that a pattern reads or writes. */
function fieldsOf({ tokens }: DatePattern): Field[] {
  return tokens.flatMap((token): Field[] => {
    if (token.kind === "digits") return [token.field];
    if (token.kind === "shortYear") return ["year"];
    if (token.kind === "monthName") return ["month"];
    return token.kind === "serial" || token.kind === "epoch" ? ["year", "month", "day"] : [];
  });
}

export const hasToken = ({ tokens }: DatePattern, kind: Token["kind"]): boolean => tokens.some((token) => token.kind === kind);
const isField = (token: Token | undefined, field: Field): boolean => token?.kind === "digits" && token.field === field;
const hasHalfDay = ({ tokens }: DatePattern): boolean => tokens.some((token) => token.kind === "digits" && token.isHalfDay);

/** Whether it has more than a time of day. */
export function hasDay(pattern: DatePattern): boolean {
  return hasToken(pattern, "weekdayName") || fieldsOf(pattern).some((field) => ["year", "month", "day"].includes(field));
}

/** Reads a Unicode (LDML) date pattern. */
export function parseDatePattern(text: string): DatePattern {
  const whole = WHOLE_PATTERNS.get(text);
  if (whole) return { text, tokens: [whole], saysUtc: false };
  const tokens = [...text.matchAll(/''|'((?:[^']|'')*)'|([A-Za-z])\2*|[^A-Za-z']+|'/g)].map(([piece, quoted, letter]): Token => {
    if (piece === "'") throw new PatternFault("has a quote that never closes", "write '' for a quote that is text");
    return letter ? tokenOf(letter, piece.length) : { kind: "text", text: (quoted ?? piece).replaceAll("''", "'") };
  });
  const hour = tokens.findIndex((token) => isField(token, "hour"));
  const saysUtc = hour >= 0 && tokens.slice(hour).some((token) => token.kind === "text" && /^Z(?!\p{L})/u.test(token.text));
  const pattern = { text, tokens, saysUtc };
  const fields = fieldsOf(pattern);
  if (tokens.every(({ kind }) => kind === "text")) throw new PatternFault("has no field");
  if (fields.includes("minute") && !fields.includes("hour") && !fields.includes("second"))
    throw new PatternFault("has minutes but no hour", "the month is M; m is the minute");
  if (/[Hh]:M|M:s/.test(text)) throw new PatternFault("has a month inside the time", "the minute is m; M is the month");
  return pattern;
}

const isLoose = (token: Token | undefined): boolean => token?.kind === "digits" && token.width === 1 && token.field !== "year";
const isNumeric = (token: Token | undefined): boolean =>
  token?.kind === "digits" || token?.kind === "shortYear" || token?.kind === "fraction";

/** Refuses a pattern that would have to guess, given what is to be written. */
export function checkReadable(pattern: DatePattern, written: DatePattern | undefined): void {
  const { tokens } = pattern;
  const fields = fieldsOf(pattern);
  const repeated = fields.find((field, index) => fields.indexOf(field) < index);
  if (repeated)
    throw new PatternFault(
      `has the ${repeated} twice`,
      repeated === "minute" || repeated === "month" ? "the month is M, and the minute m" : undefined,
    );
  if (tokens.some((token, index) => isLoose(token) && (isNumeric(tokens[index + 1]) || isNumeric(tokens[index - 1])))) {
    throw new PatternFault("cannot tell where a number of one or two digits ends", "double the letter, as in yyyyMMdd");
  }
  if (hasHalfDay(pattern) !== hasToken(pattern, "dayPeriod"))
    throw new PatternFault("needs h and a together", "the hour from 0 to 23 is H");
  if (fields.includes("day") && !fields.includes("month")) throw new PatternFault("has a day but no month");
  const wanted = written ? fieldsOf(written) : [];
  const writesDay =
    written?.tokens.some(({ kind }) => kind === "weekdayName") || wanted.includes("day") || wanted.includes("month");
  if (!fields.includes("year") && (wanted.includes("year") || (writesDay && !fields.includes("month"))))
    throw new PatternFault(`has no year, which ${show(written!.text)} needs`);
}

export function checkWritable(pattern: DatePattern): void {
  if (hasToken(pattern, "zoneName")) throw new PatternFault("has z, which is only for reading", "write the offset with XXX");
}

/** What a pattern for writing seems to mean, and does not. */
export function doubtAboutWriting(pattern: DatePattern): PatternFault | undefined {
  const fields = fieldsOf(pattern);
  const isStray = (field: Field, index: number): boolean =>
    field === "minute" && fields[index - 1] !== "hour" && fields[index + 1] !== "second";
  if (!fields.includes("month") && fields.some(isStray))
    return new PatternFault("writes the minutes where the month seems meant", "the month is MM");
  if (hasHalfDay(pattern) && !hasToken(pattern, "dayPeriod"))
    return new PatternFault("writes 3 for 15, with no AM or PM", "write HH, or add a");
  return undefined;
}

export function doubtAboutReading(pattern: DatePattern, written: DatePattern | undefined): PatternFault | undefined {
  const hasWeekday = hasToken(pattern, "weekdayName") || (written !== undefined && hasToken(written, "weekdayName"));
  if (!hasWeekday || fieldsOf(pattern).includes("year")) return undefined;
  return new PatternFault(
    "has no year, so the weekday is that of the year 2000",
    'add the year first, as with template: "{} 2025", and yyyy to the pattern',
  );
}

const isoReader = once(() => {
  const heap = nodeHost.createHeap();
  return { heap, reader: new DateReader(heap) };
});

export function isIsoText(text: string): boolean {
  const { heap, reader } = isoReader();
  heap.recycle();
  return reader.readIso(fromText(heap, text));
}
