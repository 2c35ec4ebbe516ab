import type { Place } from "../../runtime/errors.js";
import type { ConditionSpec } from "../../schema/condition.js";
import type { TransformerSpec } from "../../schema/transformers.js";
import type { Reporter, Span } from "../diagnostics/reporter.js";
import { constantKnown } from "../transformers/constant.js";
import type { AnyTransformer } from "../transformers/definition.js";
import { findTransformer } from "../transformers/index.js";
import { analyseCondition } from "./conditions.js";
import type { Context, Owner } from "./context.js";
import { ABSENT_READ, type Chain, type Condition, type Effect, type Known, type Operation, type Read } from "./plan.js";

export interface AnalysedChain {
  readonly operations: readonly Operation[];
  readonly result: Known;
  readonly readsInput: boolean;
}

/** Where a chain stands, and what it starts from. */
interface Position {
  readonly context: Context;
  readonly owner: Owner;
  readonly input: Known;
  readonly isInFallback: boolean;
  /** At the start of a branch: operations to run on the same input before the branching, and so for every row. */
  readonly beforeBranch?: Operation[] | undefined;
}

/** What one transformer's `analyse` works with. */
export class Scope implements Position {
  readonly context: Context;
  readonly owner: Owner;
  /** What is known of the value that it gets. */
  readonly input: Known;
  readonly isInFallback: boolean;
  readonly beforeBranch: Operation[] | undefined;
  /** What this transformer's branches want run before it. */
  readonly hoisted: Operation[] = [];
  readonly report: Reporter["report"];
  private readonly spec: object;

  constructor({ context, owner, input, isInFallback, beforeBranch }: Position, spec: object) {
    this.beforeBranch = beforeBranch;
    this.context = context;
    this.owner = owner;
    this.input = input;
    this.isInFallback = isInFallback;
    this.report = context.reporter.report.bind(context.reporter);
    this.spec = spec;
  }

  /** The transformer, or the value of one of its keys. */
  at(key?: string): Span {
    return this.context.places.of(this.spec, key);
  }

  /** What a row error says of a node in the mapping. */
  place(node: object, column = this.input.column): Place {
    return this.context.placeOf(this.context.places.of(node), column, this.owner.target);
  }

  has(effect: Effect): void {
    this.owner.effects.add(effect);
  }

  read(name: string, span: Span): { read: Read; known: Known } {
    return this.owner.read(name, span, this.isInFallback);
  }

  /** Each name of a list in the mapping. */
  readAll(names: readonly string[]): Read[] {
    return names.map((name, index) => this.read(name, this.context.places.of(names, index)).read);
  }

  condition(spec: ConditionSpec): Promise<Condition> {
    return analyseCondition(spec, this, true);
  }

  /** Transformers that get this one's input. */
  chain(specs: readonly TransformerSpec[], isInFallback = this.isInFallback): Promise<AnalysedChain> {
    return analyseChain(specs, { ...this, isInFallback, beforeBranch: this.beforeBranch ?? this.hoisted });
  }

  /** A step or a part: transformers that start from a column of their own. */
  async chainFrom(node: {
    readonly fromCol?: string;
    readonly valueTransformers?: readonly TransformerSpec[];
  }): Promise<Chain & AnalysedChain> {
    const { read, known } =
      node.fromCol === undefined
        ? { read: ABSENT_READ, known: { constant: null } }
        : this.read(node.fromCol, this.context.places.of(node, "fromCol"));
    return {
      start: read,
      ...(await analyseChain(node.valueTransformers ?? [], { ...this, input: known, beforeBranch: undefined })),
    };
  }
}

function fold(transformer: AnyTransformer, data: unknown, { constant }: Known): string | null | undefined {
  if (constant === undefined) return undefined;
  return transformer.skipsBlank?.(data) && !constant?.trim() ? constant : transformer.fold?.(data, constant ?? "");
}

async function analyseChain(specs: readonly TransformerSpec[], position: Position): Promise<AnalysedChain> {
  const { context } = position;
  const operations: Operation[] = [];
  let known = position.input;
  /** The last transformer whose result nothing has looked at yet. */
  let unseen: string | undefined;
  for (const spec of specs) {
    const transformer = findTransformer(spec.type);
    const scope = new Scope(
      { ...position, input: known, beforeBranch: operations.length === 0 ? position.beforeBranch : undefined },
      spec,
    );
    if (!transformer) {
      [known, unseen] = [{}, undefined];
      continue;
    }
    const { data, result = {} } = await transformer.analyse(spec, scope);
    const ignoresInput = transformer.ignoresInput?.(data) ?? false;
    if (ignoresInput && unseen) scope.report("discarded-result", scope.at("type"), { later: spec.type, earlier: unseen });
    unseen = transformer.passesOn ? undefined : spec.type;

    const folded = fold(transformer, data, known);
    const operation = {
      ...(folded === undefined ? { type: spec.type, data } : { type: "constant", data: { value: folded } }),
      place: context.placeOf(scope.at(), result.column ?? known.column, position.owner.target),
    };
    // What can neither fail nor be seen need not run.
    while ((ignoresInput || folded !== undefined) && operations.length > 0 && findTransformer(operations.at(-1)!.type)!.isHarmless)
      operations.pop();
    operations.push(...scope.hoisted, operation);
    const { type: _type, ...unchanged } = known;
    const typed = result.type && { type: result.type, point: result.point };
    known =
      folded !== undefined
        ? { ...constantKnown(folded), ...typed }
        : transformer.passesOn
          ? { ...unchanged, ...result }
          : { column: ignoresInput ? undefined : known.column, ...result };
  }
  const [first] = operations;
  return { operations, result: known, readsInput: !first || !findTransformer(first.type)!.ignoresInput?.(first.data) };
}
