import { show } from "../../runtime/base/show.js";
import type { ConditionSpec } from "../../schema/condition.js";
import type { ItemSpec, StageSpec } from "../../schema/mapping.js";
import { analyseCondition } from "../conditions/analyse.js";
import { typeOf } from "../formula/term.js";
import { textNode } from "../language/basics.js";
import { type Context, writesWholeGroups } from "../language/context.js";
import type { Expr } from "../language/expression.js";
import { hasOneOf } from "../language/keys.js";
import { node } from "../language/nodes.js";
import type { Plan, Prepared, RowItems } from "../language/plan.js";
import type { Owner, Scope } from "../language/scope.js";
import type { Names } from "../names/names.js";
import { asFigure, WHOLE } from "../numbers/figures.js";
import { topScope } from "./chains.js";
import { analyseItemTests } from "./items.js";
import type { Phases } from "./phases.js";
import { analyseSortParts } from "./sorting.js";
import { distinctNeeds } from "./steps.js";

export type RowKeys = Pick<Plan, "times" | "filter" | "sort" | "distinct" | "grouping" | "gathering" | "writesFirst" | "needs"> & {
  readonly items: Prepared<Pick<RowItems, "tests">> | undefined;
};

const MOST_TIMES = 1_000_000;

/** Analyses what decides a row's fate before its steps run. */
export class RowPlanner {
  /** Those of the filter, `distinct` and the group key. */
  readonly owners: Owner[] = [];
  private readonly context: Context;
  private readonly names: Names;
  private readonly phases: Phases;

  constructor(context: Context, names: Names, phases: Phases) {
    this.context = context;
    this.names = names;
    this.phases = phases;
  }

  async plan(spec: StageSpec): Promise<RowKeys> {
    const { expand, groupBy, groupColumn, rows } = spec;
    this.checkNeighbours(spec);
    return {
      times: expand?.times === undefined ? undefined : await this.planTimes(expand),
      filter: spec.filter && (await this.planFilter(spec.filter)),
      sort: spec.sort === undefined ? undefined : await this.planSort(spec),
      distinct: spec.distinct === undefined ? undefined : await this.planKey("distinct", spec, "distinct"),
      grouping: groupBy === undefined ? groupColumn && (await this.planGrouping(groupColumn)) : await this.planGroupBy(spec),
      items: rows && (await this.planItems(rows)),
      gathering: this.planGathering(spec),
      writesFirst: groupBy === undefined ? groupColumn?.write === "first" : !writesWholeGroups(groupBy),
      needs: distinctNeeds(this.owners.flatMap(({ needs }) => needs)),
    };
  }

  private checkNeighbours(spec: StageSpec): void {
    const { reporter, places } = this.context;
    if (spec.groupBy !== undefined && spec.groupColumn)
      reporter.report("conflicting-keys", places.ofKey(spec, "groupBy"), { owner: "a stage", keys: "groupBy or groupColumn" });
    for (const key of (["sort", "groupBy"] as const).filter((some) => spec.expand && spec[some] !== undefined)) {
      const hint = `put ${key} in a further stage, under then`;
      reporter.report("conflicting-keys", places.ofKey(spec, key), { owner: "a stage", keys: `expand or ${key}` }, { hint });
    }
  }

  private async planTimes(spec: NonNullable<StageSpec["expand"]>): Promise<Plan["times"]> {
    const scope = this.scopeFor("the count of expand", spec);
    const { owner } = scope;
    const span = scope.at("times");
    const value = await owner.ways.readKey(/^[-\d.]+$/.test(spec.times!) ? `= ${spec.times}` : spec.times!, span, scope);
    const { writers } = this.names;
    const sources = owner.needs.flatMap(
      ({ column, step }) => column ?? (step === undefined ? [] : writers.sourcesOf({ index: step })),
    );
    const refuse = (cause: string, hint: string): void => scope.report("bad-value", span, { cause }, { hint });
    if (sources.includes(spec.as!)) refuse(`the count depends on ${show(spec.as!)}, which expand makes`, "give as another name");
    if (owner.effects.has("fillDown"))
      refuse("the count depends on fillDown, which comes after expand", "put expand in a further stage, under then");
    if (!["text", "number"].includes(typeOf(value.known))) refuse("the count is not a number", "give a number, as in times: = qty");
    const count = node(WHOLE, { name: "times", least: 0, most: MOST_TIMES }, { args: [asFigure(value)], place: value.place });
    return { count, prerequisites: this.phases.meeting(owner.needs) };
  }

  private async planSort(spec: StageSpec): Promise<Plan["sort"]> {
    const scope = this.scopeFor("sort", spec);
    const parts = await analyseSortParts(spec, scope);
    return { parts, prerequisites: this.phases.meeting(scope.owner.needs) };
  }

  private async planGroupBy(spec: StageSpec): Promise<Plan["grouping"]> {
    const { groupBy } = spec;
    const { key, prerequisites } = await (typeof groupBy === "object" && "cols" in groupBy
      ? this.planKey("groupBy", groupBy, "cols")
      : this.planKey("groupBy", spec as { groupBy: readonly string[] }, "groupBy"));
    return { type: "constant", watchesKeys: false, gathers: true, key: key.length > 0 ? key : [textNode("")], prerequisites };
  }

  private async planItems(specs: readonly ItemSpec[]): Promise<RowKeys["items"]> {
    const owner = this.names.forRowTest("the condition of an item", true);
    this.owners.push(owner);
    const tests = await analyseItemTests(this.context, specs, owner);
    return { tests, prerequisites: this.phases.meeting(owner.needs) };
  }

  private async planFilter(spec: ConditionSpec): Promise<Plan["filter"]> {
    const scope = this.scopeFor("the filter", spec);
    const condition = await analyseCondition(spec, scope, false);
    return { condition, spec, prerequisites: this.phases.meeting(scope.owner.needs) };
  }

  /** `node[key]` is a name, or a list of them. */
  private async planKey<Key extends string>(
    user: string,
    node: { readonly [Name in Key]?: string | readonly string[] },
    key: Key,
    { isKey = true } = {},
  ): Promise<NonNullable<Plan["distinct"]>> {
    const scope = this.scopeFor(user, node);
    const names: string | readonly string[] = node[key]!;
    const { ways } = scope.owner;
    const parts: Expr[] = [];
    for (const [index, name] of [names].flat().entries()) {
      const part = await ways.readKey(
        name,
        typeof names === "string" ? scope.at(key) : this.context.places.of(names, index),
        scope,
      );
      parts.push(isKey ? ways.asKey(part) : part);
    }
    return { key: parts, prerequisites: this.phases.meeting(scope.owner.needs) };
  }

  private async planGrouping(spec: NonNullable<StageSpec["groupColumn"]>): Promise<Plan["grouping"]> {
    const { reporter, places, aggregates, compat } = this.context;
    const { type = "constant", cols, write, repeats } = spec;
    if (!hasOneOf(this.context, spec, "groupColumn", ["col", "cols"])) return undefined;
    if (cols && type !== "constant")
      reporter.report("bad-value", places.ofKey(spec, "cols"), {
        cause: `cols goes with type: constant, and ${type} takes one col`,
      });
    // Under the other types a value only marks where a group starts, and is no key.
    const watchesKeys = type === "constant" && (write === "first" || aggregates.length > 0) && repeats !== "allow" && !compat;
    return {
      type,
      watchesKeys,
      ...(await this.planKey("groupColumn", spec, cols ? "cols" : "col", { isKey: type === "constant" })),
    };
  }

  private planGathering({ groupBy, groupColumn, expand, rows }: StageSpec): Plan["gathering"] {
    const { aggregates, reporter, isWellFormed, version } = this.context;
    if (aggregates.length === 0) return undefined;
    const [owner, keys, hint] =
      version === 1
        ? [
            "a mapping with aggregate",
            "groupColumn or expand",
            "say which neighbouring rows belong together, as in groupColumn: { col: order }",
          ]
        : [
            "a stage with an aggregate",
            "groupBy, groupColumn or expand",
            "say which rows belong together, as in groupBy: [order], or groupBy: [] for all",
          ];
    if (groupBy === undefined && !groupColumn && !expand && !rows && isWellFormed)
      reporter.report("missing-key", aggregates[0]!.span, { owner, keys }, { hint });
    // A cell is computed only for the rows that count, unless fillDown must see the others.
    const forEveryRow = aggregates.flatMap(({ where, whereOwner, cellOwner }) =>
      where && !cellOwner.effects.has("fillDown") ? whereOwner.needs : [...whereOwner.needs, ...cellOwner.needs],
    );
    const prerequisites = this.phases.meeting(forEveryRow);
    return {
      prerequisites,
      aggregates: aggregates.map(({ step, of, cell, figure, where, separator, cellOwner }) => ({
        ...{ step, of, cell, figure, where, separator },
        prerequisites: where ? this.phases.meeting(cellOwner.needs, prerequisites) : [],
      })),
    };
  }

  private scopeFor(user: string, node: object): Scope {
    const owner = this.names.forRowTest(user);
    this.owners.push(owner);
    return topScope(this.context, owner, node);
  }
}
