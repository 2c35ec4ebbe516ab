// A workbook's dates and times as ISO 8601. They have no zone, so neither the machine's nor UTC plays a part.

import { DAY_SECONDS, EPOCH_SERIAL, FALSE_LEAP_DAY } from "../values/calendar.js";
import type { TimeKind } from "./formats.js";

const DAY_MS = 1000 * DAY_SECONDS;
/** The serial number of 1970-01-01 in the 1904 system. */
const EPOCH_FROM_1904 = 24107;
const END_OF_CALENDAR = 253402300800;
const MOST_REMEMBERED_DAYS = 1 << 16;
const STORED_DATE = /^(\d{4}-\d\d-\d\d)?T?(?:(\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))?)?Z?$/;

const twoDigits = (value: number): string => (value < 10 ? `0${value}` : `${value}`);

function clockText(seconds: number): string {
  return `${twoDigits(Math.floor(seconds / 3600))}:${twoDigits(Math.floor(seconds / 60) % 60)}:${twoDigits(seconds % 60)}`;
}

export class DateSpeller {
  private readonly countsFrom1904: boolean;
  /** By the days since 1970. A sheet has few different ones, and working one out is slow. */
  private readonly days = new Map<number, string>();

  constructor(countsFrom1904: boolean) {
    this.countsFrom1904 = countsFrom1904;
  }

  /** Nothing if no calendar has that day. */
  ofSerial(serial: number, kind: TimeKind): string | undefined {
    const seconds = Math.round(Math.abs(serial) * DAY_SECONDS) * Math.sign(serial);
    if (!Number.isSafeInteger(seconds)) return undefined;
    if (kind === "duration" || (kind === "time" && seconds < 0)) return (seconds < 0 ? "-" : "") + clockText(Math.abs(seconds));
    const day = Math.floor(seconds / DAY_SECONDS);
    // The 1900 system has no day 0.
    if (day === 0 && !this.countsFrom1904) return clockText(seconds);
    // Such a time is 24:00 or a sum of hours, and not a moment in the year 1900.
    if (kind === "time" && day <= FALSE_LEAP_DAY) return clockText(seconds);
    if (this.countsFrom1904) return this.ofSeconds(seconds - EPOCH_FROM_1904 * DAY_SECONDS, kind);
    if (day === FALSE_LEAP_DAY) return undefined;
    // Excel has no earlier days. The programs that write negative numbers count back from 30 December 1899.
    const epoch = day > 0 && day < FALSE_LEAP_DAY ? EPOCH_SERIAL - 1 : EPOCH_SERIAL;
    return this.ofSeconds(seconds - epoch * DAY_SECONDS, kind);
  }

  /** For a cell that stores ISO 8601 itself. One with an offset, or a period, stays as it is. */
  ofStored(text: string, kind: TimeKind | undefined): string {
    const [, date, hour, minute = 0, second = 0] = STORED_DATE.exec(text) ?? [];
    const seconds = Math.round(3600 * Number(hour ?? 0) + 60 * Number(minute) + Number(second));
    if (date === undefined) return hour === undefined ? text : clockText(seconds);
    const day = Date.parse(date) / DAY_MS;
    // Strict workbooks put a time alone on their day 0.
    if (kind === "time" && date.startsWith("1899-12-3")) return clockText(seconds);
    return (this.dayText(day) === date && this.ofSeconds(day * DAY_SECONDS + seconds, kind ?? "date")) || text;
  }

  private ofSeconds(seconds: number, kind: TimeKind): string | undefined {
    // Databases write the last moment of the year 9999 for "no end", and that must not be rounded out of the calendar.
    const since1970 = seconds === END_OF_CALENDAR ? seconds - 1 : seconds;
    const day = Math.floor(since1970 / DAY_SECONDS);
    const date = this.dayText(day);
    const clock = since1970 - day * DAY_SECONDS;
    return date === undefined || (kind === "date" && clock === 0) ? date : `${date}T${clockText(clock)}`;
  }

  private dayText(day: number): string | undefined {
    let text = this.days.get(day);
    if (text !== undefined) return text;
    const date = new Date(day * DAY_MS);
    if (!(date.getUTCFullYear() >= 1 && date.getUTCFullYear() <= 9999)) return undefined;
    text = date.toISOString().slice(0, "yyyy-MM-dd".length);
    if (this.days.size < MOST_REMEMBERED_DAYS) this.days.set(day, text);
    return text;
  }
}
