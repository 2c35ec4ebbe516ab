import { type Code, helpers, js, literal } from "../code/code.js";
import type { Grouping, Plan } from "../language/plan.js";

const { streamRows } = helpers("rows/pipeline", "streamRows");
const { holdGroups } = helpers("rows/group-holder", "holdGroups");
const { streamBatches } = helpers("batch/pipeline", "streamBatches");
const { holdBatches } = helpers("batch/group-holder", "holdBatches");
const { expandBatches } = helpers("batch/expander", "expandBatches");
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
export function stagesOf({
  holdsGroups,
  batched,
  expansion,
  distinct,
  grouping,
  isCompat,
}: Plan): Record<string, Code | undefined> {
  const [holding, streaming] = batched ? [holdBatches, expansion ? expandBatches : streamBatches] : [holdGroups, streamRows];
  return {
    lead: holdsGroups ? holding : streaming,
    expand: expansion && expand,
    distinct: distinct && distinctKeys,
    boundary: grouping && boundaryOf(grouping, isCompat),
    watchKeys: grouping?.watchesKeys ? watchKeys : undefined,
  };
}
