import { clockSeconds, epochSeconds, type Moment, setClock } from "./calendar.js";

const DAY = 86400;
const MOST_CACHED_DAYS = 1 << 16;

/** A day's offsets: the second at which they change, if they do. */
interface Day {
  readonly before: number;
  readonly change: number;
  readonly after: number;
}

/** In seconds, from `+01:00`, `-0330`, `GMT+1` or `UTC`. Nothing for other text. */
export function fixedOffset(text: string): number | undefined {
  const match = /^(?:UTC|GMT|Z)?(?:([+\u2212-])(\d\d?)(?::?([0-5]\d)(?::([0-5]\d))?)?)?$/i.exec(text);
  const [, sign = "+", hours = 0, minutes = 0, seconds = 0] = match ?? [];
  if (!match || Number(hours) > 23) return undefined;
  return (sign === "+" ? 1 : -1) * (3600 * Number(hours) + 60 * Number(minutes) + Number(seconds));
}

/** A time zone. The rules of a named one come from the platform's `Intl`, which is slow, so it is asked once for each day. */
export class Zone {
  private readonly fixed: number | undefined;
  private readonly format: Intl.DateTimeFormat | undefined;
  private readonly days = new Map<number, Day>();

  constructor(name: string) {
    this.fixed = fixedOffset(name);
    if (this.fixed === undefined) this.format = new Intl.DateTimeFormat("en-US", { timeZone: name, timeZoneName: "longOffset" });
  }

  /** Gives a clock time its offset. False if the zone skips it. Of a repeated one, the first counts. */
  place(moment: Moment): boolean {
    const clock = clockSeconds(moment);
    const earlier = this.offsetAt(clock - DAY);
    const offset = this.offsetAt(clock - earlier) === earlier ? earlier : this.offsetAt(clock + DAY);
    moment.offset = offset / 60;
    return this.offsetAt(clock - offset) === offset;
  }

  /** Shows a moment that has an offset on this zone's clock. False if that is outside of the years 1 to 9999. */
  convert(moment: Moment): boolean {
    const instant = epochSeconds(moment);
    const offset = this.offsetAt(instant);
    moment.offset = offset / 60;
    return setClock(moment, instant + offset);
  }

  private offsetAt(instant: number): number {
    if (this.fixed !== undefined) return this.fixed;
    const number = Math.floor(instant / DAY);
    const { before, change, after } = this.days.get(number) ?? this.study(number);
    return instant < change ? before : after;
  }

  private study(number: number): Day {
    let [low, high] = [number * DAY, (number + 1) * DAY];
    const [before, after] = [this.ask(low), this.ask(high)];
    while (before !== after && high - low > 1) {
      const middle = Math.floor((low + high) / 2);
      if (this.ask(middle) === before) low = middle;
      else high = middle;
    }
    const day = { before, change: high, after };
    if (this.days.size === MOST_CACHED_DAYS) this.days.clear();
    this.days.set(number, day);
    return day;
  }

  private ask(instant: number): number {
    return fixedOffset(this.format!.formatToParts(1000 * instant).find(({ type }) => type === "timeZoneName")!.value)!;
  }
}
