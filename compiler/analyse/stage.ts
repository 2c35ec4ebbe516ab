import type { InputOptions } from "../../runtime/public-types.js";
import type { StageSpec } from "../../schema/mapping.js";
import type { Context } from "../language/context.js";
import { type Effect, positionalEffect } from "../language/effects.js";
import type { Computation, GroupShape, StagePlan } from "../language/plan.js";
import { type Entry, isVirtual, writesColumn } from "../names/entries.js";
import { type EarlierStage, InputColumns } from "../names/input-columns.js";
import type { Names, Version } from "../names/names.js";
import { planBatches, planFolds } from "./batching.js";
import { planColumnsRead } from "./binding.js";
import { analyseExpansion } from "./expansion.js";
import { sharedSteps } from "./items.js";
import { analyseOrder } from "./order.js";
import { Phases } from "./phases.js";
import { RowPlanner } from "./rows.js";
import { shapeGroups } from "./shapes.js";
import { StepPlanner } from "./steps.js";
import { traitsOf } from "./traits.js";
import { settleSuspicions, warnOfLostWork } from "./warnings.js";

export interface StageRequest {
  readonly context: Context;
  readonly version: Version;
  readonly spec: StageSpec;
  /** The mapping's input, or the stage before. */
  readonly source: InputOptions | EarlierStage;
  readonly nests: boolean;
}

export interface Finishing {
  /** A later stage reads its rows. */
  readonly handsOn: boolean;
  /** Its columns serve all of these groups, as later stages make those of them. */
  readonly groups?: readonly string[] | undefined;
}

export interface AnalysedStage {
  readonly shapes: readonly GroupShape[];
  readonly effects: ReadonlySet<Effect>;
  /** For those who read its rows. */
  readonly handed: EarlierStage;
  /** To be called when they are all analysed. */
  finish(finishing: Finishing): StagePlan;
}

export function columnsOf({ columns, others }: EarlierStage): InputOptions {
  return others ? {} : { columns: [...columns.keys()] };
}

function handOn(shape: GroupShape | undefined, ranked: readonly Entry[], names: Names, helpers: Set<number>): EarlierStage {
  const { writers } = names;
  const columns = new Map(shape?.columns.map(({ name, known }) => [name, known]));
  const others = shape?.openKnown;
  const entries = ranked.filter(writesColumn).filter(({ section }) => section === "let" || section === "items");
  // An input column that the stage cannot do without is surely among those that it copies.
  const isCopied = (name: string): boolean =>
    others !== undefined && writers.isReadFromInput(name) && writers.lastCopy(name, () => true) !== undefined;
  const byName = new Map(
    entries.filter(({ spec }) => !columns.has(spec.toCol) && !isCopied(spec.toCol)).map((entry) => [entry.spec.toCol, entry]),
  );
  return {
    columns,
    others,
    helperNames: [...byName.keys()],
    readHelper(name) {
      const entry = byName.get(name)!;
      helpers.add(entry.index);
      writers.used.add(entry.index);
      return writers.resultOf(entry).known;
    },
  };
}

/** `fillDown` follows the file's order, which a value that counts the written rows may not. */
function checkFilling(
  { reporter, places, fillingSteps }: Context,
  ranked: readonly Entry[],
  { writers }: Names,
  movesRows: boolean,
): void {
  for (const entry of ranked.filter(({ index }) => fillingSteps.has(index))) {
    const { effects } = writers.resultOf(entry);
    const cause = effects.has("running values") ? "running values" : movesRows ? positionalEffect(effects) : undefined;
    const hint = "fill it down in a further stage, under then";
    if (cause)
      reporter.report("depends-on-position", places.of(entry.spec), { user: "fillDown", name: "this value", cause }, { hint });
  }
}

export async function analyseStage({ context, version, spec, source, nests }: StageRequest): Promise<AnalysedStage> {
  const { compat } = context;
  const [options, earlier] = "readHelper" in source ? [columnsOf(source), source] : [source, undefined];
  context.beginStage(spec);
  const expansion =
    spec.expand && (await analyseExpansion(context, spec.expand, new InputColumns(options, undefined, compat, earlier)));
  const { ranked, names } = version.readStage(spec, new InputColumns(options, expansion, compat, earlier));

  const planner = new StepPlanner(context, names, ranked);
  for (const entry of ranked) await planner.plan(entry);
  const { computations, renamers } = planner;
  const phases = new Phases(names.writers, computations);
  const rowPlanner = new RowPlanner(context, names, phases);
  const keys = await rowPlanner.plan(spec);
  const shapes = shapeGroups({ context, names, ranked, steps: planner.steps, nests });
  const effects = new Set([...planner.effects, ...rowPlanner.owners.flatMap((owner) => [...owner.effects])]);
  const filling = phases.filling(context.fillingSteps);
  const reorders = keys.sort !== undefined || keys.grouping?.gathers === true;
  checkFilling(context, ranked, names, reorders || keys.items !== undefined);
  if (context.isWellFormed) settleSuspicions(context, names);
  const helpers = new Set<number>();

  function finish({ handsOn, groups }: Finishing): StagePlan {
    if (context.isWellFormed) warnOfLostWork(context, ranked, names);
    const steps = planner.steps.map((step, index) => ({
      ...step,
      groups: groups && !isVirtual(ranked[index]!) ? groups : step.groups,
      traits: traitsOf(index, names.writers.results.get(index)?.effects ?? new Set(), { filling, gathering: keys.gathering }),
    }));
    let recordSize = planner.nextWord;
    const early = computations.filter(({ step }) => phases.early.has(step));
    const doneWords = new Map(early.map(({ step, word }) => [step, word ?? recordSize++]));
    const lineWord = handsOn ? recordSize++ : undefined;
    const runsOnce = ({ step }: Computation): boolean =>
      (["fillDown", "function"] as const).some((effect) => names.writers.results.get(step)!.effects.has(effect));
    const plan = {
      ...keys,
      items: keys.items && { ...keys.items, shared: sharedSteps(computations, ranked, names.writers) },
      reorders: reorders ? { keepsEarly: early.some(runsOnce) } : undefined,
      steps,
      ...planColumnsRead({ steps, needs: keys.needs }, expansion),
      namesakes: [...names.namesakes.values()],
      computations,
      renamers,
      expansion,
      filling,
      early: doneWords,
      hasLists: context.hasLists,
      recordSize,
      lineWord,
      helpers: [...helpers],
      ...analyseOrder({ stages: keys, expands: expansion !== undefined || keys.items !== undefined, effects, compat }),
    };
    return {
      ...plan,
      reorders: plan.reorders && { ...plan.reorders, folds: planFolds(plan) },
      batched: effects.has("randomDelay") ? undefined : planBatches(plan),
    };
  }
  return { shapes, effects, handed: handOn(shapes[0], ranked, names, helpers), finish };
}
