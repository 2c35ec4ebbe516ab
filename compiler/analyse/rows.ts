import type { ConditionSpec } from "../../schema/condition.js";
import type { MappingSpec } from "../../schema/mapping.js";
import { analyseCondition } from "../conditions/analyse.js";
import type { Context } from "../language/context.js";
import type { Expr } from "../language/expression.js";
import { hasOneOf } from "../language/keys.js";
import type { Plan } from "../language/plan.js";
import type { Owner, Scope } from "../language/scope.js";
import type { Names } from "../names/names.js";
import { topScope } from "./chains.js";
import type { Phases } from "./phases.js";
import { distinctNeeds } from "./steps.js";

export type RowKeys = Pick<Plan, "filter" | "distinct" | "grouping" | "gathering" | "writesFirst" | "needs">;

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

  async plan(spec: MappingSpec): Promise<RowKeys> {
    return {
      filter: spec.filter && (await this.planFilter(spec.filter)),
      distinct: spec.distinct === undefined ? undefined : await this.planKey("distinct", spec, "distinct"),
      grouping: spec.groupColumn && (await this.planGrouping(spec.groupColumn)),
      gathering: this.planGathering(spec),
      writesFirst: spec.groupColumn?.write === "first",
      needs: distinctNeeds(this.owners.flatMap(({ needs }) => needs)),
    };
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
      parts.push(user === "distinct" ? ways.asKey(part) : part);
    }
    return { key: parts, prerequisites: this.phases.meeting(scope.owner.needs) };
  }

  private async planGrouping(spec: NonNullable<MappingSpec["groupColumn"]>): Promise<Plan["grouping"]> {
    const { reporter, places, aggregates, compat } = this.context;
    const { type = "constant", cols, write, repeats } = spec;
    if (!hasOneOf(this.context, spec, "groupColumn", ["col", "cols"])) return undefined;
    if (cols && type !== "constant")
      reporter.report("bad-value", places.ofKey(spec, "cols"), {
        cause: `cols goes with type: constant, and ${type} takes one col`,
      });
    // Under the other types a value only marks where a group starts, and is no key.
    const watchesKeys = type === "constant" && (write === "first" || aggregates.length > 0) && repeats !== "allow" && !compat;
    return { type, watchesKeys, ...(await this.planKey("groupColumn", spec, cols ? "cols" : "col")) };
  }

  private planGathering({ groupColumn, expand }: MappingSpec): Plan["gathering"] {
    const { aggregates, reporter, isWellFormed } = this.context;
    if (aggregates.length === 0) return undefined;
    if (!groupColumn && !expand && isWellFormed)
      reporter.report(
        "missing-key",
        aggregates[0]!.span,
        { owner: "a mapping with aggregate", keys: "groupColumn or expand" },
        { hint: "say which neighbouring rows belong together, as in groupColumn: { col: order }" },
      );
    // A cell is computed only for the rows that count, unless fillDown must see the others.
    const forEveryRow = aggregates.flatMap(({ where, whereOwner, cellOwner }) =>
      where && !cellOwner.effects.has("fillDown") ? whereOwner.needs : [...whereOwner.needs, ...cellOwner.needs],
    );
    const prerequisites = this.phases.meeting(forEveryRow);
    return {
      prerequisites,
      aggregates: aggregates.map(({ step, of, cell, where, separator, cellOwner }) => ({
        ...{ step, of, cell, where, separator },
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
