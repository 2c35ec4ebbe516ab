import { divideSafe } from "../base/rounding.js";
import type { Place } from "../faults/fault.js";
import type { Heap, Value } from "../memory/heap.js";
import { fromText, toText } from "../memory/text.js";
import { type NumberFormat, numberText, parsePlain } from "./decimal.js";
import { unreadableNumber } from "./number-advice.js";
import { byteOf, isShort, powerOfTen, SAFE, ShortNumber, writeUnits } from "./short-number.js";

/** The `number` transformer for one format. */
export class NumberConverter {
  private readonly format: NumberFormat;
  private readonly short: ShortNumber;
  private readonly outPoint: number;
  private readonly onlyRewrites: boolean;
  private readonly factor: number;
  private readonly factorScale: number;
  private readonly addend: number;
  private readonly addendScale: number;
  private forNumbers: NumberConverter | undefined;

  constructor(format: NumberFormat) {
    const [factor, addend] = [parsePlain(format.multiply ?? "1")!, parsePlain(format.add ?? "0")!];
    this.format = format;
    this.short = new ShortNumber(format.decimal, format.thousands);
    this.outPoint = byteOf(format.outDecimal);
    this.onlyRewrites = format.multiply === undefined && format.add === undefined;
    this.factor = Number(factor.units);
    this.factorScale = factor.scale;
    this.addend = Number(addend.units);
    this.addendScale = addend.scale;
  }

  convert(heap: Heap, value: Value, place: Place): Value {
    if (heap.isNumber(value) && this.format.decimal !== ".") return this.convertGivenNumber(heap, value, place);
    const read = this.short.read(heap, value, true);
    const isUnchanged = this.onlyRewrites && this.short.scale === (this.format.scale ?? this.short.scale);
    return isUnchanged ? this.write(heap, value, read, this.short.scale, place) : this.calculate(heap, value, read, place);
  }

  /** A record's number is in no format of the mapping's. */
  private convertGivenNumber(heap: Heap, value: Value, place: Place): Value {
    this.forNumbers ??= new NumberConverter({ ...this.format, decimal: ".", thousands: undefined });
    return this.forNumbers.convert(heap, value, place);
  }

  private calculate(heap: Heap, value: Value, read: number, place: Place): Value {
    const product = read * this.factor;
    const productScale = this.short.scale + this.factorScale;
    const exactScale = Math.max(productScale, this.addendScale);
    const left = product * powerOfTen(exactScale - productScale);
    const right = this.addend * powerOfTen(exactScale - this.addendScale);
    const scale = this.format.scale ?? exactScale;
    let units = left + right;
    if (scale >= exactScale) units *= powerOfTen(scale - exactScale);
    else units = divideSafe(units, powerOfTen(exactScale - scale), this.format.rounding ?? "halfUp");
    return this.write(heap, value, Math.abs(left) + Math.abs(right) < SAFE ? units : Number.NaN, scale, place);
  }

  private write(heap: Heap, value: Value, units: number, scale: number, place: Place): Value {
    return isShort(units, scale, this.outPoint)
      ? writeUnits(heap, units, scale, this.outPoint)
      : this.convertText(heap, value, place);
  }

  private convertText(heap: Heap, value: Value, place: Place): Value {
    const text = toText(heap, value);
    const converted = numberText(text, this.format);
    if (converted === undefined) throw unreadableNumber(text, this.format).at(place);
    return fromText(heap, converted);
  }
}
