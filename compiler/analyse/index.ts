import { namesOf } from "../../runtime/base/names.js";
import { show } from "../../runtime/base/show.js";
import { DEFAULT_GROUP, VIRTUAL_GROUP } from "../../runtime/contracts/columns.js";
import type { MappingSpec, StageSpec } from "../../schema/mapping.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context } from "../language/context.js";
import { hasOneOf } from "../language/keys.js";
import type { GroupShape, Plan, PlannedGroup } from "../language/plan.js";
import type { Places } from "../load/places.js";
import type { Version } from "../names/names.js";
import { version1 } from "../version-1/index.js";
import { version2 } from "../version-2/index.js";
import { analyseLayout, servingLayout } from "./layout.js";
import { analyseOptions, analyseOutput, checkNamedColumns } from "./options.js";
import { type AnalysedStage, analyseStage, type StageRequest } from "./stage.js";

/** Where the mapping lists its output, for what is said of that as a whole. */
export function outputSpan(places: Places, spec: MappingSpec): Span {
  return places.ofKey(spec, spec.columns ? "columns" : spec.copy ? "copy" : "columnMapping");
}

/** The stages from this one to the last `then`. */
function chainFrom(spec: StageSpec): StageSpec[] {
  return [spec, ...(spec.then ? chainFrom(spec.then as StageSpec) : [])];
}

/** The key that serves a chain's last stage: its own, or else the nearest before it. */
function serving<Key extends "nest" | "layout">(chain: readonly StageSpec[], key: Key): StageSpec[Key] | undefined {
  return chain.findLast((spec) => spec[key] !== undefined)?.[key];
}

/** An output, with the stages after the first that lead to it. */
interface Route extends Pick<PlannedGroup, "output" | "layout"> {
  readonly shape: GroupShape;
  readonly stages: readonly AnalysedStage[];
}

class MappingAnalysis {
  private readonly context: Context;
  private readonly spec: MappingSpec;
  private readonly version: Version;
  private readonly options: Pick<Plan, "input" | "output">;

  constructor(context: Context, spec: MappingSpec, sampled: readonly string[] | undefined) {
    const options = analyseOptions(context, spec);
    this.context = context;
    this.spec = spec;
    this.options = sampled ? { ...options, input: { ...options.input, columns: sampled } } : options;
    this.version = context.version === 2 ? version2(context, spec) : version1(context);
  }

  async plan(): Promise<Plan> {
    const { context, spec, options } = this;
    const chain = chainFrom(spec);
    const first = await this.stage(spec, options.input, chain);
    const routes = await this.routes(first, chain);
    const hasLater = routes.some(({ stages }) => stages.length > 0);
    const names = routes.map(({ shape }) => shape.name);
    const own = first.finish({ handsOn: hasLater, groups: hasLater ? names : undefined });
    const groups = routes.map(({ shape, stages, ...rest }) => ({
      ...shape,
      ...rest,
      stages: stages.map((stage, index) => stage.finish({ handsOn: index < stages.length - 1 })),
    }));
    if (context.isWellFormed) this.check(groups);

    const later = groups.flatMap(({ stages }) => stages);
    const effects = new Set([first, ...routes.flatMap(({ stages }) => stages)].flatMap((stage) => [...stage.effects]));
    const ties = [...new Set([own, ...later].flatMap((stage) => stage.ties ?? []))];
    const writesWorkbook = [options, ...groups].some(({ output }) => output?.format === "xlsx");
    const isOpen = (group: GroupShape): boolean => (hasLater ? first.shapes[0]! : group).isOpen;
    return {
      ...options,
      ...own,
      ...(options.input.columns && { inputColumns: { required: [...new Set(options.input.columns)], optional: [] } }),
      ...(await this.version.finish()),
      file: context.files.main.shortName,
      description: spec.description,
      isCompat: context.compat,
      columnsWithOtherPoint: context.numbers.columnsWithOtherPoint,
      hasWorkbooks: context.runsAtOnce || writesWorkbook || options.input.sheet !== undefined,
      addsRows: [own, ...later].some(({ expansion, items }) => expansion ?? items),
      ties: ties.length > 0 ? ties : undefined,
      isRandom: effects.has("random"),
      waits: effects.has("randomDelay"),
      tables: context.tables,
      lookupNames: [...context.lookupNames],
      functions: context.functions,
      groups,
      openGroups: new Set(namesOf(groups.filter(isOpen))),
    };
  }

  private stage(spec: StageSpec, source: StageRequest["source"], chain: readonly StageSpec[]): Promise<AnalysedStage> {
    const { context, version } = this;
    const isLast = spec === chain.at(-1);
    const served = isLast ? servingLayout(spec, serving(chain, "layout"), context.places) : spec;
    return analyseStage({ context, version, spec: served, source, nests: isLast && serving(chain, "nest") === true });
  }

  private async routes(first: AnalysedStage, chain: readonly StageSpec[]): Promise<Route[]> {
    const { spec, context } = this;
    if (context.version === 1 || first.shapes.length === 0) return first.shapes.map((shape) => ({ shape, stages: [] }));
    const routes = [await this.route(DEFAULT_GROUP, first, chain)];
    for (const [name, stage] of context.places.entries(spec.outputs ?? {})) {
      if (name === DEFAULT_GROUP || name === VIRTUAL_GROUP || !/^[^=/\\]+$/.test(name)) {
        const hint = "give it a name without = and slashes, other than default and virtual";
        context.reporter.report(
          "bad-value",
          context.places.ofKey(spec.outputs!, name),
          { cause: `an output cannot be called ${show(name)}` },
          { hint },
        );
      } else routes.push(await this.route(name, first, chainFrom(stage as StageSpec)));
    }
    return routes;
  }

  private async route(name: string, first: AnalysedStage, chain: readonly StageSpec[]): Promise<Route> {
    const { context, version } = this;
    const later = chain.filter((spec) => spec !== this.spec);
    const stages: AnalysedStage[] = [];
    for (const spec of later) stages.push(await this.stage(spec, (stages.at(-1) ?? first).handed, chain));
    const { shapes, handed } = stages.at(-1) ?? first;
    const layoutSpec = serving(chain, "layout");
    const layout =
      layoutSpec &&
      (await analyseLayout({ context, version, spec: layoutSpec, handed, params: Object.keys(this.spec.params ?? {}) }));
    const withOutput = later.filter((spec) => spec.output);
    for (const spec of context.isWellFormed ? withOutput : []) checkNamedColumns(context, spec, shapes);
    const output = withOutput.reduce((inherited, spec) => analyseOutput(context, inherited, spec.output!), this.options.output);
    if (layoutSpec && output.format === "xlsx") {
      const hint = "leave the layout out, or give this output the format csv";
      context.reporter.report("bad-value", context.places.of(layoutSpec), { cause: "a workbook cannot have a layout" }, { hint });
    }
    if (shapes.length === 0 && context.isWellFormed)
      context.reporter.report("missing-key", context.places.of(chain.at(-1)!), { owner: "the stage", keys: "columns or copy" });
    return {
      shape: { ...(shapes[0] ?? first.shapes[0]!), name },
      stages,
      layout,
      output: withOutput.length > 0 ? output : undefined,
    };
  }

  private check(groups: readonly GroupShape[]): void {
    const { context, spec } = this;
    for (const check of context.lastChecks) check();
    checkNamedColumns(context, spec, groups);
    for (const test of spec.tests ?? []) hasOneOf(context, test, "a test", ["output", "error"]);
    if (groups.length === 0)
      context.reporter.report("bad-value", outputSpan(context.places, spec), { cause: "no step is in a group that is written" });
  }
}

/** `sampled` are the columns of a sample, which stand in for `input.columns`. */
export function analyse(context: Context, spec: MappingSpec, sampled?: readonly string[]): Promise<Plan> {
  return new MappingAnalysis(context, spec, sampled).plan();
}
