import { encode } from "../../runtime/base/bytes.js";
import { type Code, helpers, join, js, key, literal } from "../code/code.js";
import { appendAscii, heap } from "../code/symbols.js";
import type { Emitter } from "../language/emitter.js";
import type { DatePattern, Token } from "./pattern.js";

const { appendDigits, appendOffset } = helpers("values/date-writer", "appendDigits", "appendOffset");
const { MONTHS, toSerial, WEEKDAYS, weekdayOf } = helpers("values/calendar", "MONTHS", "toSerial", "WEEKDAYS", "weekdayOf");

const MOST_FRACTION_DIGITS = 9;

function readToken(token: Token, date: Code): Code[] {
  switch (token.kind) {
    case "text":
      return [...encode(token.text)].map((byte) => js`${date}.byte(${byte})`);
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
export function emitReading({ tokens }: DatePattern, date: Code): Code {
  return join([js`${date}.rewind()`, ...tokens.flatMap((token) => readToken(token, date)), js`${date}.isComplete()`], " && ");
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
  }
}

/** Statements that add the date to the heap's open value. */
export function emitWriting({ tokens }: DatePattern, date: Code, out: Emitter): Code[] {
  return tokens.map((token) => writeToken(token, date, out));
}
