/** A day and a clock time as they were written. The machine's zone plays no part. */
export interface Moment {
  year: number;
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  nanosecond: number;
  /** In minutes. */
  offset: number;
}

export const NO_OFFSET = 9999;
export const MONTHS = [
  "January",
  "February",
  "March",
  "April",
  "May",
  "June",
  "July",
  "August",
  "September",
  "October",
  "November",
  "December",
];
export const WEEKDAYS = ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];

const DAY_SECONDS = 86400;
/** The serial number of 1970-01-01. */
const EPOCH_SERIAL = 25569;
/** Spreadsheets count a 29 February 1900 that never was. */
const FALSE_LEAP_DAY = 60;
const LAST_SERIAL = 2958465;

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

function epochDays({ year, month, day }: Moment): number {
  return new Date(0).setUTCFullYear(year, month - 1, day) / (1000 * DAY_SECONDS);
}

export function weekdayOf(moment: Moment): number {
  return (((epochDays(moment) + 4) % 7) + 7) % 7;
}

/** False if there is no such day. The time is rounded to the second. */
export function fromSerial(moment: Moment, days: number, fraction: number): boolean {
  const seconds = (days + (days < FALSE_LEAP_DAY ? 1 : 0) - EPOCH_SERIAL) * DAY_SECONDS + Math.round(fraction * DAY_SECONDS);
  const date = new Date(1000 * seconds);
  moment.year = date.getUTCFullYear();
  moment.month = date.getUTCMonth() + 1;
  moment.day = date.getUTCDate();
  moment.hour = date.getUTCHours();
  moment.minute = date.getUTCMinutes();
  moment.second = date.getUTCSeconds();
  moment.nanosecond = 0;
  return days >= 1 && days !== FALSE_LEAP_DAY && days <= LAST_SERIAL && moment.year <= 9999;
}

/** For a year from 1900. */
export function toSerial(moment: Moment): string {
  const days = epochDays(moment) + EPOCH_SERIAL;
  const fraction = (3600 * moment.hour + 60 * moment.minute + moment.second) / DAY_SECONDS;
  return (
    (days <= FALSE_LEAP_DAY ? days - 1 : days) +
    fraction
      .toFixed(8)
      .slice(1)
      .replace(/\.?0+$/, "")
  );
}
