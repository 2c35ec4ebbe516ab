import type { Binding } from "../contracts/columns.js";
import type { RowState } from "../contracts/row-state.js";
import { notUnique } from "../faults/catalogue/cells.js";
import type { Place } from "../faults/fault.js";
import type { Value } from "../memory/heap.js";
import { isBlank, toText } from "../memory/text.js";
import { KeySet } from "./key-set.js";

/** The values of one column, and where each was claimed. */
interface Seen {
  readonly keys: KeySet;
  readonly lines: number[];
  readonly inputs: { readonly firstClaim: number; readonly binding: Binding }[];
}

/** The `unique` check for one column of one input. Its values last for the run. */
export function uniqueCheck(state: RowState, name: string, binding: Binding): (value: Value, place: Place) => void {
  const { heap } = state;
  const { keys, lines, inputs } = state.keep(name, (): Seen => ({ keys: new KeySet(state, "unique"), lines: [], inputs: [] }));
  return (value, place) => {
    if (!state.asserting || isBlank(heap, value)) return;
    if (inputs.at(-1)?.binding !== binding) inputs.push({ firstClaim: keys.count, binding });
    if (keys.claim(value)) {
      lines.push(state.line);
      return;
    }
    const first = inputs.filter(({ firstClaim }) => firstClaim <= keys.holder).at(-1)!.binding;
    throw notUnique(toText(heap, value), { line: lines[keys.holder], input: first === binding ? undefined : first.fileName }).at(
      place,
    );
  };
}
