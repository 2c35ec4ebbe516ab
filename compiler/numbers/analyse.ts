import { show } from "../../runtime/base/show.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Expr } from "../language/expression.js";
import type { Scope } from "../language/scope.js";

/** Checks the keys that `number` and `formula` share. */
export function checkMarks(marks: Record<"decimal" | "thousands" | "outDecimal", string | undefined>, scope: Scope): void {
  const { decimal = ".", thousands } = marks;
  const refuse = (key: string, cause: string, hint?: string): void => scope.report("bad-value", scope.at(key), { cause }, { hint });
  for (const [key, mark] of Object.entries(marks)) {
    if (mark !== undefined && !/^[^\p{L}\p{Sc}\d()+-]$/u.test(mark))
      refuse(key, `${key} must be one character that is no digit, letter or sign, not ${show(mark)}`);
    else if (key !== "thousands" && mark?.trim() === "") refuse(key, `${key} cannot be a space`);
  }
  if (thousands === decimal)
    refuse(
      "thousands",
      `thousands and decimal are both ${show(decimal)}`,
      decimal === "." ? 'for 1.234,50 also set decimal: ","' : undefined,
    );
}

/** Has the operand read in the format that the mapping's own `number` gives it. */
export function takeAsNumber({ known, place }: Expr, span: Span, { context }: Scope): void {
  context.numbers.readings.push({ origin: known.origin ?? {}, column: known.column ?? place.column, span });
}
