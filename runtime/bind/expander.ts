import type { Expander } from "../contracts/columns.js";
import { failure } from "../faults/error.js";
import { bindExpansion, expandNames, expansionFault, findExpanded, narrowExpansion, sourcesOf } from "./expansion.js";
import { findDemand } from "./needs.js";

export const EXPANDER: Expander = {
  sourcesOf,
  expandNames,
  findExpanded,
  bind(columns, groups, own, place) {
    const expansion = columns.expansion!;
    const whole = bindExpansion(expansion, own.names, own.find);
    const fault = expansionFault(expansion, whole);
    if (fault) throw failure(fault, { ...place, mapping: expansion.at });
    const find = findExpanded(whole, own.find);
    const { needs } = findDemand(columns, groups, find);
    // A copy takes columns that nothing reads, and the message for a missing column lists all the others.
    const needsAll =
      columns.steps.some(({ kind }) => kind === "copy") ||
      needs.some(({ column, missing }) => !missing && find(column).length === 0);
    return needsAll
      ? whole
      : narrowExpansion(
          whole,
          needs.flatMap(({ column }) => find(column)),
        );
  },
};
