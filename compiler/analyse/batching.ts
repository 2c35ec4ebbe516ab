// Which of a mapping's work can be done for a batch of rows at once, before their turn.

import { READ } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { hasKernels, is, readsAggregate } from "../language/nodes.js";
import {
  afterReordering,
  type Batched,
  isArithmetic,
  MOST_COLUMN_FUNCTIONS,
  type Reordering,
  type StagePlan,
} from "../language/plan.js";
import type { Read } from "../language/values.js";

type Settled = Omit<StagePlan, "batched">;

function isAvailable({ copy, word, builtin, otherwise }: Read, words: ReadonlySet<number>): boolean {
  const isOwn = copy === undefined && (word === undefined || words.has(word)) && (builtin === undefined || builtin === "inputName");
  return isOwn && (otherwise === undefined || isAvailable(otherwise, words));
}

/** It depends only on its row's cells, its group's aggregates and these words, and leaves no trace. */
function isPure(expr: Expr, words: ReadonlySet<number>): boolean {
  if (is(expr, READ)) return isAvailable(expr.data, words);
  return (expr.op.effect ?? "aggregate") === "aggregate" && expr.args.every((arg) => isPure(arg, words));
}

/** A held group is finished in the batch wholly, or not at all. */
function finishesGroups(plan: Settled, words: ReadonlySet<number>): boolean {
  const { grouping, gathering, distinct, computations, hasLists } = plan;
  if (grouping?.type !== "constant" || distinct || hasLists || words.size < computations.length) return false;
  const aggregates = gathering?.aggregates ?? [];
  const read = [...grouping.key, ...aggregates.flatMap(({ cell, figure = cell, where = figure }) => [figure, where])];
  return aggregates.every(({ of }) => of !== "join") && read.every((expr) => isPure(expr, words) && hasKernels(expr));
}

export function planFolds(plan: Settled): Reordering["folds"] {
  const { filter, sort, distinct, grouping, gathering, writesFirst, reorders, early, computations } = plan;
  const aggregates = gathering?.aggregates ?? [];
  if (!grouping?.gathers || !writesFirst || sort || distinct || reorders?.keepsEarly) return undefined;
  if (!aggregates.every(({ of, where }) => (of === "count" || isArithmetic(of)) && !where)) return undefined;
  const ahead = computations.filter(({ step }) => early.has(step));
  const words = new Set(ahead.flatMap(({ word }) => word ?? []));
  const read = [...grouping.key, ...aggregates.map(({ cell, figure = cell }) => figure)];
  const arePure = [...read, ...ahead.map(({ value }) => value), ...(filter ? [filter.condition] : [])].every(
    (expr) => isPure(expr, words) && !readsAggregate(expr),
  );
  const haveFigures = aggregates.every(({ of, figure }) => of === "count" || figure);
  const fits = arePure && haveFigures && words.size === ahead.length && computations.length <= MOST_COLUMN_FUNCTIONS;
  return fits && read.every(hasKernels) ? "in batches" : "row by row";
}

/** Nothing if the rows must go one by one. */
export function planBatches(whole: Settled): Batched | undefined {
  const plan = afterReordering(whole);
  const { computations, filter, distinct, grouping, filling } = plan;
  if (filling.read.length + filling.written.length > 0 || plan.reorders?.keepsEarly) return undefined;
  if (plan.items || plan.times || (plan.expansion && plan.lineWord)) return undefined;
  const steps = new Set<number>();
  const words = new Set<number>();
  for (const { step, word, value } of computations) {
    // The row code of an aggregate reads the totals of a group that is held.
    if (word === undefined || !isPure(value, words) || (readsAggregate(value) && !hasKernels(value))) continue;
    steps.add(step);
    words.add(word);
  }
  // In a wide mapping, only the few steps that lack kernels have row code that can be called alone.
  const isWide = computations.length > MOST_COLUMN_FUNCTIONS;
  const lacking = computations.filter(({ value }) => !hasKernels(value));
  if (isWide && (steps.size < computations.length || lacking.length > MOST_COLUMN_FUNCTIONS)) return undefined;
  const canFilter =
    !filter ||
    (isPure(filter.condition, words) && filter.prerequisites.every((some) => some.steps.every((step) => steps.has(step))));
  if (!canFilter) return undefined;
  const needsNoTurn = steps.size === computations.length && !grouping;
  const hasKeys = needsNoTurn && distinct?.key.every((part) => isPure(part, words) && hasKernels(part)) === true;
  if (plan.holdsGroups) return !plan.expansion && finishesGroups(plan, words) ? { steps, hasKeys } : undefined;
  // The rows that are made from one stand or fall together, which only the row code can see to in their turn.
  if (plan.expansion) return needsNoTurn && !distinct ? { steps, hasKeys } : undefined;
  return steps.size > 0 || filter || hasKeys || (needsNoTurn && !distinct) ? { steps, hasKeys } : undefined;
}
