import { show } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import { bindExpansion, expansionFault, sourcesOf } from "../../runtime/bind/expansion.js";
import type { Expansion } from "../../runtime/contracts/columns.js";
import { describeFault } from "../../runtime/faults/wording.js";
import type { InputOptions } from "../../runtime/public-types.js";
import type { MappingSpec } from "../../schema/mapping.js";
import { MAPPING_VOICE } from "../diagnostics/voices.js";
import type { Context } from "../language/context.js";
import { hasOneOf } from "../language/keys.js";
import { warnOfEscape } from "../language/literal-text.js";
import { InputColumns } from "../names/input-columns.js";
import { usablePattern } from "../regexp/check.js";
import { checkMatching } from "./copies.js";

type ExpandSpec = NonNullable<MappingSpec["expand"]>;

function byPieces(context: Context, spec: ExpandSpec, col: string, at: string): Expansion | undefined {
  const { reporter, places } = context;
  const { separator, as = col } = spec;
  if (spec.nameAs !== undefined)
    reporter.report("bad-value", places.ofKey(spec, "nameAs"), { cause: "nameAs goes with cols or matching, and not with col" });
  if (separator === undefined) return void reporter.report("missing-key", places.of(spec), { owner: "expand", keys: "separator" });
  warnOfEscape(separator, places.of(spec, "separator"), context);
  return { col, separator, as, at };
}

function byColumns({ reporter, places }: Context, spec: ExpandSpec, at: string): Expansion | undefined {
  const { cols, matching, nameAs, as } = spec;
  if (spec.separator !== undefined)
    reporter.report("bad-value", places.ofKey(spec, "separator"), {
      cause: "separator goes with col, and not with cols or matching",
    });
  if (nameAs === undefined || as === undefined) {
    const hint = "they name the two new columns, as in nameAs: year, as: amount";
    return void reporter.report("missing-key", places.of(spec), { owner: "expand", keys: "nameAs and as" }, { hint });
  }
  if (nameAs === as) reporter.report("name-clash", places.of(spec, "as"), { cause: `nameAs and as are both ${show(as)}` });
  return { cols, matching: usablePattern(matching), nameAs, as, at };
}

function checkAgainstDeclared(context: Context, spec: ExpandSpec, expansion: Expansion, input: InputOptions): void {
  const { reporter, places } = context;
  const own = new InputColumns(input, undefined, context.compat);
  if (!own.names) return;
  const lacking = sourcesOf(expansion).filter((name) => !own.has(name));
  for (const name of lacking) {
    const span = spec.cols ? places.of(spec.cols, spec.cols.indexOf(name)) : places.of(spec, "col");
    reporter.report("unknown-column", span, { name: show(name) }, { hint: didYouMean(name, own.names) ?? own.describe() });
  }
  const fault = expansionFault(
    expansion,
    bindExpansion(expansion, own.names, (name) => own.positionsOf(name)),
  );
  if (fault && lacking.length === 0) reporter.report("bad-value", places.of(spec), { cause: describeFault(fault, MAPPING_VOICE) });
}

export async function analyseExpansion(context: Context, spec: ExpandSpec, input: InputOptions): Promise<Expansion | undefined> {
  const at = context.label(context.places.of(spec));
  if (!hasOneOf(context, spec, "expand", ["col", "cols", "matching"])) return undefined;
  await checkMatching(context, spec);
  const expansion = spec.col === undefined ? byColumns(context, spec, at) : byPieces(context, spec, spec.col, at);
  if (expansion) checkAgainstDeclared(context, spec, expansion, input);
  return expansion;
}
