// One formula may read several bad cells, and it stops at the first. Good values in that one's place bring out the next.

import type { Fault } from "../faults/fault.js";
import { type Heap, setCell, type Value } from "../memory/heap.js";
import { fromText, toText } from "../memory/text.js";

const TRIES = 3;

export interface Probe {
  readonly heap: Heap;
  /** The cell that a fault names, if it names one. */
  cellOf(fault: Fault): Value | undefined;
  /** Does the work again, without a trace. */
  attempt(): Fault | undefined;
}

/** Nothing unless the cell cannot be read at all. They differ widely, so that a choice takes each of its branches. */
function standInsFor({ code, allowed }: Fault): readonly string[] | undefined {
  if (code === "bad-number") return ["1", "-1", "1000000"];
  if (code === "bad-date") return ["2000-01-01", "1900-01-01", "2999-01-01"];
  const choices = code === "bad-boolean" || code === "lookup-miss" ? allowed?.() : undefined;
  return choices?.length ? [choices[0]!, choices[choices.length >> 1]!, choices.at(-1)!] : undefined;
}

/** The other cells that cannot be read, whatever stands in for those before them. */
export function faultsBehind(first: Fault, { heap, cellOf, attempt }: Probe): Fault[] {
  const replaced = new Map<Value, { readonly own: Value; readonly standIns: readonly string[] }>();
  const found: Fault[] = [];

  function replace(fault: Fault): boolean {
    const [cell, standIns] = [cellOf(fault), standInsFor(fault)];
    if (cell === undefined || !standIns || replaced.has(cell)) return false;
    const own = heap.spans(1);
    setCell(heap, own, cell);
    replaced.set(cell, { own, standIns });
    return true;
  }

  function tryWith(choice: number): Fault | undefined {
    for (const [cell, { standIns }] of replaced) setCell(heap, cell, fromText(heap, standIns[choice]));
    return attempt();
  }

  function next(): Fault | undefined {
    const fault = tryWith(0);
    const cell = fault && cellOf(fault);
    // A value that is not the cell's own text may have been made of a stand-in.
    if (!fault || cell === undefined || replaced.has(cell) || toText(heap, cell).trim() !== fault.value?.trim()) return undefined;
    for (let choice = 1; choice < TRIES; choice++) {
      const again = tryWith(choice);
      if (again?.code !== fault.code || cellOf(again) !== cell) return undefined;
    }
    return /^bad-|^lookup-miss$/.test(fault.code) ? fault : undefined;
  }

  for (let fault = replace(first) ? next() : undefined; fault; fault = replace(fault) ? next() : undefined) found.push(fault);
  for (const [cell, { own }] of replaced) setCell(heap, cell, own);
  return found;
}
