import { encode } from "../../runtime/base/bytes.js";
import { type Code, doc, helpers, join, js } from "../code/code.js";
import { ABSENT, heap, Value } from "../code/symbols.js";
import type { Emitter } from "../language/expression.js";
import type { DatePattern } from "./pattern.js";

// Most dates are digits in fixed places, and converting them only moves those digits.

const { twoDigits, fourDigits, isRealDay } = helpers("values/fixed-date", "twoDigits", "fourDigits", "isRealDay");

const TIME_LIMITS = { hour: 24, minute: 60, second: 60 };

/** Where a pattern's fields and other bytes lie, if each field has all its digits. */
interface FixedLayout {
  readonly fields: ReadonlyMap<string, { readonly offset: number; readonly width: number }>;
  readonly marks: readonly { readonly offset: number; readonly byte: number }[];
  readonly length: number;
}

/** Nothing if the pattern has more than text and plain fields. In writing, a single letter would drop a leading zero. */
function fixedLayout({ tokens, saysUtc }: DatePattern, isWritten: boolean): FixedLayout | undefined {
  const fields = new Map<string, { offset: number; width: number }>();
  const marks: { offset: number; byte: number }[] = [];
  let offset = 0;
  for (const token of tokens) {
    if (token.kind === "text") for (const byte of encode(token.text)) marks.push({ offset: offset++, byte });
    else {
      if (token.kind !== "digits" || token.isHalfDay || fields.has(token.field)) return undefined;
      const width = token.field === "year" ? 4 : 2;
      if (isWritten && token.width !== width) return undefined;
      fields.set(token.field, { offset, width });
      offset += width;
    }
  }
  // The general reader trims the text first.
  const isBare = isWritten || (tokens[0]?.kind === "digits" && tokens.at(-1)?.kind === "digits");
  return saysUtc || !isBare ? undefined : { fields, marks, length: offset };
}

const plus = (base: Code, offset: number): Code => (offset === 0 ? base : js`${base} + ${offset}`);

/** A function that converts such a date, and is absent for any other text. Nothing if the patterns do not allow one. */
export function emitShortcut(read: DatePattern, written: DatePattern, out: Emitter): Code | undefined {
  const [from, to] = [fixedLayout(read, false), fixedLayout(written, true)];
  if (!from || !to || !["year", "month", "day", ...to.fields.keys()].every((field) => from.fields.has(field))) return undefined;
  const source = (field: string): Code => plus(js`start`, from.fields.get(field)!.offset);
  const digitsOf = (field: string): Code => js`${field === "year" ? fourDigits : twoDigits}(bytes, ${source(field)})`;
  const tests = [
    js`${heap}.words[value + 1] === start + ${from.length}`,
    ...from.marks.map(({ offset, byte }) => js`bytes[start + ${offset}] === ${out.byte(byte)}`),
    js`${isRealDay}(${join(["year", "month", "day"].map(digitsOf), ", ")})`,
    ...Object.entries(TIME_LIMITS).flatMap(([field, limit]) => (from.fields.has(field) ? js`${digitsOf(field)} < ${limit}` : [])),
  ];
  const moves = [...to.fields].map(([field, { offset, width }]) => {
    const [get, set] = width === 4 ? [js`getInt32`, js`setInt32`] : [js`getUint16`, js`setUint16`];
    return js`view.${set}(${plus(js`out`, offset)}, view.${get}(${source(field)}, true), true);`;
  });
  const name = out.names.camel(out.subject, "Shortcut");
  out.inputFunction(js`${doc(`From ${read.text} to ${written.text}, if every field has all its digits.`)}
    function ${name}(value: ${Value}): ${Value} {
      const out = ${heap}.reserve(${to.length});
      const { bytes, view } = ${heap};
      const start = ${heap}.words[value]!;
      const fits = ${join(tests, " &&\n")};
      if (!fits) return ${ABSENT};
      ${moves}
      ${to.marks.map(({ offset, byte }) => js`bytes[${plus(js`out`, offset)}] = ${out.byte(byte)};`)}
      return ${heap}.seal(out + ${to.length});
    }`);
  return name;
}
