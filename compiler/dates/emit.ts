import { encode, SPACE } from "../../runtime/base/bytes.js";
import { type Code, helpers, join, js, key, literal, NOTHING } from "../code/code.js";
import { appendAscii, heap } from "../code/symbols.js";
import type { Emitter, Expr } from "../language/expression.js";
import type { DateNames } from "./locales.js";
import type { DatePattern, Token } from "./pattern.js";

const { appendDigits, appendOffset } = helpers("values/date-writer", "appendDigits", "appendOffset");
const { MONTHS, toEpoch, toSerial, WEEKDAYS, weekdayOf } = helpers(
  "values/calendar",
  "MONTHS",
  "toEpoch",
  "toSerial",
  "WEEKDAYS",
  "weekdayOf",
);
const { DateReader } = helpers("values/date-reader", "DateReader");
const { DatePair } = helpers("values/date-pair", "DatePair");
const { LocalNames } = helpers("values/local-names", "LocalNames");

const MOST_FRACTION_DIGITS = 9;

/** What a pattern is read with. */
export interface ReadingRules {
  /** None for English, which the reader knows itself. */
  readonly names: DateNames | undefined;
  readonly yearsFrom: number;
  /** More than a time of day is to be written. */
  readonly needsDay: boolean;
  /** Whether a date had a time is to be known afterwards. */
  readonly marksTime?: boolean;
}

export function dateReader(out: Emitter): Code {
  return out.inputConstant("Reader", js`new ${DateReader}(${heap})`, "date");
}

/** An expression for a `DatePair` that has read two values. */
export function loadDatePair(dates: readonly Expr[], current: Code, out: Emitter): Code {
  const pair = out.inputConstant("Pair", js`new ${DatePair}(${heap})`, "date");
  const loaded = dates.flatMap((date) => [out.express(date, current), out.place(date.place)]);
  return js`${pair}.load(${join(loaded, ", ")})`;
}

function readToken(token: Token, next: Token | undefined, { names, yearsFrom, needsDay }: ReadingRules, out: Emitter): Code[] {
  const date = dateReader(out);
  switch (token.kind) {
    case "text":
      return [...encode(token.text)].map((byte) => (byte === SPACE ? js`${date}.space()` : js`${date}.byte(${out.byte(byte)})`));
    case "shortYear":
      return [js`${date}.shortYear(${yearsFrom})`];
    case "epoch":
      return [js`${date}.epoch(${token.perSecond})`];
    case "serial":
      return [js`${date}.serial(${literal(needsDay)})`];
    case "monthName":
    case "weekdayName": {
      const takesDot = !(next?.kind === "text" && next.text.startsWith("."));
      if (!names) return [js`${date}.${key(token.kind)}()`, ...(takesDot ? [js`${date}.skipDot()`] : [])];
      const [field, all] = token.kind === "monthName" ? ["month", names.months] : ["weekday", names.weekdays];
      const reader = out.inputConstant("Names", js`new ${LocalNames}(${literal(all)})`, `${out.subject} ${field}`);
      return [js`${reader}.${key(field)}(${date}, ${literal(takesDot)})`];
    }
    case "digits":
      // A short year would be a guess, so a year always has four digits.
      return [token.field === "year" ? js`${date}.field("year", 4, 4)` : js`${date}.field(${token.field}, ${token.width}, 2)`];
    case "fraction":
      return [js`${date}.fraction(${token.width}, ${token.width === 1 ? MOST_FRACTION_DIGITS : token.width})`];
    case "offset":
      return [js`${date}.zoneOffset()`];
    default:
      return [js`${date}.${key(token.kind)}()`];
  }
}

/** An expression that is true if the loaded text is a date of this pattern. */
export function emitReading({ tokens, saysUtc }: DatePattern, rules: ReadingRules, out: Emitter): Code {
  const date = dateReader(out);
  const steps = tokens.flatMap((token, index) => readToken(token, tokens[index + 1], rules, out));
  const setsOffset = saysUtc && !tokens.some(({ kind }) => kind === "offset" || kind === "zoneName");
  const hasTime = tokens.some((token) => token.kind === "epoch" || (token.kind === "digits" && token.field === "hour"));
  const marks = [setsOffset && js`${date}.markUtc()`, rules.marksTime && hasTime && js`${date}.markTime()`];
  return join([js`${date}.rewind()`, ...steps, ...marks, js`${date}.isComplete()`], " && ");
}

function writeToken(token: Token, date: Code, out: Emitter): Code {
  const digits = (number: Code, width: number): Code => js`${appendDigits}(${heap}, ${number}, ${width});`;
  const name = (text: Code, width: number): Code => js`${appendAscii}(${heap}, ${text}${width < 4 && js`, 3`});`;
  switch (token.kind) {
    case "text":
      return out.appendText(token.text);
    case "digits":
      return digits(token.isHalfDay ? js`${date}.hour % 12 || 12` : js`${date}.${key(token.field)}`, token.width);
    case "shortYear":
      return digits(js`${date}.year % 100`, 2);
    case "fraction":
      return digits(js`Math.floor(${date}.nanosecond / ${10 ** (MOST_FRACTION_DIGITS - token.width)})`, token.width);
    case "monthName":
      return name(js`${MONTHS}[${date}.month - 1]!`, token.width);
    case "weekdayName":
      return name(js`${WEEKDAYS}[${weekdayOf}(${date})]!`, token.width);
    case "dayPeriod":
      return js`${appendAscii}(${heap}, ${date}.hour < 12 ? "AM" : "PM");`;
    case "offset":
      return js`${appendOffset}(${heap}, ${date}.offset, ${token.width}, ${literal(token.writesZ)});`;
    case "serial":
      return js`${appendAscii}(${heap}, ${toSerial}(${date}));`;
    case "epoch":
      return js`${appendAscii}(${heap}, ${toEpoch}(${date}, ${token.perSecond}));`;
    case "zoneName":
      // `checkWritable` has refused it.
      return NOTHING;
  }
}

/** Statements that add the date to the heap's open value. */
export function emitWriting({ tokens }: DatePattern, date: Code, out: Emitter): Code[] {
  return tokens.map((token) => writeToken(token, date, out));
}
