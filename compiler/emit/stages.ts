import { type Code, helpers, js, literal } from "../code/code.js";
import { type Grouping, isPacked, type Plan } from "../language/plan.js";

const { streamRows } = helpers("rows/pipeline", "streamRows");
const { holdGroups } = helpers("rows/group-holder", "holdGroups");
const { streamBatches } = helpers("batch/pipeline", "streamBatches");
const { holdBatches } = helpers("batch/group-holder", "holdBatches");
const { expandBatches } = helpers("batch/expander", "expandBatches");
const { watchKeys } = helpers("rows/key-watch", "watchKeys");
const { expand } = helpers("rows/expand", "expand");
const { repeat } = helpers("rows/repeat", "repeat");
const { itemsOf } = helpers("rows/items", "itemsOf");
const { reordering } = helpers("rows/reorderer", "reordering");
const { sortRows } = helpers("rows/sort-rows", "sortRows");
const { Gatherer } = helpers("rows/gatherer", "Gatherer");
const { folding } = helpers("batch/folder", "folding");
const { packFraction } = helpers("values/figure-cells", "packFraction");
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

function foldsOf({ gathering }: Plan): object[] {
  return (gathering?.aggregates ?? []).map((aggregate) => ({
    of: aggregate.of,
    pack: isPacked(aggregate) ? packFraction : undefined,
  }));
}

function leadOf(plan: Plan): Code {
  const { holdsGroups, batched, expansion, reorders, sort, grouping } = plan;
  const [holding, streaming] = batched ? [holdBatches, expansion ? expandBatches : streamBatches] : [holdGroups, streamRows];
  const lead = holdsGroups ? holding : streaming;
  if (!reorders) return lead;
  const how = {
    lead,
    sort: sort && sortRows,
    gatherer: grouping?.gathers ? Gatherer : undefined,
    keepsEarly: reorders.keepsEarly || undefined,
  };
  const holdingAll = js`/* @__PURE__ */ ${reordering}(${literal(how)})`;
  return reorders.folds ? js`/* @__PURE__ */ ${folding}(${literal(foldsOf(plan))}, ${holdingAll})` : holdingAll;
}

/** The parts of the runtime that the stage's rows go through. */
export function stagesOf(plan: Plan): Record<string, Code | undefined> {
  const { expansion, times, distinct, grouping, items, isCompat } = plan;
  return {
    lead: leadOf(plan),
    expand: expansion && (times ? repeat : expand),
    distinct: distinct && distinctKeys,
    boundary: grouping && boundaryOf(grouping, isCompat),
    watchKeys: grouping?.watchesKeys ? watchKeys : undefined,
    items: items && js`/* @__PURE__ */ ${itemsOf}(${items.tests.length})`,
  };
}
