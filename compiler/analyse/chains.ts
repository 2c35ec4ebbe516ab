import type { Place } from "../../runtime/faults/fault.js";
import type { SpecOf, TransformerSpec } from "../../schema/transformers.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import { chainOf, current, fold, linksOf, readOf, TEXT, textNode } from "../language/basics.js";
import type { Context } from "../language/context.js";
import type { Expr } from "../language/expression.js";
import { constantKnown } from "../language/known.js";
import { warnOfBracesInKeys } from "../language/literal-text.js";
import { node } from "../language/nodes.js";
import type { ChainSpec, Owner, Scope } from "../language/scope.js";
import type { AnyTransformer } from "../language/transformer.js";
import { ABSENT_READ, type ColumnType, type Known } from "../language/values.js";
import type { Entry } from "../names/entries.js";
import { spelled } from "../numbers/figures.js";
import { findTransformer } from "../transformers/index.js";

/** Where a chain stands, and what it starts from. */
interface ChainPosition extends Pick<Scope, "context" | "owner" | "input" | "isInFallback" | "isConditional"> {
  readonly beforeBranch?: Scope["beforeBranch"];
  /** The entry whose whole chain it is. One of `let` is never written, so a quotient can stay exact there. */
  readonly entry?: Entry | undefined;
}

class ChainScope implements Scope {
  readonly context: Context;
  readonly owner: Owner;
  readonly input: Known;
  readonly isInFallback: boolean;
  readonly isConditional: boolean;
  readonly beforeBranch: Expr[] | undefined;
  /** What this transformer's branches want run before it. */
  readonly hoisted: Expr[] = [];
  readonly report: Reporter["report"];
  private readonly spec: object;

  constructor({ context, owner, input, isInFallback, isConditional, beforeBranch }: ChainPosition, spec: object) {
    this.isConditional = isConditional;
    this.beforeBranch = beforeBranch;
    this.context = context;
    this.owner = owner;
    this.input = input;
    this.isInFallback = isInFallback;
    this.report = context.reporter.report.bind(context.reporter);
    this.spec = spec;
  }

  at(key?: string): Span {
    return this.context.places.of(this.spec, key);
  }

  place(node: object, column = this.input.column): Place {
    return this.context.placeOf(this.context.places.of(node), column, this.owner.target);
  }

  read(name: string, span: Span): Expr {
    return this.withDigits(readOf(this.owner.read(name, span, this.isInFallback)), span);
  }

  readAll(names: readonly string[]): Expr[] {
    return names.map((name, index) => this.read(name, this.context.places.of(names, index)));
  }

  operand(node: object, name: string | undefined, span: Span): Expr {
    if (name !== undefined) this.owner.heed(name, span);
    return {
      ...(name === undefined ? this.withDigits(current(this.input), span) : this.read(name, span)),
      place: this.place(node, name),
    };
  }

  async chain(specs: readonly TransformerSpec[], changes: Partial<Pick<Scope, "isInFallback" | "input">> = {}): Promise<Expr> {
    const beforeBranch = changes.input ? undefined : (this.beforeBranch ?? this.hoisted);
    return (await analyseChain([], specs, { ...this, ...changes, isConditional: true, beforeBranch })).value;
  }

  async chainFrom(node: ChainSpec): Promise<Expr> {
    const start =
      node.fromCol === undefined ? noStart(this.owner) : this.read(node.fromCol, this.context.places.of(node, "fromCol"));
    return (await analyseChain([start], node.valueTransformers ?? [], { ...this, input: start.known, beforeBranch: undefined }))
      .value;
  }

  gathering(): Scope {
    return new ChainScope({ ...this, owner: this.owner.forGathering(), input: {}, isInFallback: false }, this.spec);
  }

  withDigits(value: Expr, span = this.at()): Expr {
    return spelled(value, this.context.placeOf(span, value.known.column, this.owner.target));
  }
}

export interface AnalysedChain {
  readonly value: Expr;
  /** The check at its end that took a type away. */
  readonly lostType: { readonly check: TransformerSpec; readonly type: ColumnType } | undefined;
}

export const noStart = ({ ways }: Owner): Expr => readOf({ read: ABSENT_READ, known: ways.unstarted });

const AT_TOP = { isInFallback: false, isConditional: false };

/** The scope of a condition or a key that stands at the top of the mapping. */
export function topScope(context: Context, owner: Owner, spec: object): Scope {
  return new ChainScope({ context, owner, input: {}, ...AT_TOP }, spec);
}

/** The transformers of a step. Those of a copy start from the current value. */
export function topChain(
  context: Context,
  owner: Owner,
  start: Expr,
  specs: readonly TransformerSpec[] = [],
  entry?: Entry,
): Promise<AnalysedChain> {
  return analyseChain(linksOf(start), specs, { context, owner, input: start.known, entry, ...AT_TOP });
}

/** What is known of a transformer's result: what it says itself, over what it keeps of its input. */
function knownAfter({ keeps = [] }: AnyTransformer, link: Expr, input: Known): Known {
  if (link.op.passesOn) return { ...input, ...link.known };
  return {
    column: link.readsCurrent ? input.column : undefined,
    ...(keeps.includes("isFilled") && { isFilled: input.isFilled }),
    ...(keeps.includes("origin") && { origin: input.origin }),
    ...(keeps.includes("literals") && { literals: input.literals?.map((text) => fold(link, text)!) }),
    ...link.known,
  };
}

async function analyseLink(transformer: AnyTransformer, spec: TransformerSpec, scope: ChainScope): Promise<Expr> {
  const { context, owner, input } = scope;
  const analysis = await transformer.analyse(spec, scope);
  const link = "op" in analysis ? analysis : node(transformer, analysis.data, analysis);
  if (transformer.effect) owner.effects.add(transformer.effect);
  warnOfBracesInKeys(spec, context);
  const known = owner.ways.after(spec, knownAfter(transformer, link, input), input, link.op.passesOn === true);
  const place = link.place.mapping ? link.place : context.placeOf(scope.at(), link.known.column ?? input.column, owner.target);
  const folded = fold(link, input.constant);
  const written = spec.type === "formula" ? (spec as SpecOf<"formula">).value.replace(/^(= )?/, "= ") : spec.type;
  if (folded === undefined) return { ...link, known, place, written };
  return { ...textNode(folded), place, written, known: { ...constantKnown(folded), type: known.type } };
}

async function analyseChain(
  start: readonly Expr[],
  specs: readonly TransformerSpec[],
  position: ChainPosition,
): Promise<AnalysedChain> {
  const links = [...start];
  let known = position.input;
  /** The last transformer whose result nothing has looked at yet. */
  let unseen: string | undefined;
  let lostType: AnalysedChain["lostType"];
  const spell = (spec: object): void => {
    if (!known.mayBeFraction) return;
    const last = links.at(-1)?.readsCurrent === false ? { ...links.pop()!, known } : current(known);
    links.push(new ChainScope(position, spec).withDigits(last));
    known = links.at(-1)!.known;
  };
  for (const spec of specs) {
    const transformer = findTransformer(spec.type);
    if (!transformer?.takesFraction?.(spec)) spell(spec);
    const beforeBranch = links.length === 0 ? position.beforeBranch : undefined;
    const scope = new ChainScope({ ...position, input: known, beforeBranch }, spec);
    if (!transformer) {
      [known, unseen] = [{}, undefined];
      continue;
    }
    const link = await analyseLink(transformer, spec, scope);
    const isFolded = link.op === TEXT && spec.type !== "constant";
    if (!link.readsCurrent && !isFolded && unseen)
      scope.report("discarded-result", scope.at("type"), { later: spec.type, earlier: unseen });
    if (known.type?.name === "string" && known.type.isNullable && link.known.type === undefined && !transformer.passesOn)
      scope.report("discarded-result", scope.at("type"), { later: spec.type, earlier: "nullable" }, { hint: "put nullable last" });
    unseen = transformer.passesOn ? undefined : spec.type;
    // What can neither fail nor be seen need not run.
    while (!link.readsCurrent && links.length > 0 && !links.at(-1)!.canFail && !links.at(-1)!.leavesTrace) links.pop();
    links.push(...scope.hoisted, link);
    const losesType = transformer.passesOn && !link.known.type;
    lostType = losesType ? (lostType ?? (known.type && { check: spec, type: known.type })) : undefined;
    known = link.known;
  }
  if (position.entry?.section !== "let" && position.entry?.section !== "item") spell(specs.at(-1) ?? position.entry?.spec ?? {});
  return { value: chainOf(links, known), lostType };
}
