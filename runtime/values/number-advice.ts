import { notNumber, notPlainNumber, numberTooLong } from "../faults/catalogue/cells.js";
import type { Fault } from "../faults/fault.js";
import { LONGEST_NUMBER, parseWritten, type WrittenFormat } from "./decimal.js";

const MARKS: readonly WrittenFormat[] = [
  { decimal: "." },
  { decimal: "," },
  { decimal: ".", thousands: "," },
  { decimal: ",", thousands: "." },
  { decimal: ",", thousands: " " },
  { decimal: ".", thousands: " " },
  { decimal: ".", thousands: "'" },
];

const UNIT = /^\s*([^\d\s.,()+\u2010-\u2013\u2212-]+)|([^\d\s.,()+\u2010-\u2013\u2212-]+)\s*$/;

/** The keys of `number` that would read the text, if there is no doubt about them. */
export function keysThatRead(text: string, format: WrittenFormat): string | undefined {
  const unit = UNIT.exec(text)?.slice(1).find(Boolean);
  if (unit && parseWritten(text, { ...format, units: [...(format.units ?? []), unit] })) {
    const listed = `[${JSON.stringify(unit)}]`;
    return /^\p{Pd}$/u.test(unit)
      ? `negativeUnits: ${listed}, if that means a minus`
      : `units: ${listed}, or negativeUnits if that means a minus`;
  }
  const fitting = MARKS.filter((marks) => parseWritten(text, { ...format, thousands: undefined, ...marks }));
  const keys = [...new Set(fitting.map(({ decimal }) => decimal))].map((point) => {
    const { decimal, thousands } = fitting.find((marks) => marks.decimal === point)!;
    return `decimal: "${decimal}"${thousands ? ` and thousands: "${thousands}"` : ""}`;
  });
  return keys.join(", or else ") || undefined;
}

export function numberSample({ decimal, thousands = "" }: WrittenFormat): string {
  return `1${thousands}234${decimal}56`;
}

export function unreadableNumber(text: string, format: WrittenFormat): Fault {
  if (text.length > LONGEST_NUMBER) return numberTooLong(text, LONGEST_NUMBER);
  return notNumber(text, numberSample(format), keysThatRead(text, format));
}

export function unreadablePlainNumber(text: string): Fault {
  return text.length > LONGEST_NUMBER ? numberTooLong(text, LONGEST_NUMBER) : notPlainNumber(text);
}
