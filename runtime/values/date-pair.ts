import { bigPowerOfTen } from "../base/big.js";
import { notOfType } from "../faults/catalogue/cells.js";
import type { Place } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import { toText } from "../memory/text.js";
import { clockSeconds, epochDays, epochSeconds, NO_OFFSET } from "./calendar.js";
import { DateReader } from "./date-reader.js";
import type { Exact } from "./exact.js";

/** Two ISO 8601 values, to compare or to subtract. */
export class DatePair {
  private readonly heap: Heap;
  private readonly from: DateReader;
  private readonly to: DateReader;

  constructor(heap: Heap) {
    this.heap = heap;
    this.from = new DateReader(heap);
    this.to = new DateReader(heap);
  }

  load(from: Value, fromPlace: Place, to: Value, toPlace: Place): this {
    if (!this.from.readIso(from)) throw notOfType(toText(this.heap, from), "date").at(fromPlace);
    if (!this.to.readIso(to)) throw notOfType(toText(this.heap, to), "date").at(toPlace);
    return this;
  }

  /** Above zero if the second is later. If either has no time, only the days count. */
  lead(): number {
    return this.from.hasTime && this.to.hasTime ? this.wholeSeconds() || this.to.nanosecond - this.from.nanosecond : this.days();
  }

  /** Between the days as they are written. */
  days(): number {
    return epochDays(this.to) - epochDays(this.from);
  }

  /** Between instants if both have an offset, and else between the clock times. */
  wholeSeconds(): number {
    const { from, to } = this;
    const areInstants = from.offset !== NO_OFFSET && to.offset !== NO_OFFSET;
    return areInstants ? epochSeconds(to) - epochSeconds(from) : clockSeconds(to) - clockSeconds(from);
  }

  seconds(into: Exact): Exact {
    const nanoseconds = this.to.nanosecond - this.from.nanosecond;
    if (nanoseconds === 0) return into.setSmall(this.wholeSeconds(), 1);
    return into.setFraction({
      numerator: BigInt(this.wholeSeconds()) * bigPowerOfTen(9) + BigInt(nanoseconds),
      denominator: bigPowerOfTen(9),
    });
  }
}
