import { isDigit, SPACE, ZERO } from "../base/bytes.js";
import type { Heap, Value } from "../memory/heap.js";
import { daysInMonth, fromSerial, MONTHS, type Moment, NO_OFFSET, setClock, WEEKDAYS, weekdayOf } from "./calendar.js";
import { trim } from "./pieces.js";

type Field = "year" | "month" | "day" | "hour" | "minute" | "second";

const PLUS = 0x2b;
const MINUS = 0x2d;
const COLON = 0x3a;
const POINT = 0x2e;
const COMMA = 0x2c;
const NANOSECOND_DIGITS = 9;
/** 2000-01-01, the day of any time that is read without one. */
const DEFAULT_DAY_SERIAL = 36526;

/** The steps that a date pattern is compiled to. Each takes its piece of the text, or returns false. */
export class DateReader implements Moment {
  year = 0;
  month = 0;
  day = 0;
  hour = 0;
  minute = 0;
  second = 0;
  nanosecond = 0;
  offset = NO_OFFSET;
  /** What the last `digits` read. */
  number = 0;
  /** How many digits the fraction of a second had, if it was written as one. */
  fractionDigits = 0;
  /** Whether `iso` found a time of day, or `markTime` has said so. */
  hasTime = false;
  weekday = -1;
  // The text, and how far it is read. Readers of rarer pieces, which most mappers leave out, work on these too.
  bytes: Uint8Array;
  at = 0;
  end = 0;
  private hoursAfterNoon = -1;
  private readonly heap: Heap;
  private start = 0;

  constructor(heap: Heap) {
    this.heap = heap;
    this.bytes = heap.bytes;
  }

  load(value: Value): void {
    const { heap } = this;
    const isBare = isDigit(heap.bytes[heap.words[value]!]!) && isDigit(heap.bytes[heap.words[value + 1]! - 1]!);
    const text = isBare ? value : trim(heap, value, false);
    this.bytes = heap.bytes;
    this.start = heap.words[text]!;
    this.end = heap.words[text + 1]!;
  }

  /** Begins a pattern. */
  rewind(): true {
    this.at = this.start;
    this.year = 2000;
    this.month = this.day = 1;
    this.hour = this.minute = this.second = this.nanosecond = this.fractionDigits = 0;
    this.hasTime = false;
    this.weekday = this.hoursAfterNoon = -1;
    this.offset = NO_OFFSET;
    return true;
  }

  /** Ends a pattern: all of the text is read, and such a day and time exist. */
  isComplete(): boolean {
    if (this.hoursAfterNoon >= 0) this.hour = this.hour >= 1 && this.hour <= 12 ? (this.hour % 12) + this.hoursAfterNoon : 24;
    const { year, month, day } = this;
    const exists = year >= 1 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
    return (
      this.at === this.end &&
      exists &&
      this.hour < 24 &&
      this.minute < 60 &&
      this.second < 60 &&
      (this.weekday < 0 || this.weekday === weekdayOf(this))
    );
  }

  byte(wanted: number): boolean {
    if (this.at >= this.end || this.bytes[this.at] !== wanted) return false;
    this.at++;
    return true;
  }

  /** A space, or a no-break space of any width. */
  space(): boolean {
    if (this.byte(SPACE)) return true;
    if (this.byte(0xc2)) return this.byte(0xa0);
    return this.byte(0xe2) && this.byte(0x80) && (this.byte(0xaf) || this.byte(0x87));
  }

  digits(least: number, most: number): boolean {
    const { bytes, at: first } = this;
    const limit = Math.min(this.end, first + most);
    let number = 0;
    let at = first;
    for (; at < limit && isDigit(bytes[at]!); at++) number = number * 10 + (bytes[at]! - ZERO);
    this.at = at;
    this.number = number;
    return at - first >= least;
  }

  field(name: Field, least: number, most: number): boolean {
    if (!this.digits(least, most)) return false;
    if (name === "year") this.year = this.number;
    else if (name === "month") this.month = this.number;
    else if (name === "day") this.day = this.number;
    else if (name === "hour") this.hour = this.number;
    else if (name === "minute") this.minute = this.number;
    else this.second = this.number;
    return true;
  }

  shortYear(firstYear: number): boolean {
    if (!this.digits(2, 2)) return false;
    this.year = firstYear + ((this.number - (firstYear % 100) + 100) % 100);
    return true;
  }

  fraction(least: number, most: number): boolean {
    const first = this.at;
    if (!this.digits(least, Math.min(most, NANOSECOND_DIGITS))) return false;
    this.nanosecond = this.number * 10 ** (NANOSECOND_DIGITS - (this.at - first));
    this.fractionDigits = this.at - first;
    return this.digits(0, Math.max(0, most - NANOSECOND_DIGITS));
  }

  monthName(): boolean {
    this.month = this.name(MONTHS) + 1;
    if (this.month === 9) this.word("t");
    return this.month > 0;
  }

  weekdayName(): boolean {
    this.weekday = this.name(WEEKDAYS);
    return this.weekday >= 0;
  }

  /** A short name may end in one. */
  skipDot(): true {
    this.byte(POINT);
    return true;
  }

  dayPeriod(): boolean {
    this.hoursAfterNoon = this.word("am") ? 0 : this.word("pm") ? 12 : -1;
    return this.hoursAfterNoon >= 0;
  }

  /** `Z`, `+01`, `+0100` or `+01:00`. */
  zoneOffset(): boolean {
    this.offset = 0;
    if (this.word("z")) return true;
    const sign = this.byte(PLUS) ? 1 : this.byte(MINUS) ? -1 : 0;
    return sign !== 0 && this.offsetDigits(sign, 2);
  }

  /** For a pattern that has the `Z` of UTC as text. */
  markUtc(): true {
    this.offset = 0;
    return true;
  }

  /** `UTC`, `GMT`, `GMT+1` or `GMT-03:30`. */
  zoneName(): boolean {
    this.offset = 0;
    if (!this.word("utc") && !this.word("gmt")) return false;
    const sign = this.byte(PLUS) ? 1 : this.byte(MINUS) ? -1 : 0;
    return sign === 0 || this.offsetDigits(sign, 1);
  }

  private offsetDigits(sign: number, leastDigits: number): boolean {
    if (!this.digits(leastDigits, 2) || this.number > 23) return false;
    const hours = this.number;
    const hasMinutes = this.byte(COLON) || (this.at < this.end && isDigit(this.bytes[this.at]!));
    if (hasMinutes && (!this.digits(2, 2) || this.number > 59)) return false;
    this.offset = sign * (60 * hours + (hasMinutes ? this.number : 0));
    return true;
  }

  /** A count of seconds or milliseconds since 1970, perhaps with a fraction. */
  epoch(perSecond: 1 | 1000): boolean {
    const sign = this.byte(MINUS) ? -1 : 1;
    if (!this.digits(1, 15)) return false;
    const count = this.number;
    if (this.byte(POINT) && !this.fraction(1, 20)) return false;
    const nanoseconds = sign * ((count % perSecond) * (1e9 / perSecond) + Math.floor(this.nanosecond / perSecond));
    this.nanosecond = nanoseconds < 0 ? nanoseconds + 1e9 : Math.abs(nanoseconds);
    this.offset = this.fractionDigits = 0;
    return setClock(this, sign * Math.floor(count / perSecond) - Number(nanoseconds < 0));
  }

  /** For a pattern that has a time of day, though that may be midnight. */
  markTime(): true {
    this.hasTime = true;
    return true;
  }

  /** Loads a value that must be ISO 8601. */
  readIso(value: Value): boolean {
    this.load(value);
    return this.rewind() && this.iso() && this.isComplete();
  }

  /** A spreadsheet's serial number, whose fraction is the time of day. Below 1 it is a time alone, which does where no day is needed. */
  serial(needsDay: boolean): boolean {
    if (!this.digits(1, 7)) return false;
    const days = this.number;
    if ((this.byte(POINT) || this.byte(COMMA)) && !this.fraction(1, 20)) return false;
    const fraction = this.nanosecond / 1e9;
    this.fractionDigits = 0;
    return fromSerial(this, days === 0 && !needsDay ? DEFAULT_DAY_SERIAL : days, fraction);
  }

  /** Extended ISO 8601: a date, perhaps a time, and then perhaps an offset. */
  iso(): boolean {
    if (!(this.field("year", 4, 4) && this.byte(MINUS) && this.field("month", 2, 2) && this.byte(MINUS) && this.field("day", 2, 2)))
      return false;
    this.hasTime = this.word("t") || this.byte(SPACE);
    if (!this.hasTime) return true;
    if (!(this.field("hour", 2, 2) && this.byte(COLON) && this.field("minute", 2, 2))) return false;
    if (this.byte(COLON) && (!this.field("second", 2, 2) || ((this.byte(POINT) || this.byte(COMMA)) && !this.fraction(1, 20))))
      return false;
    return this.at === this.end || this.zoneOffset();
  }

  /** The index of the name that is there in full or as its first three letters, or -1. */
  private name(names: readonly string[]): number {
    for (let index = 0; index < names.length; index++) if (this.word(names[index]!) || this.word(names[index]!, 3)) return index;
    return -1;
  }

  /** Letters in any case. */
  private word(letters: string, length = letters.length): boolean {
    if (this.at + length > this.end) return false;
    for (let at = 0; at < length; at++) if ((this.bytes[this.at + at]! | 0x20) !== (letters.charCodeAt(at) | 0x20)) return false;
    this.at += length;
    return true;
  }
}
