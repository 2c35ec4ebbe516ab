// Which of an input's cells a step's value, and so its fault, comes from.

import { oncePerKey } from "../base/once.js";
import type { BoundInput, Step } from "../contracts/columns.js";
import type { Fault } from "../faults/fault.js";

/** All that some steps read, and that those read in turn. */
export interface Reads {
  /** With the steps themselves. */
  readonly steps: ReadonlySet<number>;
  readonly columns: ReadonlySet<string>;
}

export interface Origin {
  /** The mapping's name for the column. */
  readonly column: string;
  /** The cells that it may be. There are several only where `expand` makes one column of them. */
  readonly positions: readonly number[];
}

export function readsOf(all: readonly Step[], input: BoundInput, readers: readonly number[]): Reads {
  const [steps, columns] = [new Set(readers), new Set<string>()];
  for (const index of steps) {
    const reader = all[index]!;
    for (const { column, step } of (reader.kind !== "remove" && reader.needs) || []) {
      if (column !== undefined && input.offset(column) >= 0) columns.add(column);
      else if (step !== undefined) steps.add(step);
    }
  }
  return { steps, columns };
}

function trace(steps: readonly Step[], input: BoundInput, named: string, target: string): Origin | undefined {
  function rootsOf(name: string): string[] {
    const writers = steps.flatMap((step, index) => (step.kind === "column" && step.name === name ? index : []));
    return [...readsOf(steps, input, writers).columns];
  }
  const read = rootsOf(target);
  const isInput = read.includes(named) || (read.length === 0 && input.offset(named) >= 0);
  const [column, another] = isInput ? [named] : rootsOf(named);
  if (column === undefined || another !== undefined) return undefined;
  const position = input.offset(column) / 2;
  const { expansion } = input;
  if (!expansion) return { column, positions: [position] };
  return { column, positions: position < expansion.kept.length ? [expansion.kept[position]!] : expansion.taken };
}

const traced = /* @__PURE__ */ oncePerKey((_input: BoundInput) => new Map<string, Origin | undefined>());

/** It was found before any step saw the row. */
export function isOfReading({ code, place }: Fault): boolean {
  return place.mapping === undefined && code !== "unwritable-value";
}

/** Nothing if the value comes from several columns, or from none. A later stage has no cells of the input. */
export function originOf(steps: readonly Step[], input: BoundInput, fault: Fault): Origin | undefined {
  const { column, target = column } = fault.place;
  if (column === undefined || fault.isOfSeveral || input.header.helpers !== undefined) return undefined;
  // The reader knows a column by the file's name for it.
  const own = isOfReading(fault) ? input.header.names.indexOf(column) : -1;
  if (own >= 0) return { column: input.names[own]!, positions: [own] };
  const known = traced(input);
  const key = `${column}\0${target}`;
  if (!known.has(key)) known.set(key, trace(steps, input, column, target!));
  return known.get(key);
}
