// These string forms define what a cell is written as. Each gives the XML that follows the cell's reference.

import { CellStyle, MOST_FIXED_DECIMALS } from "./parts.js";

/** Excel keeps no more digits than this. */
export const MOST_DIGITS = 15;
/** The format General shows a longer whole number with an exponent. */
const LONGEST_GENERAL = 11;
/** No format of Excel's shows more. */
const MOST_DECIMALS = 30;
/** What fits a number's column, without the sign. */
const LONGEST_FIXED = 17;

const DAY_MS = 86_400_000;
const SERIAL_OF_1970 = 25_569;
/** Excel has no days before 1900, and programs disagree about those before its 29 February 1900. */
const FIRST_DAY = "1900-03-01";
const LOCAL_DATE = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(?:[.,](\d{1,3})0*)?)?)?$/i;

const ENTITIES: Readonly<Record<string, string>> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;" };
/** What XML cannot hold as it is, and an underscore that would begin an escape, perhaps together with the next one. */
const UNSAFE = /[&<>]|[^\t\n -\ufffd]|_(?=x[\da-fA-F]{1,4}(?:_|[^\t\n\r -\ufffd]))/g;

const escapeUnit = (unit: string): string =>
  ENTITIES[unit] ?? `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, "0")}_`;

export const TEXT_END = "</t></is></c>";
export const VALUE_END = "</v></c>";

export function textStart(style: number, keepsSpaces: boolean): string {
  return ` s="${style}" t="inlineStr"><is><t${keepsSpaces ? ' xml:space="preserve"' : ""}>`;
}

export function valueStart(style: number): string {
  return style === CellStyle.general ? "><v>" : ` s="${style}"><v>`;
}

export function textCell(text: string, style: number = CellStyle.text): string {
  return textStart(style, /^ | $|[\t\n\r]/.test(text)) + text.replace(UNSAFE, escapeUnit) + TEXT_END;
}

export function booleanCell(text: string): string {
  return ` t="b"><v>${text === "true" ? 1 : 0}${VALUE_END}`;
}

/** Shows a number with the digits that it was written with. The length is without the sign. */
export function numberStyle(length: number, decimals: number): number {
  const isGeneral = decimals === 0 ? length <= LONGEST_GENERAL : length > LONGEST_FIXED || decimals > MOST_FIXED_DECIMALS;
  return isGeneral ? CellStyle.general : CellStyle.fixed + decimals;
}

/** Takes a number as JSON has it. Nothing if Excel would lose some of its digits. */
export function numberCell(literal: string): string | undefined {
  const [, unsigned, whole, fraction = ""] = /^-?((\d+)(?:\.(\d+))?)$/.exec(literal) ?? [];
  if (unsigned === undefined || fraction.length > MOST_DECIMALS) return undefined;
  const digits = (whole + fraction.replace(/0+$/, "")).replace(/^0+/, "");
  return digits.length > MOST_DIGITS ? undefined : valueStart(numberStyle(unsigned.length, fraction.length)) + literal + VALUE_END;
}

/** Takes checked ISO 8601. Nothing if Excel would lose some of it: an offset, an early day, or less than a millisecond. */
export function dateCell(iso: string): string | undefined {
  const parts = LOCAL_DATE.exec(iso);
  if (!parts || iso < FIRST_DAY) return undefined;
  const [, year, month, day, hour, minute, second = "0", fraction = ""] = parts;
  const serial = Date.UTC(Number(year), Number(month) - 1, Number(day)) / DAY_MS + SERIAL_OF_1970;
  if (hour === undefined) return valueStart(CellStyle.day) + serial + VALUE_END;
  const time = 1000 * (3600 * Number(hour) + 60 * Number(minute) + Number(second)) + Number(fraction.padEnd(3, "0"));
  return valueStart(time % 1000 === 0 ? CellStyle.second : CellStyle.millisecond) + (serial + time / DAY_MS) + VALUE_END;
}
