import { show } from "../../runtime/base/show.js";
import { copyFilter } from "../../runtime/bind/layout.js";
import type { Span } from "../diagnostics/reporter.js";
import { current } from "../language/basics.js";
import type { Context } from "../language/context.js";
import type { Expr } from "../language/expression.js";
import type { Owner } from "../language/scope.js";
import { type CopySpec, selectionOf } from "../names/entries.js";
import type { Names } from "../names/names.js";
import { checkPattern } from "../regexp/check.js";
import { topChain } from "./chains.js";

export async function checkMatching({ places, reporter }: Context, spec: { readonly matching?: string }): Promise<void> {
  const place = { flags: undefined, at: places.of(spec, "matching"), report: reporter.report.bind(reporter) };
  if (spec.matching !== undefined) await checkPattern(spec.matching, place);
}

/** Warns of the names in a copy that can have no effect. */
export function checkCopy({ places, reporter }: Context, names: Names, spec: CopySpec): void {
  const { includeCols = [], rename = {} } = spec;
  const takes = copyFilter(selectionOf(spec));
  const warnIfAbsent = (name: string, span: Span, effect: string): void => {
    if (names.input.has(name) === false)
      reporter.report("never-there", span, { name: show(name), effect }, { hint: names.hint(name) });
  };
  for (const [position, name] of includeCols.entries()) warnIfAbsent(name, places.of(includeCols, position), "it is left out");
  for (const name of Object.keys(rename)) {
    const span = places.ofKey(rename, name);
    if (takes(name)) warnIfAbsent(name, span, "nothing is renamed");
    else
      reporter.report(
        "bad-value",
        span,
        { cause: `${show(name)} is renamed, but not copied` },
        { hint: "the other keys take the input's names" },
      );
  }
}

export async function analyseRenaming(context: Context, owner: Owner, spec: CopySpec): Promise<Expr> {
  const { value } = await topChain(context, owner, current({}), spec.nameTransformers);
  const effect = [...owner.effects].find((some) => some !== "function");
  if (effect)
    context.reporter.report("bad-value", context.places.of(spec, "nameTransformers"), {
      cause: `nameTransformers see no row, so they cannot use ${effect}`,
    });
  return value;
}
