// Exact decimals on strings. These forms define the meaning of the byte forms in number.ts.

/** `units` divided by ten to the power of `scale`, which is never negative. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

export interface NumberFormat {
  readonly decimal: string;
  readonly thousands?: string | undefined;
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

/** Halves are rounded away from zero. */
function rescale({ units, scale }: Decimal, to: number): Decimal {
  if (to >= scale) return { units: units * 10n ** BigInt(to - scale), scale: to };
  const divisor = 10n ** BigInt(scale - to);
  return { units: (units + (units < 0n ? -divisor : divisor) / 2n) / divisor, scale: to };
}

function sum(left: Decimal, right: Decimal): Decimal {
  const scale = Math.max(left.scale, right.scale);
  return { units: rescale(left, scale).units + rescale(right, scale).units, scale };
}

export function compareDecimals(left: Decimal, right: Decimal): number {
  const { units } = sum(left, { units: -right.units, scale: right.scale });
  return units === 0n ? 0 : units < 0n ? -1 : 1;
}

const SIGNS = /^([\s\p{Sc}(+-]*)(.*[^\s\p{Sc})-])([\s\p{Sc})-]*)$/su;
const LONGEST_NUMBER = 4096;

/** Reads a number as people write it: grouped, with a currency sign, and negative in one of three ways. */
function parseWritten(text: string, { decimal, thousands }: NumberFormat): Decimal | undefined {
  const tidy = (marks: string): string =>
    marks
      .replace(/[\u00a0\u2007\u2009\u202f]/g, " ")
      .replace(/\u2212/g, "-")
      .replace(/\u2019/g, "'");
  const [, before = "", body = "", after = ""] = (text.length <= LONGEST_NUMBER && SIGNS.exec(tidy(text))) || [];
  const marks = `${before}0${after}`.replace(/\s/g, "").replace(/\p{Sc}/u, "");
  if (!["0", "+0", "-0", "0-", "(0)"].includes(marks)) return undefined;

  const [, digits = "", exponent = ""] = /^([^e]*)(e.*)?$/is.exec(body) ?? [];
  const [whole = "", fraction = "", ...more] = digits.split(decimal);
  const [lead = "", ...groups] = thousands ? whole.split(tidy(thousands)) : [whole];
  const isGrouped =
    groups.length === 0 ? /^\d*$/.test(lead) : /^[1-9]\d{0,2}$/.test(lead) && groups.every((group) => /^\d{3}$/.test(group));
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
  const { units, scale } = rescale(number, format.scale ?? number.scale);
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  return (units < 0n ? "-" : "") + (scale > 0 ? digits.slice(0, -scale) + format.outDecimal + digits.slice(-scale) : digits);
}
