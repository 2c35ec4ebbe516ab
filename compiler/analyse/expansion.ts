import { show } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import { bindExpansion, expansionFault, sourcesOf } from "../../runtime/bind/expansion.js";
import type { Expansion } from "../../runtime/contracts/columns.js";
import { describeFault } from "../../runtime/faults/wording.js";
import type { MappingSpec } from "../../schema/mapping.js";
import { MAPPING_VOICE } from "../diagnostics/voices.js";
import type { Context } from "../language/context.js";
import { hasOneOf } from "../language/keys.js";
import { warnOfEscape } from "../language/literal-text.js";
import type { InputColumns } from "../names/input-columns.js";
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

function byCount({ reporter, places }: Context, spec: ExpandSpec, at: string): Expansion {
  for (const key of (["separator", "nameAs"] as const).filter((some) => spec[some] !== undefined))
    reporter.report("bad-value", places.ofKey(spec, key), { cause: `${key} does not go with times` });
  return { isCounted: true, as: spec.as, at };
}

function checkAgainstDeclared(context: Context, spec: ExpandSpec, expansion: Expansion, own: InputColumns): void {
  const { reporter, places } = context;
  const helpers = sourcesOf(expansion).filter((name) => own.earlier?.helperNames.includes(name));
  for (const name of helpers) own.knownOf(name);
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
  if (fault && lacking.length + helpers.length === 0)
    reporter.report("bad-value", places.of(spec), { cause: describeFault(fault, MAPPING_VOICE) });
}

export async function analyseExpansion(context: Context, spec: ExpandSpec, input: InputColumns): Promise<Expansion | undefined> {
  const at = context.label(context.places.of(spec));
  if (!hasOneOf(context, spec, "expand", ["col", "cols", "matching", ...(context.version > 1 ? (["times"] as const) : [])]))
    return undefined;
  await checkMatching(context, spec);
  const byCells = (): Expansion | undefined =>
    spec.col === undefined ? byColumns(context, spec, at) : byPieces(context, spec, spec.col, at);
  const expansion = spec.times === undefined ? byCells() : byCount(context, spec, at);
  if (expansion) checkAgainstDeclared(context, spec, expansion, input);
  return expansion;
}
