import { show } from "../../runtime/base/show.js";
import { type Need, VIRTUAL_GROUP } from "../../runtime/contracts/columns.js";
import type { MappingSpec } from "../../schema/mapping.js";
import { analyseCondition } from "../conditions/analyse.js";
import type { Context } from "../language/context.js";
import type { Computation, Effect, Plan, Rehearsal } from "../language/plan.js";
import { planColumnsRead } from "./binding.js";
import { topScope } from "./chains.js";
import { type Entry, Names } from "./names.js";
import { analyseOptions } from "./options.js";
import { shapeGroups } from "./shapes.js";
import { distinctNeeds, rankSteps, StepPlanner } from "./steps.js";

/** These tie a row to the rows before it, or run code that may keep state. */
const IN_ORDER: readonly Effect[] = ["fillDown", "print", "randomDelay", "function"];
const BY_INDEX: readonly Effect[] = ["counters", "row groups", "random"];

/** The computations that these steps take, in the order of evaluation. */
function withAllNeeded(steps: readonly number[], names: Names, computations: readonly Computation[]): number[] {
  const needed = new Set(steps);
  for (const step of needed) for (const need of names.results.get(step)!.needs) if (need.step !== undefined) needed.add(need.step);
  return computations.map(({ step }) => step).filter((step) => needed.has(step));
}

function warnOfUnusedVirtuals({ reporter, places }: Context, ranked: readonly Entry[], names: Names): void {
  for (const { spec, index, groups } of ranked) {
    if (!("toCol" in spec) || names.used.has(index) || !groups.every((group) => group === VIRTUAL_GROUP) || groups.length === 0)
      continue;
    // One that only checks or logs has its use.
    if (spec.valueTransformers?.some(({ type }) => ["required", "assert", "print"].includes(type))) continue;
    reporter.report(
      "unused-virtual",
      places.of(spec, "toCol"),
      { name: show(spec.toCol) },
      { hint: "a step can read it only if that step's priority is higher" },
    );
  }
}

function checkTests({ reporter, places }: Context, { tests = [] }: MappingSpec): void {
  for (const test of tests) {
    if ((test.output === undefined) !== (test.error === undefined)) continue;
    reporter.report(test.output === undefined ? "missing-key" : "conflicting-keys", places.of(test), {
      owner: "a test",
      keys: "output or error",
    });
  }
}

/** `sampled` are the columns of a sample, which stand in for `input.columns`. */
export async function analyse(context: Context, spec: MappingSpec, sampled?: readonly string[]): Promise<Plan> {
  const { places, reporter } = context;
  const options = analyseOptions(context, spec);
  const input = sampled ? { ...options.input, columns: sampled } : options.input;
  const ranked = rankSteps(spec.columnMapping);
  const names = new Names(context, ranked, input.columns);
  const planner = new StepPlanner(context, names, ranked);
  for (const entry of ranked) await planner.plan(entry);
  const { steps, computations, effects } = planner;

  const rehearsalsFor = (needs: readonly Need[]): Rehearsal[] =>
    distinctNeeds(needs)
      .map(({ column, step }) => ({
        unlessInput: column,
        steps: step === undefined ? [] : withAllNeeded([step], names, computations),
      }))
      .filter((rehearsal) => rehearsal.steps.length > 0);
  const [filterOwner, groupOwner] = [names.forRowTest("the filter"), names.forRowTest("groupColumn")];
  const condition = spec.filter && (await analyseCondition(spec.filter, topScope(context, filterOwner, spec.filter), false));
  const { groupColumn } = spec;
  const key = groupColumn && groupOwner.read(groupColumn.col, places.of(groupColumn, "col"), false).read;
  const needs = distinctNeeds([...filterOwner.needs, ...groupOwner.needs]);

  const groups = shapeGroups(context, names, spec.columnMapping, steps);
  if (context.isWellFormed) {
    warnOfUnusedVirtuals(context, ranked, names);
    checkTests(context, spec);
    if (groups.length === 0)
      reporter.report("bad-value", places.ofKey(spec, "columnMapping"), {
        cause: "no step is in a group that is written",
      });
  }
  const fillsDown = [...names.results].filter(([, result]) => result.effects.has("fillDown")).map(([step]) => step);
  const has = (some: readonly Effect[]): boolean => some.some((effect) => effects.has(effect));
  return {
    ...options,
    input,
    file: context.files.shortName,
    description: spec.description,
    isCompat: context.compat,
    steps,
    needs,
    ...planColumnsRead(steps, needs),
    ...(input.columns && { inputColumns: { required: [...new Set(input.columns)], optional: [] } }),
    computations,
    filter: condition && { condition, rehearsals: rehearsalsFor(filterOwner.needs) },
    grouping: groupColumn && key && { type: groupColumn.type, key, rehearsals: rehearsalsFor(groupOwner.needs) },
    remembered: withAllNeeded(fillsDown, names, computations),
    recordSize: planner.nextWord,
    isSplittable: !groupColumn && !has(IN_ORDER) && !(condition && has(BY_INDEX)),
    holdsGroups: groupColumn !== undefined && effects.has("groupRows"),
    waits: effects.has("randomDelay"),
    tables: context.tables,
    lookupNames: [...context.lookupNames],
    functions: context.functions,
    groups,
  };
}
