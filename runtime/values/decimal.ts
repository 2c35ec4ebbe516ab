// Exact decimals on strings. These forms define the meaning of the byte forms in number.ts.

import { BIG_ZERO, bigPowerOfTen } from "../base/big.js";
import { foldCase } from "../base/names.js";
import { divideBig, type Rounding } from "../base/rounding.js";

/** `units` divided by ten to the power of `scale`, which is never negative. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

/** How numbers are written in an input. */
export interface WrittenFormat {
  readonly decimal: string;
  readonly thousands?: string | undefined;
  readonly units?: readonly string[] | undefined;
  readonly negativeUnits?: readonly string[] | undefined;
}

export interface NumberFormat extends WrittenFormat {
  readonly rounding?: Rounding | undefined;
  /** Plain decimals, as text. */
  readonly multiply?: string | undefined;
  readonly add?: string | undefined;
  readonly scale?: number | undefined;
  readonly outDecimal: string;
}

const LARGEST_EXPONENT = 1000;
const PLAIN = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/i;

/** Reads digits with an optional sign, point and exponent. */
export function parsePlain(text: string): Decimal | undefined {
  const [, sign, whole = "", fraction = "", exponent = "0"] = PLAIN.exec(text) ?? [];
  if (whole + fraction === "" || Math.abs(Number(exponent)) > LARGEST_EXPONENT) return undefined;
  const scale = fraction.length - Number(exponent);
  return rescale({ units: BigInt(sign + whole + fraction), scale }, Math.max(0, scale));
}

function rescale({ units, scale }: Decimal, to: number, rounding: Rounding = "halfUp"): Decimal {
  if (to >= scale) return { units: units * bigPowerOfTen(to - scale), scale: to };
  return { units: divideBig(units, bigPowerOfTen(scale - to), rounding), scale: to };
}

function sum(left: Decimal, right: Decimal): Decimal {
  const scale = Math.max(left.scale, right.scale);
  return { units: rescale(left, scale).units + rescale(right, scale).units, scale };
}

export const LONGEST_NUMBER = 4096;
/** The minus sign, and the hyphens and dashes that typesetting puts in its place. */
const MINUS_SIGNS = /[\u2010-\u2013\u2212]/g;
/** As in `12,-` and `12,--`. An em dash means no cents too, though it is no minus. */
const NO_CENTS = /^[\u2014-]{1,2}(?![\u2014-])/;
const SIGNS = /^([\s\p{Sc}(+-]*)([\s\S]*[^\s\p{Sc})\u2014-])([\s\p{Sc})\u2014-]*)$/u;
/** The digits of each group: threes, or in India twos and a last three. */
const GROUPS = /^[1-9](?:\d{0,2}(?:,\d{3})+|\d?(?:,\d\d)+,\d{3})$/;

/** The text without the longest of these words that stands before or after its digits, or nothing if none does. */
function withoutUnit(text: string, units: readonly string[]): string | undefined {
  for (const unit of [...units].sort((left, right) => right.length - left.length)) {
    const before = /^[\s(+\u2010-\u2013\u2212-]*/.exec(text)![0].length;
    const after = text.replace(/[\s)\u2010-\u2014\u2212-]*$/, "").length;
    for (const start of [before, after - unit.length, text.trimEnd().length - unit.length]) {
      const end = start + unit.length;
      if (start >= 0 && foldCase(text.slice(start, end)) === foldCase(unit)) return text.slice(0, start) + text.slice(end);
    }
  }
  return undefined;
}

/** Reads a cell that the mapping gives no format: a plain number with `.` or `point`, perhaps with a dash for a minus or for no cents. */
export function parseUnformatted(text: string, point: string): Decimal | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const plain = text.trim().replace(point, ".").replace(MINUS_SIGNS, "-");
  const cents = plain.indexOf(".") + 1;
  const hasNoCents = cents > 0 && plain.slice(cents).replace(NO_CENTS, "") === "";
  return parsePlain(hasNoCents ? plain.slice(0, cents) : plain);
}

/** Reads a number as people write it, with a unit on one side or on each. A sign beside a negative unit leaves a doubt. */
export function parseWritten(text: string, format: WrittenFormat): Decimal | undefined {
  const { units = [], negativeUnits = [] } = format;
  if (text.length > LONGEST_NUMBER) return undefined;
  const parseWithUnits = (rest: string, most: number): Decimal | undefined => {
    const shorter = most > 0 ? withoutUnit(rest, units) : undefined;
    return parseBare(rest, format) ?? (shorter === undefined ? undefined : parseWithUnits(shorter, most - 1));
  };
  for (const rest of negativeUnits.length > 0 ? [text, withoutUnit(text, units) ?? ""] : []) {
    const positive = withoutUnit(rest, negativeUnits);
    const number = positive === undefined ? undefined : parseWithUnits(positive, 1);
    if (number) return number.units < BIG_ZERO ? undefined : { ...number, units: -number.units };
  }
  return parseWithUnits(text, 2);
}

/** Reads a number that may be grouped, have a currency sign, and be negative in one of three ways. */
function parseBare(text: string, { decimal, thousands }: WrittenFormat): Decimal | undefined {
  const tidy = (marks: string): string =>
    marks
      .replace(/[\u00a0\u2007\u2009\u202f]/g, " ")
      .replace(MINUS_SIGNS, "-")
      .replace(/\u2019/g, "'");
  const [, before = "", body = "", after = ""] = SIGNS.exec(tidy(text)) ?? [];
  const closing = body.endsWith(decimal) ? after.replace(NO_CENTS, "") : after;
  const marks = `${before}0${closing}`.replace(/\s/g, "").replace(/\p{Sc}/u, "");
  if (!["0", "+0", "-0", "0-", "(0)"].includes(marks)) return undefined;

  const [, digits = "", exponent = ""] = /^([^e]*)(e[\s\S]*)?$/i.exec(body) ?? [];
  const [whole = "", fraction = "", ...more] = digits.split(decimal);
  const [lead = "", ...groups] = thousands ? whole.split(tidy(thousands)) : [whole];
  const isGrouped = /^\d*$/.test(lead + groups.join("")) && (groups.length === 0 || GROUPS.test([lead, ...groups].join(",")));
  if (!isGrouped || more.length > 0 || !/^\d*$/.test(fraction)) return undefined;
  return parsePlain(`${/[-(]/.test(marks) ? "-" : ""}${lead}${groups.join("")}.${fraction}${exponent}`);
}

/** Nothing if the text is not a number in this format. */
export function numberText(text: string, format: NumberFormat): string | undefined {
  let number = parseWritten(text, format);
  if (!number) return undefined;
  if (format.multiply !== undefined) {
    const factor = parsePlain(format.multiply)!;
    number = { units: number.units * factor.units, scale: number.scale + factor.scale };
  }
  if (format.add !== undefined) number = sum(number, parsePlain(format.add)!);
  return decimalText(rescale(number, format.scale ?? number.scale, format.rounding), format.outDecimal);
}

export function decimalText({ units, scale }: Decimal, point: string): string {
  const digits = String(units < BIG_ZERO ? -units : units).padStart(scale + 1, "0");
  return (units < BIG_ZERO ? "-" : "") + (scale > 0 ? digits.slice(0, -scale) + point + digits.slice(-scale) : digits);
}
