// `csvmap explain` compiles a mapping with a call to `traced` after each step. No written mapper has any of this.

import type { JobOptions, RowState } from "../../contracts/row-state.js";
import { type Heap, isAbsent, type Value } from "../../memory/heap.js";
import { toText } from "../../memory/text.js";
import { decimalText } from "../../values/decimal.js";
import { FigureReader, isPackedFraction } from "../../values/figure-cells.js";
import { leastScale, roundFraction } from "../../values/fraction.js";

const SHOWN_DECIMALS = 12;

export interface TracedValue {
  /** The number that the compiler gave this place in the code. */
  readonly point: number;
  /** Null for no value. */
  readonly text: string | null;
}

export interface Tracer {
  readonly line: number;
  readonly values: TracedValue[];
}

/** All the stages of a run share its options. */
export const tracers = new WeakMap<JobOptions, Tracer>();

function fractionText(heap: Heap, value: Value): string {
  const figure = new FigureReader(heap).figure(value, {});
  if (!figure) return "";
  const scale = leastScale(figure.fraction);
  return decimalText(roundFraction(figure.fraction, scale ?? SHOWN_DECIMALS, "down"), ".") + (scale === undefined ? "…" : "");
}

function textOf(heap: Heap, value: Value): string | null {
  if (isAbsent(heap, value)) return null;
  return isPackedFraction(heap, value) ? fractionText(heap, value) : toText(heap, value);
}

export function traced({ heap, options, line }: RowState, point: number, value: Value): Value {
  const tracer = tracers.get(options)!;
  if (line === tracer.line) tracer.values.push({ point, text: textOf(heap, value) });
  return value;
}
