// Exact numbers from cells, and to them.

import { divideSafe, type Rounding } from "../base/rounding.js";
import { endlessQuotient } from "../faults/catalogue/cells.js";
import type { Fault, Place } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import { fromText, isBlank, toText } from "../memory/text.js";
import { decimalText, parseUnformatted, parseWritten, type WrittenFormat } from "./decimal.js";
import { Exact } from "./exact.js";
import { type Fraction, fractionOf, leastScale, roundFraction } from "./fraction.js";
import { unreadableNumber, unreadablePlainNumber } from "./number-advice.js";
import { byteOf, isShort, powerOfTen, SAFE, ShortNumber, writeUnits } from "./short-number.js";

/** How a cell's number is written: in a format of the mapping's, or plainly with `.` or else with this point. */
export type NumberForm = WrittenFormat | { readonly point: string };

/** Reads one operand's cells, always into the same register. */
export class NumberReader {
  protected readonly heap: Heap;
  protected readonly number = new Exact();
  private readonly form: NumberForm;
  private readonly short: ShortNumber;
  private readonly isPlain: boolean;
  private forNumbers: NumberReader | undefined;

  constructor(heap: Heap, form: NumberForm = { point: "." }) {
    this.heap = heap;
    this.form = form;
    this.isPlain = "point" in form;
    this.short = "point" in form ? new ShortNumber(form.point) : new ShortNumber(form.decimal, form.thousands);
  }

  /** A blank is zero. */
  read(value: Value, place: Place): Exact {
    if (!this.isPlain && this.heap.isNumber(value)) return this.readGivenNumber(value, place);
    const units = this.short.read(this.heap, value, !this.isPlain);
    const denominator = powerOfTen(this.short.scale);
    return Math.abs(units) + denominator < SAFE ? this.number.setSmall(units, denominator) : this.readText(value, place);
  }

  protected unreadable(text: string, form: NumberForm): Fault {
    return "point" in form ? unreadablePlainNumber(text) : unreadableNumber(text, form);
  }

  /** A record's number is in no format of the mapping's. */
  private readGivenNumber(value: Value, place: Place): Exact {
    this.forNumbers ??= new NumberReader(this.heap);
    return this.number.set(this.forNumbers.read(value, place));
  }

  private readText(value: Value, place: Place): Exact {
    const { form, heap } = this;
    if (isBlank(heap, value)) return this.number.setSmall(0, 1);
    const text = toText(heap, value);
    const decimal = "point" in form ? parseUnformatted(text, form.point) : parseWritten(text, form);
    if (!decimal) throw this.unreadable(text, form).at(place);
    return this.number.setFraction(fractionOf(decimal));
  }
}

export interface ResultFormat {
  /** Without it, as few digits as state the number. */
  readonly scale?: number | undefined;
  readonly rounding?: Rounding | undefined;
  readonly outDecimal?: string | undefined;
}

const SHOWN_DIGITS = 6;

export class NumberWriter {
  protected readonly heap: Heap;
  private readonly scale: number | undefined;
  private readonly rounding: Rounding;
  private readonly point: string;
  private readonly pointByte: number;

  constructor(heap: Heap, { scale, rounding = "halfUp", outDecimal = "." }: ResultFormat) {
    this.heap = heap;
    this.scale = scale;
    this.rounding = rounding;
    this.point = outDecimal;
    this.pointByte = byteOf(outDecimal);
  }

  write(number: Exact, place: Place, fixedScale = this.scale): Value {
    const { numerator, denominator } = number;
    let scale = fixedScale ?? 0;
    let shifted = numerator * powerOfTen(scale);
    if (fixedScale === undefined)
      for (; Math.abs(shifted) < SAFE && !Number.isInteger(shifted / denominator); scale++) shifted *= 10;
    const units = !number.big && Math.abs(shifted) < SAFE ? divideSafe(shifted, denominator, this.rounding) : Number.NaN;
    if (isShort(units, scale, this.pointByte)) return writeUnits(this.heap, units, scale, this.pointByte);
    if (Number.isNaN(units)) return this.writeText(number.fraction, place, fixedScale);
    return fromText(this.heap, decimalText({ units: BigInt(units), scale }, this.point));
  }

  protected endless(start: string): Fault {
    return endlessQuotient(start);
  }

  private writeText(fraction: Fraction, place: Place, fixedScale: number | undefined): Value {
    const scale = fixedScale ?? leastScale(fraction);
    if (scale === undefined) throw this.endless(decimalText(roundFraction(fraction, SHOWN_DIGITS, "down"), ".")).at(place);
    return fromText(this.heap, decimalText(roundFraction(fraction, scale, this.rounding), this.point));
  }
}
