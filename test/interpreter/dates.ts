import { fail } from "./values.js";

const FIELDS = {
  yyyy: "(?<year>\\d{4})",
  MM: "(?<month>\\d\\d)",
  M: "(?<month>\\d\\d?)",
  dd: "(?<day>\\d\\d)",
  d: "(?<day>\\d\\d?)",
};
const FIELD = /yyyy|MM?|dd?/g;
const ISO = /^(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)(?:[T ](?<hour>\d\d):(?<minute>\d\d)(?::(?<second>\d\d))?)?$/;

const expressionOf = (pattern) => new RegExp(`^${pattern.replaceAll(".", "\\.").replace(FIELD, (field) => FIELDS[field])}$`);

/** Gives the day's number, counted from 1970, and the second of that day if a time is written. */
export function readDate(text, patterns = []) {
  for (const expression of [...patterns.map(expressionOf), ISO]) {
    const fields = expression.exec(text.trim())?.groups;
    if (!fields) continue;
    const { year, month, day, hour, minute, second = 0 } = fields;
    const midnight = new Date(Date.UTC(+year, month - 1, +day));
    if (midnight.getUTCMonth() === month - 1) return { day: midnight / 864e5, second: hour && hour * 3600 + minute * 60 + +second };
  }
  return fail("bad-date");
}

export function convertDate(text, { from = [], to = "yyyy-MM-dd" }) {
  const [yyyy, MM, dd] = new Date(readDate(text, [from].flat()).day * 864e5).toISOString().split(/[-T]/);
  return to.replace(FIELD, (field) => ({ yyyy, MM, dd, M: +MM, d: +dd })[field]);
}

export const daysBetween = (from, to) => to.day - from.day;
export const secondsBetween = (from, to) => daysBetween(from, to) * 86_400 + (to.second ?? 0) - (from.second ?? 0);
export const compareDates = (one, other) =>
  one.second === undefined || other.second === undefined ? daysBetween(other, one) : secondsBetween(other, one);
