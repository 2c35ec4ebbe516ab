import { notNumber } from "../faults/catalogue/cells.js";
import type { Fault } from "../faults/fault.js";
import { parseWritten, type WrittenFormat } from "./decimal.js";

const MARKS: readonly WrittenFormat[] = [
  { decimal: "." },
  { decimal: "," },
  { decimal: ".", thousands: "," },
  { decimal: ",", thousands: "." },
  { decimal: ",", thousands: " " },
  { decimal: ".", thousands: " " },
  { decimal: ".", thousands: "'" },
];

/** The keys of `number` that would read the text, if there is no doubt about them. */
function keysThatRead(text: string, format: WrittenFormat): string | undefined {
  const unit = /^\s*([^\d\s.,()+-]+)|([^\d\s.,()+-]+)\s*$/.exec(text)?.slice(1).find(Boolean);
  if (unit && parseWritten(text, { ...format, units: [...(format.units ?? []), unit] }))
    return `units: [${JSON.stringify(unit)}], or negativeUnits if that means a minus`;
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
  return notNumber(text, numberSample(format), keysThatRead(text, format));
}
