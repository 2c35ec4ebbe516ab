// How far a mapping's rows depend on one another.

import { EFFECTS, type Effect, effectsWhere } from "../language/effects.js";
import type { Plan } from "../language/plan.js";
import type { RowKeys } from "./rows.js";

export type Order = Pick<Plan, "cutting" | "readsIndex" | "ties" | "holdsGroups">;

export interface OrderRequest {
  readonly stages: RowKeys;
  readonly expands: boolean;
  readonly effects: ReadonlySet<Effect>;
  readonly compat: boolean;
}

/** Without `groupColumn` a group is one input row, so only with it do groups tie rows together. */
function tiesOf({ stages: { sort, grouping, writesFirst, distinct }, effects, compat }: OrderRequest): Plan["ties"] {
  const own: (string | undefined)[] = effectsWhere(effects, () => true).map((effect) => EFFECTS[effect].tie);
  const ties = [
    grouping && (writesFirst || own.includes("row groups")) && "row groups",
    sort && "sort",
    distinct && "distinct",
    ...own.filter((tie) => tie !== "row groups"),
  ].filter((tie) => typeof tie === "string");
  const told = compat ? ties.filter((tie) => tie === "fillDown") : ties;
  return told.length > 0 ? told : undefined;
}

export function analyseOrder(request: OrderRequest): Order {
  const { stages, expands, effects } = request;
  const { filter, sort, distinct, grouping, writesFirst } = stages;
  const need = (what: string): boolean => effectsWhere(effects, ({ needs }) => needs === what).length > 0;
  const changesIndexes = filter || writesFirst || expands;
  // Under expand, a row group may begin in the middle of an input row.
  const isInOrder =
    sort || grouping?.gathers || distinct || need("all rows") || (changesIndexes && need("index")) || (expands && grouping);
  return {
    cutting: isInOrder ? "nowhere" : grouping ? "between groups" : "between rows",
    readsIndex: need("index"),
    ties: tiesOf(request),
    holdsGroups: writesFirst || effects.has("aggregate") || Boolean((grouping || expands) && effects.has("groupRows")),
  };
}
