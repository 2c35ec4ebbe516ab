import { notOfType } from "../faults/catalogue/cells.js";
import { dateBeyondCalendar } from "../faults/catalogue/formulas.js";
import type { Place } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import { isBlank, toText } from "../memory/text.js";
import { clockSeconds, DAY_SECONDS, daysInMonth, setClock, weekdayOf } from "./calendar.js";
import { DatePair } from "./date-pair.js";
import { DateReader } from "./date-reader.js";
import { Exact } from "./exact.js";
import { type BlankRule, blankResult, type Figure } from "./figures.js";
import { writeIso } from "./iso-date.js";

export const PERIODS = ["day", "week", "month", "quarter", "year"] as const;

/** Monday is 1. */
const isoWeekday = (date: DateReader): number => weekdayOf(date) || 7;

/** Moves ISO 8601 dates on the clock as it is written. A date that is to be moved is not blank. */
export class DateMover {
  private readonly heap: Heap;
  private readonly date: DateReader;

  constructor(heap: Heap) {
    this.heap = heap;
    this.date = new DateReader(heap);
  }

  tidy(value: Value, place: Place): Value {
    return writeIso(this.heap, this.read(value, place));
  }

  addDays(value: Value, days: number, place: Place): Value {
    const date = this.read(value, place);
    return this.write(setClock(date, clockSeconds(date) + days * DAY_SECONDS), value, place);
  }

  addSeconds(value: Value, seconds: number, place: Place): Value {
    const date = this.read(value, place);
    date.hasTime = true;
    return this.write(setClock(date, clockSeconds(date) + seconds), value, place);
  }

  addMonths(value: Value, months: number, place: Place): Value {
    const date = this.read(value, place);
    const total = 12 * date.year + date.month - 1 + months;
    date.year = Math.floor(total / 12);
    date.month = total - 12 * date.year + 1;
    date.day = Math.min(date.day, daysInMonth(date.year, date.month));
    return this.write(date.year >= 1 && date.year <= 9999, value, place);
  }

  startOf(value: Value, period: (typeof PERIODS)[number], place: Place): Value {
    const date = this.read(value, place);
    date.hasTime = false;
    date.hour = date.minute = date.second = 0;
    // The first day of the year 1 is a Monday, so no week begins before it.
    if (period === "week") setClock(date, clockSeconds(date) - (isoWeekday(date) - 1) * DAY_SECONDS);
    else if (period !== "day") date.day = 1;
    if (period === "quarter") date.month -= (date.month - 1) % 3;
    if (period === "year") date.month = 1;
    return writeIso(this.heap, date);
  }

  weekday(value: Value, into: Exact, place: Place): Figure {
    return isBlank(this.heap, value) ? undefined : into.setSmall(isoWeekday(this.read(value, place)), 1);
  }

  private read(value: Value, place: Place): DateReader {
    if (!this.date.readIso(value)) throw notOfType(toText(this.heap, value), "date").at(place);
    return this.date;
  }

  private write(exists: boolean, given: Value, place: Place): Value {
    if (!exists) throw dateBeyondCalendar(toText(this.heap, given)).at(place);
    return writeIso(this.heap, this.date);
  }
}

/** Two dates of a formula, either of which may be blank. */
export class DateSpan {
  private readonly heap: Heap;
  private readonly pair: DatePair;
  private readonly places: readonly [from: Place, to: Place];
  private readonly rule: BlankRule;
  private readonly result = new Exact();

  constructor(heap: Heap, places: readonly [from: Place, to: Place], rule: BlankRule = {}) {
    this.heap = heap;
    this.pair = new DatePair(heap);
    this.places = places;
    this.rule = rule;
  }

  /** As `compareFigures`. */
  compare(from: Value, to: Value): number {
    return -(this.load(from, to)?.lead() ?? Number.NaN);
  }

  days(from: Value, to: Value): Figure {
    const pair = this.load(from, to);
    return pair && this.result.setSmall(pair.days(), 1);
  }

  seconds(from: Value, to: Value): Figure {
    return this.load(from, to)?.seconds(this.result);
  }

  private load(from: Value, to: Value): DatePair | undefined {
    const [isFromBlank, isToBlank] = [isBlank(this.heap, from), isBlank(this.heap, to)];
    if (isFromBlank || isToBlank) return blankResult(this.rule, isFromBlank, isToBlank);
    return this.pair.load(from, this.places[0], to, this.places[1]);
  }
}
