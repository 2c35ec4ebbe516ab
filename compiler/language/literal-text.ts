// Warnings for text that has a meaning elsewhere, and none where it stands.

import type { TransformerSpec } from "../../schema/transformers.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context } from "./context.js";

/** `{name}` in a value that is no template. */
export function warnOfBraces(text: string | null | undefined, span: Span, context: Context, advice?: string): void {
  for (const [braced, name] of text?.matchAll(/\{([^{}]+)\}/g) ?? []) {
    const hint = advice ?? `to fill the column in, use template: ${JSON.stringify(text)}`;
    context.suspicions.push({
      name: name!,
      warn: () => context.reporter.report("taken-literally", span, { what: braced }, { hint }),
    });
  }
}

/** In a pattern, the braces of a count, a property or a code point have a meaning. */
export function withoutPatternBraces(pattern: string): string {
  return pattern.replace(/\\[pPu]\{[^}]*\}|\\.|\{\d+(,\d*)?\}/gs, " ");
}

export const USE_FUNCTION = "only a function can use a column's text here, and it gets the columns that its cols names";

/** The keys that hold plain text, and what to do for a column's value there. `constant`, `default` and `case` see to their own. */
const PLAIN_KEYS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  replace: { find: `${USE_FUNCTION}; to find the braces themselves, use regexp with \\{ and \\}`, replace: USE_FUNCTION },
  regexp: { find: `${USE_FUNCTION}; to find the braces themselves, write \\{ and \\}`, replace: USE_FUNCTION },
  lookup: {
    missingValue: "for a column's value on a miss, leave missingValue out and write fallback: [lookup: { … }, column: NAME]",
  },
  assert: { message: "leave the braces out: the error shows the value and its line" },
  split: { separator: USE_FUNCTION },
  list: { separator: USE_FUNCTION, outSeparator: USE_FUNCTION },
  join: { separator: "to put a column between others, use template" },
};

export function warnOfBracesInKeys(spec: TransformerSpec, context: Context): void {
  if (context.compat) return;
  for (const [key, value] of Object.entries(spec)) {
    const advice = PLAIN_KEYS[spec.type]?.[key];
    if (typeof advice !== "string" || typeof value !== "string") continue;
    warnOfBraces(spec.type === "regexp" ? withoutPatternBraces(value) : value, context.places.of(spec, key), context, advice);
  }
}

export const IN_A_FORMULA = `a formula has no escapes; give the character a name under let, as in tab: { constant: "\\t" }`;

/** YAML reads `\t` as a tab only in double quotes. */
export function warnOfEscape(text: string | undefined, span: Span, { reporter }: Context, advice?: string): void {
  if (text === undefined || !/^(\\[trn])+$/.test(text)) return;
  reporter.report(
    "taken-literally",
    span,
    { what: text },
    { hint: advice ?? `for the character itself, write "${text}" in double quotes` },
  );
}
