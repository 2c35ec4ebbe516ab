import { show } from "../../runtime/base/show.js";

export type Field = "year" | "month" | "day" | "hour" | "minute" | "second";

export type Token =
  | { readonly kind: "text"; readonly text: string }
  /** `width` is the number of letters. */
  | { readonly kind: "digits"; readonly field: Field; readonly width: number; readonly isHalfDay?: true }
  | { readonly kind: "shortYear" | "fraction" | "monthName" | "weekdayName" | "dayPeriod"; readonly width: number }
  | { readonly kind: "offset"; readonly width: number; readonly writesZ: boolean }
  | { readonly kind: "serial" };

export interface DatePattern {
  readonly text: string;
  readonly tokens: readonly Token[];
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
  if (letter === "Z" && width !== 4 && width <= 5) return { kind: "offset", width: width === 5 ? 3 : 2, writesZ: width === 5 };
  throw new PatternFault(
    `has ${show(letter.repeat(width))}, which is no field`,
    CONFUSED[letter] ?? "the fields are y, M, d, E, H, h, a, m, s, S and X; put other letters in single quotes",
  );
}

/** The fields that a pattern reads or writes. */
function fieldsOf({ tokens }: DatePattern): Field[] {
  return tokens.flatMap((token): Field[] => {
    if (token.kind === "digits") return [token.field];
    return token.kind === "shortYear"
      ? ["year"]
      : token.kind === "monthName"
        ? ["month"]
        : token.kind === "serial"
          ? ["year", "month", "day"]
          : [];
  });
}

/** Reads a Unicode (LDML) date pattern. */
export function parseDatePattern(text: string): DatePattern {
  if (text === "excel") return { text, tokens: [{ kind: "serial" }] };
  const tokens = [...text.matchAll(/''|'((?:[^']|'')*)'|([A-Za-z])\2*|[^A-Za-z']+|'/g)].map(([piece, quoted, letter]): Token => {
    if (piece === "'") throw new PatternFault("has a quote that never closes", "write '' for a quote that is text");
    return letter ? tokenOf(letter, piece.length) : { kind: "text", text: (quoted ?? piece).replaceAll("''", "'") };
  });
  const pattern = { text, tokens };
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
  const isHalfDay = tokens.some((token) => token.kind === "digits" && token.isHalfDay);
  if (isHalfDay !== tokens.some(({ kind }) => kind === "dayPeriod"))
    throw new PatternFault("needs h and a together", "the hour from 0 to 23 is H");
  if (fields.includes("day") && !fields.includes("month")) throw new PatternFault("has a day but no month");
  const wanted = written ? fieldsOf(written) : [];
  const writesDay =
    written?.tokens.some(({ kind }) => kind === "weekdayName") || wanted.includes("day") || wanted.includes("month");
  if (!fields.includes("year") && (wanted.includes("year") || (writesDay && !fields.includes("month"))))
    throw new PatternFault(`has no year, which ${show(written!.text)} needs`);
}
