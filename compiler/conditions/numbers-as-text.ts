// `equals` and `in` compare text, so they miss a number that is spelled in another way.

import { show } from "../../runtime/base/show.js";
import { type Decimal, decimalText, parsePlain, parseWritten, type WrittenFormat } from "../../runtime/values/decimal.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Context } from "../language/context.js";
import type { Origin } from "../language/values.js";

interface Spelling {
  readonly format: WrittenFormat;
  readonly decimals: NonNullable<Origin["decimals"]>;
}

/** Nothing unless the value is a computed number, or an input cell that the mapping converts with `number`. */
function spellingOf({ point, decimals, cells, unless }: Origin, context: Context): Spelling | undefined {
  if (point !== undefined) return decimals === undefined ? undefined : { format: { decimal: point }, decimals };
  const format = cells === undefined ? undefined : context.numbers.agreedFormat(cells);
  return format ? { format, decimals: "as read" } : unless && spellingOf(unless.origin, context);
}

/** A way in which the number can stand in the column, and that is none of these texts. */
function otherSpelling(
  texts: readonly string[],
  number: Decimal,
  { format: { decimal = "." }, decimals }: Spelling,
): string | undefined {
  let { units, scale } = number;
  for (; scale > 0 && units % 10n === 0n; scale--) units /= 10n;
  const withDigits = (digits: number): string =>
    decimalText({ units: units * 10n ** BigInt(digits - scale), scale: digits }, decimal);
  const counts =
    decimals === "as read" ? [Math.max(scale, 2), scale, scale + 1] : [decimals === "fewest" ? scale : Math.max(scale, decimals)];
  return counts.map(withDigits).find((spelled) => !texts.includes(spelled));
}

/** One warning for a test, at the first of its texts that can miss. */
export function warnIfNumberAsText(texts: readonly string[], origin: Origin, span: Span, context: Context): void {
  if (context.compat) return;
  context.lastChecks.push(() => {
    const spelling = spellingOf(origin, context);
    if (!spelling) return;
    for (const text of texts) {
      const number = parseWritten(text, spelling.format) ?? parsePlain(text);
      const other = number && otherSpelling(texts, number, spelling);
      if (!number || !other) continue;
      const plain = decimalText(number, ".");
      context.reporter.report(
        "number-as-text",
        span,
        { one: show(text), other: show(other) },
        { hint: `to compare numbers, write gte: ${plain} and lte: ${plain} in its place, and list several such tests under any` },
      );
      return;
    }
  });
}

export function warnIfNumbersAsText(origins: readonly [Origin, Origin], name: string, span: Span, context: Context): void {
  if (context.compat) return;
  context.lastChecks.push(() => {
    const [one, other] = origins.map((origin) => spellingOf(origin, context));
    if (!one || !other) return;
    if (one.decimals !== "as read" && one.decimals === other.decimals && one.format.decimal === other.format.decimal) return;
    const bound = `{ col: ${show(name)} }`;
    context.reporter.report(
      "number-as-text",
      span,
      { one: show("1.5"), other: show("1.50") },
      { hint: `to compare numbers, write gte: ${bound} and lte: ${bound} in its place` },
    );
  });
}
