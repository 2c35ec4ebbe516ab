import { show } from "../../runtime/base/show.js";
import { DEFAULT_GROUP, type Need } from "../../runtime/contracts/columns.js";
import { ABSENT_WORD } from "../../runtime/contracts/output.js";
import { DEFAULT_PRIORITIES, type StepSpec } from "../../schema/mapping.js";
import type { Context } from "../language/context.js";
import type { Chain, Computation, Effect, Operation, PlannedStep } from "../language/plan.js";
import { topScope } from "./chains.js";
import { alwaysRuns, outputGroups } from "./groups.js";
import type { Entry, Names } from "./names.js";

type ColumnSpec = Extract<StepSpec, { toCol: string }>;

/** The steps in the order of evaluation: by priority, and ties in the order of the list. */
export function rankSteps(specs: readonly StepSpec[]): Entry[] {
  return specs
    .map((spec, index) => ({
      spec,
      index,
      priority: spec.priority || DEFAULT_PRIORITIES[spec.type],
      groups: spec.groups ?? [DEFAULT_GROUP],
    }))
    .sort((left, right) => left.priority - right.priority)
    .map((entry, rank) => ({ ...entry, rank }));
}

/** Equal for things that compute the same, wherever in the mapping they stand. */
function fingerprint(value: unknown): string {
  return JSON.stringify(value, (key, inner) => (key === "place" ? undefined : inner));
}

export function distinctNeeds(needs: readonly Need[]): Need[] {
  return [
    ...new Map(needs.toReversed().map((need) => [JSON.stringify([need.column, need.step, need.missing]), need])).values(),
  ].reverse();
}

/** Turns each step of the list into its entry in the program's table and, where it needs code, a computation. */
export class StepPlanner {
  readonly steps: PlannedStep[] = [];
  readonly computations: Computation[] = [];
  readonly effects = new Set<Effect>();
  nextWord = ABSENT_WORD + 1;
  private readonly context: Context;
  private readonly names: Names;
  private readonly allGroups: readonly string[];
  private readonly finished = new Map<string, { entry: Entry; word: number }>();

  constructor(context: Context, names: Names, ranked: readonly Entry[]) {
    this.context = context;
    this.names = names;
    this.allGroups = outputGroups(ranked);
  }

  async plan(entry: Entry): Promise<void> {
    const { spec, index, groups, rank } = entry;
    const { places, reporter } = this.context;
    if (spec.type === "removeColumns") this.steps[index] = { kind: "remove", names: spec.cols, groups, rank };
    else if (spec.type === "copyFromOriginal") {
      const { includeCols: include, excludeCols: exclude } = spec;
      for (const [position, name] of (include ?? []).entries()) {
        if (this.names.isInput(name) === false)
          reporter.report(
            "never-there",
            places.of(include!, position),
            { name: show(name), effect: "it is left out" },
            { hint: this.names.hint(name) },
          );
      }
      this.steps[index] = {
        kind: "copy",
        ...(include && { include }),
        ...(exclude && { exclude }),
        groups,
        rank,
        at: this.context.label(places.of(spec)),
      };
    } else this.steps[index] = await this.planColumn(entry, spec);
  }

  private async planColumn(entry: Entry, spec: ColumnSpec): Promise<PlannedStep> {
    const { context, names } = this;
    const { index, groups, rank } = entry;
    const name = spec.toCol;
    const owner = names.forStep(entry, name);
    const { result: known, ...analysed } = await topScope(context, owner, spec).chainFrom(spec);
    const whole = { start: analysed.start, operations: analysed.operations };
    const saysEmpty = spec.fromCol !== undefined || spec.valueTransformers?.some(({ type }) => type === "constant");
    if (known.constant === null && !saysEmpty && context.isWellFormed) {
      const hint = 'give it a fromCol, or say that it is meant with { type: constant, value: "" }';
      context.reporter.report(
        "always-empty",
        context.places.of(spec, "toCol"),
        { name: show(name), cause: "nothing gives it a value" },
        { hint },
      );
    }

    const chain = owner.effects.size === 0 ? this.reuseEarlier(entry, whole, owner.needs) : whole;
    const { start, operations } = chain;
    const isPlain = operations.length === 0 && start.builtin === undefined && Object.keys(start.otherwise ?? {}).length === 0;
    const source = isPlain ? (start.input ?? start.word ?? ABSENT_WORD) : this.nextWord++;
    if (!isPlain) {
      this.computations.push({
        ...chain,
        step: index,
        name,
        word: Number(source),
        at: context.label(context.places.of(spec)),
        alwaysRuns: alwaysRuns(groups, this.allGroups),
      });
      if (owner.effects.size === 0) this.finished.set(fingerprint(whole), { entry, word: Number(source) });
    }
    const needs = distinctNeeds(owner.needs);
    for (const effect of owner.effects) this.effects.add(effect);
    names.results.set(index, { read: isPlain ? start : { word: Number(source) }, known, needs, effects: owner.effects });
    const typed = known.type && known.type !== "string" && { type: { name: known.type, point: known.point ?? "." } };
    return { kind: "column", name, source, ...typed, groups, rank, ...(needs.length > 0 && { needs }) };
  }

  /** Starts from the result of an earlier step that does the first part of this chain, and runs whenever this one does. */
  private reuseEarlier(entry: Entry, { start, operations }: Chain, needs: Need[]): Chain {
    for (let length = operations.length; length > 0; length--) {
      const head: readonly Operation[] = operations.slice(0, length);
      const earlier = this.finished.get(fingerprint({ start, operations: head }));
      if (!earlier || head.at(-1)!.type === "constant") continue;
      const { groups, index } = earlier.entry;
      if (!alwaysRuns(groups, entry.groups)) continue;
      needs.push({ step: index });
      return { start: { word: earlier.word }, operations: operations.slice(length) };
    }
    return { start, operations };
  }
}
