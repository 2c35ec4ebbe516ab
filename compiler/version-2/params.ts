import { show } from "../../runtime/base/show.js";
import type { ParamType } from "../../runtime/contracts/program.js";
import { nodeHost } from "../../runtime/node/system/host.js";
import { BOOLEAN_PARAM, DATE_PARAM, NUMBER_PARAM, oneOf, STRING_PARAM } from "../../runtime/values/params.js";
import type { ParamSpec } from "../../schema/version-2.js";
import { dateKnown } from "../dates/operators.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context } from "../language/context.js";
import { numberKnown, PLAIN_ORIGIN } from "../language/known.js";
import type { PlannedParam } from "../language/plan.js";
import type { Known } from "../language/values.js";

const TYPES: Record<PlannedParam["type"], ParamType> = {
  string: STRING_PARAM,
  number: NUMBER_PARAM,
  boolean: BOOLEAN_PARAM,
  date: DATE_PARAM,
};

export function knownOfParam({ type, choices }: PlannedParam): Known {
  if (type === "number") return numberKnown(".", "as read", true);
  if (type === "date") return dateKnown(true);
  if (type === "boolean") return { type: { name: type }, isFilled: true };
  return { origin: PLAIN_ORIGIN, literals: choices, isFilled: choices?.every((choice) => choice.trim() !== "") };
}

export function analyseParams({ places, reporter }: Context, specs: Readonly<Record<string, ParamSpec>>): PlannedParam[] {
  const entries = places.entries(specs);
  const heap = entries.length > 0 ? nodeHost.createHeap() : undefined;
  const spell = (type: ParamType, text: string, span: Span): string => {
    const spelled = type.spell(text, heap!);
    if (spelled === undefined) reporter.report("bad-value", span, { cause: `this must be ${type.wanted}, not ${show(text)}` });
    return spelled ?? text;
  };
  return entries.map(([name, spec]) => {
    const { type = "string", description } = spec;
    if (name === "" || name.includes("="))
      reporter.report("bad-value", places.ofKey(specs, name), {
        cause: "a parameter needs a name without =, which --param NAME=VALUE splits at",
      });
    const choices = spec.in?.map((choice, index) => spell(TYPES[type], choice, places.of(spec.in!, index)));
    const checked = choices ? oneOf(TYPES[type], choices) : TYPES[type];
    const fallback = spec.default === undefined ? undefined : spell(checked, spec.default, places.of(spec, "default"));
    return { name, type, choices, default: fallback, description };
  });
}
