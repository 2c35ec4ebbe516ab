// Most bad cells come again and again, as a blank or "n/a" does. Wording them anew is most of what a rejected row would cost.

import { encode } from "../base/bytes.js";
import type { Advice, Fault } from "../faults/fault.js";

const MOST_CAUSES = 4096;

/** The bytes of a line's opening between the two places where the line's number stands, and after the second. */
interface Template {
  readonly middle: Uint8Array;
  readonly tail: Uint8Array;
}

interface Seen {
  readonly fault: Fault;
  template?: Template;
}

function isSameAdvice(one: Advice, other: Advice | undefined): boolean {
  return one === other || (typeof one !== "string" && JSON.stringify(one) === JSON.stringify(other));
}

/** For faults with one cause. */
function differOnlyInLine(one: Fault, other: Fault): boolean {
  const { input, column, target, mapping } = one.place;
  const { place, advice } = other;
  const isSamePlace = input === place.input && column === place.column && target === place.target && mapping === place.mapping;
  const hasSameAdvice = one.advice.length === advice.length && one.advice.every((some, index) => isSameAdvice(some, advice[index]));
  return isSamePlace && hasSameAdvice && one.code === other.code && one.option === other.option;
}

function writeDigits(digits: string, out: Uint8Array, first: number): number {
  for (let at = 0; at < digits.length; at++) out[first + at] = digits.charCodeAt(at);
  return first + digits.length;
}

/** Writes the opening of a rejected row's line from that of an earlier one. */
export class KnownOpenings {
  private readonly opening: (fault: Fault) => string;
  private readonly seen = new Map<string, Seen>();

  constructor(opening: (fault: Fault) => string) {
    this.opening = opening;
  }

  /** Returns where it ends. Nothing if the fault is a new one, or there is no room. */
  write(fault: Fault, out: Uint8Array, first: number): number | undefined {
    const template = this.templateFor(fault);
    if (!template) return undefined;
    const { middle, tail } = template;
    const line = String(fault.place.line);
    if (first + 2 * line.length + middle.length + tail.length > out.length) return undefined;
    out.set(middle, writeDigits(line, out, first));
    const tailStart = writeDigits(line, out, first + line.length + middle.length);
    out.set(tail, tailStart);
    return tailStart + tail.length;
  }

  private templateFor(fault: Fault): Template | undefined {
    const seen = this.seen.get(fault.cause);
    if (!seen || !differOnlyInLine(seen.fault, fault)) {
      if (seen || this.seen.size < MOST_CAUSES) this.seen.set(fault.cause, { fault });
      return undefined;
    }
    seen.template ??= this.templateOf(fault);
    return seen.template;
  }

  private templateOf(fault: Fault): Template {
    const [one, two] = [encode(this.opening(fault.at({ line: 1 }))), encode(this.opening(fault.at({ line: 2 })))];
    const second = one.findIndex((byte, at) => at > 0 && byte !== two[at]);
    return { middle: one.slice(1, second), tail: one.slice(second + 1) };
  }
}
