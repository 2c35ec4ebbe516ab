// Warnings for text that has a meaning elsewhere, and none where it stands.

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

/** YAML reads `\t` as a tab only in double quotes. */
export function warnOfEscape(text: string | undefined, span: Span, { reporter }: Context): void {
  if (text === undefined || !/^(\\[trn])+$/.test(text)) return;
  reporter.report("taken-literally", span, { what: text }, { hint: `for the character itself, write "${text}" in double quotes` });
}
