import type { Place } from "../../runtime/faults/fault.js";
import type { TransformerSpec } from "../../schema/transformers.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import type { Context, Owner } from "../language/context.js";
import { withDecimals } from "../language/decimals.js";
import type { Effect } from "../language/effects.js";
import { warnOfBracesInKeys } from "../language/literal-text.js";
import { ABSENT_READ, type Chain, type Known, type Operand, type Operation, type Read, type Resolved } from "../language/plan.js";
import type { AnalysedChain, ChainSpec, Scope } from "../language/scope.js";
import { type AnyTransformer, constantKnown } from "../language/transformer.js";
import { findTransformer } from "../transformers/index.js";

/** Where a chain stands, and what it starts from. */
interface ChainPosition extends Pick<Scope, "context" | "owner" | "input" | "isInFallback" | "isConditional"> {
  readonly beforeBranch?: Scope["beforeBranch"];
}

class ChainScope implements Scope {
  readonly context: Context;
  readonly owner: Owner;
  readonly input: Known;
  readonly isInFallback: boolean;
  readonly isConditional: boolean;
  readonly beforeBranch: Operation[] | undefined;
  /** What this transformer's branches want run before it. */
  readonly hoisted: Operation[] = [];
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

  has(effect: Effect): void {
    this.owner.effects.add(effect);
  }

  read(name: string, span: Span): Resolved {
    return this.owner.read(name, span, this.isInFallback);
  }

  readAll(names: readonly string[]): Read[] {
    return names.map((name, index) => this.read(name, this.context.places.of(names, index)).read);
  }

  operand(node: object, name: string | undefined, span: Span): { operand: Operand; known: Known } {
    const { read, known } = name === undefined ? { read: undefined, known: this.input } : this.read(name, span);
    const place = this.place(node, name);
    return { operand: { read, name: name ?? "current", origin: known.origin ?? {}, place }, known };
  }

  chain(specs: readonly TransformerSpec[], changes: Partial<Pick<Scope, "isInFallback" | "input">> = {}): Promise<AnalysedChain> {
    const beforeBranch = changes.input ? undefined : (this.beforeBranch ?? this.hoisted);
    return analyseChain(specs, { ...this, ...changes, isConditional: true, beforeBranch });
  }

  async chainFrom(node: ChainSpec): Promise<Chain & AnalysedChain> {
    const { read, known } =
      node.fromCol === undefined ? NO_START : this.read(node.fromCol, this.context.places.of(node, "fromCol"));
    return {
      start: read,
      ...(await analyseChain(node.valueTransformers ?? [], { ...this, input: known, beforeBranch: undefined })),
    };
  }

  gathering(): Scope {
    return new ChainScope({ ...this, owner: this.owner.forGathering(), input: {}, isInFallback: false }, this.spec);
  }
}

export const NO_START: Resolved = { read: ABSENT_READ, known: { constant: null, isUnstarted: true } };

const AT_TOP = { isInFallback: false, isConditional: false };

/** The scope of a condition or a key that stands at the top of the mapping. */
export function topScope(context: Context, owner: Owner, spec: object): Scope {
  return new ChainScope({ context, owner, input: {}, ...AT_TOP }, spec);
}

/** The transformers of a step. */
export function topChain(
  context: Context,
  owner: Owner,
  input: Known,
  specs: readonly TransformerSpec[] = [],
): Promise<AnalysedChain> {
  return analyseChain(specs, { context, owner, input, ...AT_TOP });
}

/** What operations make of a text, if that can be told without running them. Null is absent. */
export function foldAll(operations: readonly Operation[], text: string): string | null | undefined {
  let constant: string | null | undefined = text;
  for (const { type, data } of operations) constant = fold(findTransformer(type)!, data, constant);
  return constant;
}

function fold(transformer: AnyTransformer, data: unknown, constant: string | null | undefined): string | null | undefined {
  if (constant === undefined) return undefined;
  return transformer.skipsBlank?.(data) && !constant?.trim() ? constant : transformer.fold?.(data, constant ?? "");
}

async function analyseChain(specs: readonly TransformerSpec[], position: ChainPosition): Promise<AnalysedChain> {
  const { context } = position;
  const operations: Operation[] = [];
  let known = position.input;
  /** The last transformer whose result nothing has looked at yet. */
  let unseen: string | undefined;
  let lostType: AnalysedChain["lostType"];
  for (const spec of specs) {
    const transformer = findTransformer(spec.type);
    const scope = new ChainScope(
      { ...position, input: known, beforeBranch: operations.length === 0 ? position.beforeBranch : undefined },
      spec,
    );
    if (!transformer) {
      [known, unseen] = [{}, undefined];
      continue;
    }
    const { data, result: made = {} } = await transformer.analyse(spec, scope);
    const result = withDecimals(made, spec, known);
    warnOfBracesInKeys(spec, context);
    const ignoresInput = transformer.ignoresInput?.(data) ?? false;
    if (ignoresInput && unseen) scope.report("discarded-result", scope.at("type"), { later: spec.type, earlier: unseen });
    unseen = transformer.passesOn ? undefined : spec.type;

    const folded = fold(transformer, data, known.constant);
    const operation = {
      ...(folded === undefined ? { type: spec.type, data } : { type: "constant", data: { value: folded } }),
      place: context.placeOf(scope.at(), result.column ?? known.column, position.owner.target),
    };
    // What can neither fail nor be seen need not run.
    while ((ignoresInput || folded !== undefined) && operations.length > 0 && findTransformer(operations.at(-1)!.type)!.isHarmless)
      operations.pop();
    operations.push(...scope.hoisted, operation);
    // The first release typed a column by its last transformer alone, and the long form keeps to that.
    const losesType = transformer.passesOn && !position.owner.isShortForm && !result.type;
    lostType = losesType ? (lostType ?? (known.type && { check: spec, type: known.type })) : undefined;
    if (folded !== undefined) known = { ...constantKnown(folded), type: result.type };
    else if (transformer.passesOn) known = { ...known, ...result, ...(losesType && { type: undefined }) };
    else known = { column: ignoresInput ? undefined : known.column, ...result };
  }
  const [first] = operations;
  return { operations, result: known, lostType, readsInput: !first || !findTransformer(first.type)!.ignoresInput?.(first.data) };
}
