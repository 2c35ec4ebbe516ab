import type { RowState } from "../contracts/row-state.js";
import { notUnique } from "../faults/catalogue/cells.js";
import type { Place } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import { isBlank, toText } from "../memory/text.js";
import { keySet } from "./key-set.js";

/** Where each claim was made. */
interface Origins {
  readonly lines: number[];
  readonly inputs: { readonly firstClaim: number; readonly name: string }[];
}

/** The `unique` check for one column of one input. Its values last for the run. */
export function uniqueCheck(state: RowState, name: string, fileName: string): (value: Value, place: Place) => void {
  const { heap } = state;
  const keys = keySet(state, name, "unique");
  const { lines, inputs } = state.keep(`origins ${name}`, (): Origins => ({ lines: [], inputs: [] }));
  const own = { firstClaim: keys.count, name: fileName };
  inputs.push(own);
  return (value, place) => {
    if (!state.asserting || state.rehearsing || isBlank(heap, value)) return;
    if (keys.claim(heap, value)) {
      lines.push(state.line);
      return;
    }
    const input = inputs.filter(({ firstClaim }) => firstClaim <= keys.holder).at(-1);
    throw notUnique(toText(heap, value), { line: lines[keys.holder], input: input === own ? undefined : input?.name }).at(place);
  };
}
