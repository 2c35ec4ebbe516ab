// `rows`: several rows from one.

import type { EntrySpec, ItemSpec } from "../../schema/mapping.js";
import { js } from "../code/code.js";
import { state } from "../code/symbols.js";
import { analyseCondition } from "../conditions/analyse.js";
import { shareType } from "../formula/choices.js";
import { IF_TEXT } from "../formula/operators.js";
import { readOf, textNode } from "../language/basics.js";
import type { Context } from "../language/context.js";
import { effectBeyondGroups } from "../language/effects.js";
import type { Expr, Operator } from "../language/expression.js";
import { node } from "../language/nodes.js";
import type { Computation, RowItems } from "../language/plan.js";
import type { Owner } from "../language/scope.js";
import type { Entry } from "../names/entries.js";
import type { Writers } from "../names/writers.js";
import { topScope } from "./chains.js";

const IS_ITEM: Operator<number> = {
  name: "isItem",
  form: "test",
  ignoresCurrent: true,
  effect: "the items of rows",
  express: ({ data }) => js`${state}.item === ${data}`,
};

/** The value of a name that items set. For another item it is that of the stage's `let`, or else blank. */
export function chooseByItem(context: Context, writers: Writers, { spec }: Entry<EntrySpec>, owner: Owner): Expr {
  const span = context.places.of(spec);
  const setters = writers.of(spec.toCol).filter(({ section }) => section === "item");
  const otherwise = writers.of(spec.toCol).find(({ section }) => section === "let");
  const resultOf = (entry: Entry): Expr => {
    const { read, known, effects } = writers.resultOf(entry);
    writers.used.add(entry.index);
    owner.needs.push({ step: entry.index });
    for (const effect of effects) owner.effects.add(effect);
    return readOf(
      { read, known: owner.ways.ofResult(known) },
      context.placeOf(context.places.of(entry.spec), known.column, spec.toCol),
    );
  };
  const branches = setters.map(resultOf);
  if (setters.length < context.itemCount) branches.push(otherwise ? resultOf(otherwise) : textNode(""));
  const place = context.placeOf(span, undefined, spec.toCol);
  const { values, known } = shareType(
    branches,
    branches.map((branch) => branch.known),
    place,
  );
  const args = values.flatMap((value, index) =>
    index < values.length - 1 ? [node(IS_ITEM, setters[index]!.item!), value] : value,
  );
  return args.length === 1 ? { ...args[0]!, known } : node(IF_TEXT, null, { args, known, place });
}

export async function analyseItemTests(context: Context, specs: readonly ItemSpec[], owner: Owner): Promise<RowItems["tests"]> {
  const tests: (Expr | undefined)[] = [];
  for (const { when } of specs) tests.push(when && (await analyseCondition(when, topScope(context, owner, when), false)));
  return tests;
}

/** The entries of `let`, but for those that count the rows that are written. */
export function sharedSteps(computations: readonly Computation[], ranked: readonly Entry[], writers: Writers): number[] {
  const isShared = (entry: Entry): boolean => entry.section === "let" && !effectBeyondGroups(writers.resultOf(entry).effects);
  return computations.map(({ step }) => step).filter((step) => isShared(ranked[step]!));
}
