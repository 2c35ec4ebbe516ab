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

export const DAY_SECONDS = 86400;
/** From the last of February in the year 0. */
const DAYS_BEFORE_EPOCH = 719469;
/** The serial number of 1970-01-01. */
export const EPOCH_SERIAL = 25569;
/** Spreadsheets count a 29 February 1900 that never was. */
export const FALSE_LEAP_DAY = 60;
const LAST_SERIAL = 2958465;

export function daysInMonth(year: number, month: number): number {
  if (month !== 2) return 30 + ((month + (month >> 3)) & 1);
  return year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 29 : 28;
}

/** Counts in years that start on 1 March, so that the leap day comes last. */
export function epochDays({ year, month, day }: Moment): number {
  const years = month <= 2 ? year - 1 : year;
  const leapDays = Math.floor(years / 4) - Math.floor(years / 100) + Math.floor(years / 400);
  return 365 * years + leapDays + Math.floor((153 * ((month + 9) % 12) + 2) / 5) + day - DAYS_BEFORE_EPOCH;
}

/** Seconds since 1970 on the moment's own clock. */
export function clockSeconds(moment: Moment): number {
  return epochDays(moment) * DAY_SECONDS + 3600 * moment.hour + 60 * moment.minute + moment.second;
}

/** For a moment with an offset. */
export function epochSeconds(moment: Moment): number {
  return clockSeconds(moment) - Math.round(60 * moment.offset);
}

/** Undoes `clockSeconds`. False outside of the years 1 to 9999. */
export function setClock(moment: Moment, seconds: number): boolean {
  const date = new Date(1000 * seconds);
  moment.year = date.getUTCFullYear();
  moment.month = date.getUTCMonth() + 1;
  moment.day = date.getUTCDate();
  moment.hour = date.getUTCHours();
  moment.minute = date.getUTCMinutes();
  moment.second = date.getUTCSeconds();
  return moment.year >= 1 && moment.year <= 9999;
}

export function toEpoch(moment: Moment, perSecond: 1 | 1000): string {
  return String(epochSeconds(moment) * perSecond + Math.floor((moment.nanosecond * perSecond) / 1e9));
}

export function weekdayOf(moment: Moment): number {
  return (((epochDays(moment) + 4) % 7) + 7) % 7;
}

/** False if there is no such day. The time is rounded to the second. */
export function fromSerial(moment: Moment, days: number, fraction: number): boolean {
  const seconds = (days + (days < FALSE_LEAP_DAY ? 1 : 0) - EPOCH_SERIAL) * DAY_SECONDS + Math.round(fraction * DAY_SECONDS);
  moment.nanosecond = 0;
  return setClock(moment, seconds) && days >= 1 && days !== FALSE_LEAP_DAY && days <= LAST_SERIAL;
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
