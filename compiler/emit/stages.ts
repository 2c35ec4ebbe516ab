import { type Code, helpers, js, literal } from "../code/code.js";
import type { Grouping, Plan } from "../language/plan.js";

const { streamRows } = helpers("rows/pipeline", "streamRows");
const { holdGroups } = helpers("rows/group-holder", "holdGroups");
const { watchKeys } = helpers("rows/key-watch", "watchKeys");
const { expand } = helpers("rows/expand", "expand");
const { distinctKeys } = helpers("values/key-set", "distinctKeys");
const boundaries = helpers("rows/boundaries", "whenFilled", "whenKeyChanges", "whenOrderBreaks");

function boundaryOf({ type }: Grouping, isCompat: boolean): Code {
  if (type === "constant") return boundaries.whenKeyChanges;
  const call =
    type === "filled"
      ? js`${boundaries.whenFilled}(heap, ${literal(!isCompat)})`
      : js`${boundaries.whenOrderBreaks}(heap, ${type})`;
  return js`(heap) => ${call}`;
}

/** The parts of the runtime that the mapping's rows go through. */
export function stagesOf({ holdsGroups, expansion, distinct, grouping, isCompat }: Plan): Record<string, Code | undefined> {
  return {
    lead: holdsGroups ? holdGroups : streamRows,
    expand: expansion && expand,
    distinct: distinct && distinctKeys,
    boundary: grouping && boundaryOf(grouping, isCompat),
    watchKeys: grouping?.watchesKeys ? watchKeys : undefined,
  };
}
