// A value is `{ type, text }`. A number also has `exact`, a fraction or undefined for a blank, and has no text until it is written.
// Text has `format` if it is a cell of the input, or is cut from one.
import { fail, isBlank } from "../values.js";

export const text = (content = "", format = undefined) => ({ type: "text", text: content, format });
export const truth = (holds) => ({ type: "boolean", text: String(holds) });
export const exactly = (exact) => ({ type: "number", exact });
export const BLANK = text();

export const fraction = (top, bottom = 1n) => (bottom < 0n ? { top: -top, bottom: -bottom } : { top: BigInt(top), bottom });
export const floor = ({ top, bottom }) => (top - (((top % bottom) + bottom) % bottom)) / bottom;
export const order = (a, b) => Math.sign(Number(a.top * b.bottom - b.top * a.bottom));

/** Halves go away from zero. */
export function rounded({ top, bottom }, digits) {
  const [up, down] = digits < 0 ? [1n, 10n ** BigInt(-digits)] : [10n ** BigInt(digits), 1n];
  const size = floor(fraction(2n * (top < 0n ? -top : top) * up + bottom * down, 2n * bottom * down));
  return fraction((top < 0n ? -size : size) * down, up);
}

export function withDigits(exact, digits) {
  if (!exact) return { ...exactly(exact), text: "" };
  const { top } = rounded(exact, digits);
  const all = String(top < 0n ? -top : top).padStart(digits + 1, "0");
  const written = `${top < 0n ? "-" : ""}${all.slice(0, all.length - digits)}${digits > 0 ? `.${all.slice(-digits)}` : ""}`;
  return { ...exactly(rounded(exact, digits)), text: written };
}

export function toText(value) {
  if (value.text !== undefined || !value.exact) return value.text ?? "";
  const digits = Array.from({ length: 200 }, (_, count) => count).find(
    (count) => order(rounded(value.exact, count), value.exact) === 0,
  );
  return digits === undefined ? fail("endless-quotient") : withDigits(value.exact, digits).text;
}

export const blank = (value) => (value.type === "number" ? !value.exact : isBlank(value.text));

/** It keeps the digits that it had. */
export function toNumber(value) {
  if (value.type === "number") return value;
  if (blank(value)) return withDigits(undefined);
  const { decimal = ".", thousands = "" } = value.format ?? {};
  const grouped = thousands && `|[1-9]\\d{0,2}(?:[${thousands}]\\d{3})+`;
  const [, whole, decimals = ""] =
    new RegExp(`^(-?(?:\\d+${grouped}))(?:[${decimal}](\\d+))?$`).exec(value.text.trim()) ?? fail("bad-number");
  return withDigits(fraction(BigInt(whole.replace(/[^-\d]/g, "") + decimals), 10n ** BigInt(decimals.length)), decimals.length);
}

export function holds(value) {
  return blank(value) || value.text === "false" ? false : value.text === "true" || fail("bad-boolean");
}

/** `{ clock, hasTime, offset }`, where the clock is a `Date` in UTC. Only `date`, `sort` and the aggregates heed the offset. */
export function toMoment(value) {
  const [, day, time, offset] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(Z|[+-]\d\d:\d\d)?)?$/.exec(value.text.trim()) ?? fail("bad-date");
  const clock = new Date(`${day}T${time ?? "00:00"}Z`);
  return clock.toJSON()?.startsWith(day) ? { clock, hasTime: time !== undefined, offset } : fail("bad-date");
}

export function fromMoment({ clock, hasTime, offset = "" }) {
  const written = clock.toJSON() ?? "";
  return /^(?!0000)\d{4}-/.test(written) ? { type: "date", text: written.slice(0, hasTime ? 19 : 10) + offset } : fail("bad-date");
}

/** What a choice of this type makes of a branch. */
export function asType(type, value) {
  if (type === "text") return text(toText(value), value.format);
  if (type === "number") return toNumber(value);
  if (type === "boolean") holds(value);
  return type === "date" && !blank(value) ? fromMoment(toMoment(value)) : { type, text: value.text };
}

/** Equal numbers are one key, and so are all blanks. */
export const keyOf = (value) => (blank(value) ? "" : toText(value.type === "number" ? { exact: value.exact } : value));

const instantOf = ({ clock, offset = "Z" }) => Date.parse(clock.toJSON().replace("Z", offset));

/** Orders two values of one type, neither of which is blank. UTF-8 has the order of the code points, and `false` is before `true`. */
export function compareValues(a, b) {
  if (a.type === "number") return order(a.exact, b.exact);
  if (a.type === "date") return instantOf(toMoment(a)) - instantOf(toMoment(b));
  return Buffer.compare(Buffer.from(a.text), Buffer.from(b.text));
}
