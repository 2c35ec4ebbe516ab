// Each takes the cells of one row group that are not blank.

import { concat } from "../base/bytes.js";
import type { Accumulator, RowState } from "../contracts/row-state.js";
import { ABSENT, byteLength, type Heap, type Held, store, type Value } from "../memory/heap.js";
import { Exact } from "./exact.js";
import { NumberWriter } from "./exact-cells.js";
import { fromInteger } from "./integer.js";

export class Count implements Accumulator {
  private readonly heap: Heap;
  private count = 0;

  constructor(heap: Heap) {
    this.heap = heap;
  }

  add(cells = 1): void {
    this.count += cells;
  }

  take(): Value {
    const { count } = this;
    this.count = 0;
    return fromInteger(this.heap, count);
  }
}

/** The first or the last cell. */
export class Choice implements Accumulator {
  private readonly held: Held;
  private readonly takesLast: boolean;

  constructor(heap: Heap, which: "first" | "last") {
    this.held = heap.hold({ value: ABSENT });
    this.takesLast = which === "last";
  }

  add(value: Value): void {
    if (this.takesLast || this.held.value === ABSENT) this.held.value = value;
  }

  take(): Value {
    const { value } = this.held;
    this.held.value = ABSENT;
    return value;
  }
}

export class Joined implements Accumulator {
  private readonly heap: Heap;
  private readonly separator: Value;
  private bytes: Uint8Array = new Uint8Array(256);
  private length = 0;

  constructor(heap: Heap, separator: string) {
    this.heap = heap;
    this.separator = heap.constant(separator);
  }

  add(value: Value): void {
    if (this.length > 0) this.append(this.separator);
    this.append(value);
  }

  take(): Value {
    const joined = store(this.heap, this.bytes.subarray(0, this.length));
    this.length = 0;
    return joined;
  }

  private append(value: Value): void {
    const { bytes: source, words } = this.heap;
    const length = this.length + byteLength(this.heap, value);
    if (length > this.bytes.length) this.bytes = concat(this.bytes, new Uint8Array(length));
    for (let at = words[value]!; this.length < length; at++) this.bytes[this.length++] = source[at]!;
  }
}

/** A sum, a least or a greatest number. */
export class Total implements Accumulator {
  private readonly of: "sum" | "min" | "max";
  private readonly total = new Exact();
  private readonly write: (total: Exact) => Value;
  private isEmpty = true;

  /** `pack` is for quotients, which may have no last digit. */
  constructor(heap: Heap, of: "sum" | "min" | "max", pack?: (heap: Heap, total: Exact) => Value) {
    const writer = new NumberWriter(heap, {});
    this.of = of;
    this.write = (total) => (pack ? pack(heap, total) : writer.write(total, {}));
  }

  add(number: Exact): void {
    const { total, of } = this;
    if (this.isEmpty) total.set(number);
    else if (of === "sum") total.add(number);
    else if (of === "min") total.min(number);
    else total.max(number);
    this.isEmpty = false;
  }

  take(): Value {
    const { isEmpty } = this;
    this.isEmpty = true;
    return isEmpty ? ABSENT : this.write(this.total);
  }
}

/** The first of the dates that lie earliest, or latest. */
export class Extreme implements Accumulator {
  private readonly held: Held;
  private readonly seconds = new Exact();
  private readonly direction: number;

  constructor(heap: Heap, which: "earliest" | "latest") {
    this.held = heap.hold({ value: ABSENT });
    this.direction = which === "latest" ? 1 : -1;
  }

  add(date: Value, seconds: Exact): void {
    if (this.held.value !== ABSENT && this.direction * seconds.compare(this.seconds) <= 0) return;
    this.held.value = date;
    this.seconds.set(seconds);
  }

  take(): Value {
    const { value } = this.held;
    this.held.value = ABSENT;
    return value;
  }
}

/** An aggregate's accumulator, which lasts from one input to the next. */
export function accumulator<Kind extends Accumulator>(state: RowState, index: number, create: () => Kind): Kind {
  state.accumulators[index] ??= create();
  return state.accumulators[index] as Kind;
}
