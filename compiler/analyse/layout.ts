import { show } from "../../runtime/base/show.js";
import type { StageSpec } from "../../schema/mapping.js";
import type { LayoutSpec, LineSpec } from "../../schema/stages.js";
import { helpers, js } from "../code/code.js";
import { heap } from "../code/symbols.js";
import { analyseCondition } from "../conditions/analyse.js";
import type { Span } from "../diagnostics/reporter.js";
import { IF_TEXT, IS_TRUE } from "../formula/operators.js";
import { readOf, textNode } from "../language/basics.js";
import { CONCAT } from "../language/concat.js";
import type { Context } from "../language/context.js";
import type { Expr, Operator } from "../language/expression.js";
import { numberKnown } from "../language/known.js";
import { node } from "../language/nodes.js";
import { type PlannedLayout, TEMPLATES } from "../language/plan.js";
import type { Owner } from "../language/scope.js";
import type { Places } from "../load/places.js";
import { type EarlierStage, InputColumns, STARTS_GROUP } from "../names/input-columns.js";
import type { Version } from "../names/names.js";
import { templateParts } from "../transformers/template.js";
import { topScope } from "./chains.js";
import { columnsOf } from "./stage.js";

const escapes = helpers("values/layout-text", "escapeJson", "escapeXml", "withoutLineEnd");

const ESCAPED: Operator<LayoutSpec["escape"]> = {
  name: "escaped",
  ignoresCurrent: true,
  canFail: true,
  express({ data, args, place }, current, out) {
    const escaper = data === undefined ? escapes.withoutLineEnd : data === "xml" ? escapes.escapeXml : escapes.escapeJson;
    return js`${escaper}(${heap}, ${out.express(args[0]!, current)}, ${out.place(place)})`;
  },
};

const framesGroups = (layout: LayoutSpec | undefined): boolean => (layout?.beforeGroup ?? layout?.afterGroup) !== undefined;

/** The stage with the entry that its layout needs, if it needs one. */
export function servingLayout(spec: StageSpec, layout: LayoutSpec | undefined, places: Places): StageSpec {
  if (!framesGroups(layout)) return spec;
  const entry = { toCol: STARTS_GROUP, valueTransformers: [{ type: "formula", value: "rowInGroup() = 1" } as const] };
  const entries = [...places.entries(spec.let ?? {}), [STARTS_GROUP, entry] as const];
  const all = Object.assign(Object.create(null), Object.fromEntries(entries));
  const { keys } = places.add(all, places.of(layout!));
  for (const [name] of entries) keys.set(name, places.ofKey(spec.let ?? {}, name));
  for (const part of [entry, ...entry.valueTransformers]) places.add(part, places.of(layout!));
  return places.copy(spec, { ...spec, let: all });
}

class LayoutPlanner {
  private readonly context: Context;
  private readonly spec: LayoutSpec;
  private readonly handed: EarlierStage;
  /** Reads names as a later stage would. */
  private readonly asStage: Owner;
  private readonly params: readonly string[];

  constructor({ context, version, spec, handed, params }: LayoutRequest) {
    const { names } = version.readStage({ copy: false }, new InputColumns(columnsOf(handed), undefined, false, handed));
    this.context = context;
    this.spec = spec;
    this.handed = handed;
    this.params = params;
    this.asStage = names.forRowTest("a layout");
  }

  async plan(): Promise<PlannedLayout> {
    const { spec, asStage, context } = this;
    const templates: PlannedLayout["templates"] = {};
    let afterReadsRow = false;
    for (const key of TEMPLATES) {
      const given = spec[key];
      if (given === undefined) continue;
      const owner = this.ownerFor(key);
      const needsBefore = asStage.needs.length;
      const parts: Expr[] = [];
      for (const [index, line] of [given].flat().entries())
        parts.push(
          ...(await this.line(
            line,
            typeof given === "string" ? context.places.of(spec, key) : context.places.of(given, index),
            owner,
          )),
        );
      if (key === "after") afterReadsRow = asStage.needs.length > needsBefore;
      templates[key] = node(CONCAT, [], { args: parts });
    }
    const startsGroup = framesGroups(spec)
      ? node(IS_TRUE, null, { args: [readOf(asStage.readFrom("input", STARTS_GROUP, context.places.of(spec)))] })
      : undefined;
    return { templates, startsGroup, afterReadsRow, needs: [...new Set(asStage.needs.flatMap(({ column }) => column ?? []))] };
  }

  /** A name is a column, else an entry of `let`, else a parameter. */
  private ownerFor(template: (typeof TEMPLATES)[number]): Owner {
    const { asStage, handed, params, context } = this;
    const read: Owner["read"] = (name, span) => {
      const isOfRow = handed.columns.has(name) || handed.helperNames.includes(name);
      if (params.includes(name) && (!isOfRow || template === "before")) return asStage.read(name, span, false);
      if (name === "written" && !isOfRow) return { read: { builtin: "index" }, known: numberKnown(".", 0, true) };
      if (template !== "before") return asStage.readFrom("input", name, span);
      const hint =
        "it comes before any row, so it sees only parameters; beforeGroup sees a group's first row, also under groupBy: { cols: [], write: all }";
      context.reporter.report("bad-value", span, { cause: `before cannot read ${show(name)}` }, { hint });
      return { read: {}, known: {} };
    };
    return { ...asStage, read, readFrom: (_side, name, span) => read(name, span, false), heed() {} };
  }

  private async line(line: LineSpec, span: Span, owner: Owner): Promise<Expr[]> {
    if (typeof line === "string") return this.parts(line, span, owner);
    const test = await analyseCondition(line.when, topScope(this.context, owner, line), false);
    const text = node(CONCAT, [], { args: await this.parts(line.text, this.context.places.of(line, "text"), owner) });
    return [node(IF_TEXT, null, { args: [test, text, textNode("")] })];
  }

  private async parts(text: string, span: Span, owner: Owner): Promise<Expr[]> {
    const { context, spec } = this;
    const scope = topScope(context, owner, spec);
    const [escaped] = /\\[nrt]/.exec(text) ?? [];
    if (escaped && !/[\n\r]/.test(text))
      scope.report(
        "taken-literally",
        span,
        { what: escaped },
        { hint: "for a line end or a tab, put the template in double quotes" },
      );
    const parts: Expr[] = [];
    for (const part of templateParts(text, span, scope, (name, own) => ({ name, own }))) {
      if ("op" in part) parts.push(part);
      else {
        const value = await owner.ways.readKey(part.name, part.own, scope);
        parts.push(node(ESCAPED, spec.escape, { args: [value], place: value.place }));
      }
    }
    return parts;
  }
}

export interface LayoutRequest {
  readonly context: Context;
  readonly version: Version;
  readonly spec: LayoutSpec;
  readonly handed: EarlierStage;
  readonly params: readonly string[];
}

export function analyseLayout(request: LayoutRequest): Promise<PlannedLayout> {
  return new LayoutPlanner(request).plan();
}
