import { show, showList } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context } from "../language/context.js";
import type { Known } from "../language/values.js";

/** For a value that is one of a few texts, and is compared with another. */
export function warnIfNeverEqual({ literals }: Known, text: string, span: Span, { reporter }: Context): void {
  if (!literals || literals.length < 2 || literals.includes(text) || text === "") return;
  reporter.report("never-equal", span, { text: show(text), values: showList(literals) }, { hint: didYouMean(text, literals) });
}
