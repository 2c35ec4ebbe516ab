import type { MappingSpec } from "../../schema/mapping.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context } from "../language/context.js";
import { hasOneOf } from "../language/keys.js";
import type { Plan } from "../language/plan.js";
import type { Places } from "../load/places.js";
import { InputColumns } from "../names/input-columns.js";
import { version1 } from "../version-1/index.js";
import { version2 } from "../version-2/index.js";
import { planBatches } from "./batching.js";
import { planColumnsRead } from "./binding.js";
import { analyseExpansion } from "./expansion.js";
import { analyseOptions, checkLabels } from "./options.js";
import { analyseOrder } from "./order.js";
import { Phases } from "./phases.js";
import { RowPlanner } from "./rows.js";
import { shapeGroups } from "./shapes.js";
import { StepPlanner } from "./steps.js";
import { warnOfLostWork } from "./warnings.js";

/** Where the mapping lists its output, for what is said of that as a whole. */
export function outputSpan(places: Places, spec: MappingSpec): Span {
  return places.ofKey(spec, spec.columns ? "columns" : spec.copy ? "copy" : "columnMapping");
}

/** `sampled` are the columns of a sample, which stand in for `input.columns`. */
export async function analyse(context: Context, spec: MappingSpec, sampled?: readonly string[]): Promise<Plan> {
  const { places, reporter } = context;
  const options = analyseOptions(context, spec);
  const input = sampled ? { ...options.input, columns: sampled } : options.input;
  const expansion = spec.expand && (await analyseExpansion(context, spec.expand, input));
  const version = (context.version === 2 ? version2 : version1)(context, spec, new InputColumns(input, expansion, context.compat));
  const { ranked, names } = version;

  const planner = new StepPlanner(context, names, ranked);
  for (const entry of ranked) await planner.plan(entry);
  const { steps, computations, renamers } = planner;
  const phases = new Phases(names.writers, computations);
  const rowPlanner = new RowPlanner(context, names, phases);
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
  const filling = phases.filling(context.fillingSteps);
  let recordSize = planner.nextWord;
  const early = computations.filter(({ step }) => phases.early.has(step));
  const doneWords = new Map(early.map(({ step, word }) => [step, word ?? recordSize++]));
  const plan = {
    ...options,
    ...stages,
    input,
    file: context.files.main.shortName,
    description: spec.description,
    isCompat: context.compat,
    addsRows: expansion !== undefined,
    steps,
    ...planColumnsRead({ steps, needs: stages.needs }, expansion),
    ...(input.columns && { inputColumns: { required: [...new Set(input.columns)], optional: [] } }),
    namesakes: [...names.namesakes.values()],
    computations,
    renamers,
    expansion,
    ...(await version.finish()),
    filling,
    early: doneWords,
    hasLists: context.hasLists,
    recordSize,
    ...analyseOrder({ stages, expands: expansion !== undefined, effects, compat: context.compat }),
    isRandom: effects.has("random"),
    waits: effects.has("randomDelay"),
    tables: context.tables,
    lookupNames: [...context.lookupNames],
    functions: context.functions,
    groups,
  };
  return { ...plan, batched: planBatches(plan) };
}
