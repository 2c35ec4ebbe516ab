import type { MappingSpec } from "../../schema/mapping.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context } from "../language/context.js";
import { hasOneOf } from "../language/keys.js";
import type { Effect, Plan } from "../language/plan.js";
import type { Places } from "../load/places.js";
import { planColumnsRead } from "./binding.js";
import { rankEntries } from "./entries.js";
import { analyseExpansion } from "./expansion.js";
import { InputColumns } from "./input-columns.js";
import { Names } from "./names.js";
import { analyseOptions, checkLabels } from "./options.js";
import { Rehearsals } from "./rehearsals.js";
import { RowPlanner, type RowStages } from "./rows.js";
import { shapeGroups } from "./shapes.js";
import { StepPlanner } from "./steps.js";
import { warnOfLostWork } from "./warnings.js";

/** These tie a row to the rows before it, or run code that may keep state. */
const IN_ORDER: readonly Effect[] = ["fillDown", "unique", "print", "randomDelay", "function"];
const BY_INDEX: readonly Effect[] = ["counters", "random"];
const BY_GROUP: readonly Effect[] = ["row groups", "groupRows", "aggregate"];

/** Without `groupColumn` a group is one input row, so only with it do groups tie rows together. */
function tiesOf({ grouping, writesFirst, distinct }: RowStages, effects: ReadonlySet<Effect>, compat: boolean): Plan["ties"] {
  const ties = [
    grouping && (writesFirst || BY_GROUP.some((effect) => effects.has(effect))) && "row groups",
    distinct && "distinct",
    ...(["counters", "unique", "fillDown"] as const).filter((effect) => effects.has(effect)),
  ].filter((tie) => typeof tie === "string");
  const told = compat ? ties.filter((tie) => tie === "fillDown") : ties;
  return told.length > 0 ? told : undefined;
}

/** Where the mapping lists its output, for what is said of that as a whole. */
export function outputSpan(places: Places, spec: MappingSpec): Span {
  return places.ofKey(spec, spec.columns ? "columns" : "columnMapping");
}

/** `sampled` are the columns of a sample, which stand in for `input.columns`. */
export async function analyse(context: Context, spec: MappingSpec, sampled?: readonly string[]): Promise<Plan> {
  const { places, reporter } = context;
  const options = analyseOptions(context, spec);
  const input = sampled ? { ...options.input, columns: sampled } : options.input;
  const expansion = spec.expand && (await analyseExpansion(context, spec.expand, input));
  const ranked = rankEntries(spec, places);

  const names = new Names(context, ranked, new InputColumns(input, expansion, context.compat));
  const planner = new StepPlanner(context, names, ranked);
  for (const entry of ranked) await planner.plan(entry);
  const { steps, computations, renamers } = planner;
  const rehearsals = new Rehearsals(names.writers, computations);
  const rowPlanner = new RowPlanner(context, names, rehearsals);
  const stages = await rowPlanner.plan(spec);

  const groups = shapeGroups({ context, names, ranked, steps, nests: spec.nest ?? false });
  if (context.isWellFormed) {
    warnOfLostWork(context, ranked, names);
    for (const check of context.lastChecks) check();
    checkLabels(context, spec, groups);
    for (const test of spec.tests ?? []) hasOneOf(context, test, "a test", ["output", "error"]);
    if (groups.length === 0)
      reporter.report("bad-value", outputSpan(places, spec), { cause: "no step is in a group that is written" });
  }
  const effects = new Set([...planner.effects, ...rowPlanner.owners.flatMap((owner) => [...owner.effects])]);
  const has = (some: readonly Effect[]): boolean => some.some((effect) => effects.has(effect));
  const fillsDown = [...names.writers.results].filter(([, result]) => result.effects.has("fillDown")).map(([step]) => step);
  const holdsGroups = stages.writesFirst || has(["aggregate"]) || Boolean((stages.grouping || expansion) && has(["groupRows"]));
  const changesIndexes = stages.filter || stages.writesFirst || expansion;
  // Under expand, a row group may begin in the middle of an input row.
  const isInOrder = stages.distinct || has(IN_ORDER) || (changesIndexes && has(BY_INDEX)) || (expansion && stages.grouping);
  return {
    ...options,
    ...stages,
    input,
    file: context.files.shortName,
    description: spec.description,
    isCompat: context.compat,
    steps,
    ...planColumnsRead({ steps, needs: stages.needs }, expansion),
    ...(input.columns && { inputColumns: { required: [...new Set(input.columns)], optional: [] } }),
    namesakes: [...names.namesakes.values()],
    computations,
    renamers,
    expansion,
    numberFormats: context.numbers.settle(reporter),
    remembered: rehearsals.withAllNeeded(fillsDown),
    recordSize: planner.nextWord,
    cutting: isInOrder ? "nowhere" : stages.grouping ? "between groups" : "between rows",
    readsIndex: has(BY_INDEX),
    ties: tiesOf(stages, effects, context.compat),
    isRandom: effects.has("random"),
    holdsGroups,
    waits: effects.has("randomDelay"),
    tables: context.tables,
    lookupNames: [...context.lookupNames],
    functions: context.functions,
    groups,
  };
}
