// Steps that are valid, but can hardly be meant.

import { show } from "../../runtime/base/show.js";
import type { EntrySpec } from "../../schema/mapping.js";
import type { Context } from "../language/context.js";
import type { Known } from "../language/values.js";
import { type Entry, isVirtual, writesColumn } from "../names/entries.js";
import type { Names } from "../names/names.js";
import type { Writers } from "../names/writers.js";
import type { AnalysedChain } from "./chains.js";

const CHECKS = ["required", "assert", "unique", "print"];

export function warnIfNeverFilled({ reporter, places, isWellFormed }: Context, spec: EntrySpec, { constant }: Known): void {
  const saysEmpty = spec.fromCol !== undefined || spec.valueTransformers?.some(({ type }) => type === "constant");
  if (constant !== null || saysEmpty || !isWellFormed) return;
  const hint =
    "type" in spec
      ? 'give it a fromCol, or say that it is meant with { type: constant, value: "" }'
      : "start the entry with the name of its source, as in [Article, upper]";
  reporter.report(
    "always-empty",
    places.of(spec, "toCol"),
    { name: show(spec.toCol), cause: "nothing gives it a value" },
    { hint },
  );
}

/** These are hardly the names of columns, as `date` and `number` may be. */
const VERBS = ["trim", "upper", "lower", "titleCase", "slugify", "fillDown", "counter", "groupCounter"];

export function warnIfTransformer({ reporter, places }: Context, { input, writers }: Names, spec: EntrySpec): void {
  const { fromCol = "", toCol } = spec;
  if (!VERBS.includes(fromCol) || fromCol === toCol || input.has(fromCol) || writers.of(fromCol).length > 0) return;
  const hint = /counter/i.test(fromCol) ? `for the transformer, write { ${fromCol}: {} }` : undefined;
  reporter.report("transformer-as-name", places.of(spec, "fromCol"), { name: show(fromCol) }, { hint });
}

export function warnOfLostType({ reporter, places }: Context, { check, type }: NonNullable<AnalysedChain["lostType"]>): void {
  if (type.name === "string") return;
  const hint =
    type.name === "list"
      ? `put ${check.type} before list`
      : `end the chain with as: ${type.name}, or with as: string if text is meant`;
  reporter.report("type-lost", places.of(check, "type"), { check: check.type, type: type.name }, { hint });
}

function warnIfUnused({ reporter, places, version }: Context, { spec, section }: Entry<EntrySpec>): void {
  // One that only checks or logs has its use.
  if (section !== "items" && spec.valueTransformers?.some(({ type }) => CHECKS.includes(type))) return;
  const hint =
    section === "items"
      ? "to write it, name it under columns"
      : section === "let"
        ? "to write it, move it to columns"
        : "a step can read it only if that step's priority is higher";
  const what = version === 1 ? "the virtual column" : "the entry";
  reporter.report("unused-virtual", places.of(spec, "toCol"), { what, name: show(spec.toCol) }, { hint });
}

function warnIfOverwritten({ reporter, places }: Context, entry: Entry<EntrySpec>, writers: Writers): void {
  const { spec, rank, groups } = entry;
  const later = writers.of(spec.toCol).find((other) => other.rank > rank && groups.every((group) => other.groups.includes(group)));
  if (!later) return;
  const { line } = reporter.position(places.of(later.spec).start);
  reporter.report("overwritten-column", places.of(spec, "toCol"), { name: show(spec.toCol), line });
}

/** To be called when everything that reads names is analysed. */
export function warnOfLostWork(context: Context, ranked: readonly Entry[], { writers }: Names): void {
  for (const entry of ranked.filter(writesColumn)) {
    if (writers.used.has(entry.index) || entry.section === "item") continue;
    if (isVirtual(entry)) warnIfUnused(context, entry);
    else if (!context.compat) warnIfOverwritten(context, entry, writers);
  }
}

/** To be called when a stage is analysed. */
export function settleSuspicions({ suspicions }: Context, { writers, input }: Names): void {
  for (const { name, warn } of suspicions.splice(0))
    if (input.has(name) || writers.of(name).length > 0 || writers.isReadFromInput(name)) warn();
}
