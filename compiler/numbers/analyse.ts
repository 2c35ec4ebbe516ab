import { foldCase } from "../../runtime/base/names.js";
import { show } from "../../runtime/base/show.js";
import type { WrittenFormat } from "../../runtime/values/decimal.js";
import type { SpecOf } from "../../schema/transformers.js";
import type { Span } from "../diagnostics/reporter.js";
import type { Expr } from "../language/expression.js";
import type { Scope } from "../language/scope.js";

type Teller = Pick<Scope, "report" | "at">;

/** Checks the keys that `number` and `formula` share. */
export function checkMarks(marks: Readonly<Record<string, string | undefined>>, scope: Teller): void {
  const { decimal = ".", thousands } = marks;
  const refuse = (key: string, cause: string, hint?: string): void => scope.report("bad-value", scope.at(key), { cause }, { hint });
  for (const [key, mark] of Object.entries(marks)) {
    if (mark !== undefined && !/^[^\p{L}\p{Sc}\d()+-]$/u.test(mark))
      refuse(key, `${key} must be one character that is no digit, letter or sign, not ${show(mark)}`);
    else if (!/thousands/i.test(key) && mark?.trim() === "") refuse(key, `${key} cannot be a space`);
  }
  if (thousands === decimal)
    refuse(
      "thousands",
      `thousands and decimal are both ${show(decimal)}`,
      decimal === "." ? 'for 1.234,50 also set decimal: ","' : undefined,
    );
}

/** With lists for the units, which a mapping may give as one word. */
export function listedFormat({
  units,
  negativeUnits,
  ...marks
}: Pick<SpecOf<"number">, keyof WrittenFormat>): Partial<WrittenFormat> {
  const listed = (words: typeof units): string[] | undefined => (words === undefined ? undefined : [words].flat());
  return {
    ...(marks.decimal !== undefined && { decimal: marks.decimal }),
    thousands: marks.thousands,
    units: listed(units),
    negativeUnits: listed(negativeUnits),
  };
}

export function checkNumberFormat({ decimal, thousands, units, negativeUnits }: WrittenFormat, scope: Teller): void {
  const refuse = (key: string, cause: string): void => scope.report("bad-value", scope.at(key), { cause });
  checkMarks({ decimal, thousands }, scope);
  for (const [key, words] of Object.entries({ units, negativeUnits })) {
    const bad = words?.find((word) => !/^[^\d\s](.*\S)?$/.test(word) || /^[.,()+-]+$/.test(word));
    if (bad !== undefined) refuse(key, `a unit must be a word that could not be part of a number, not ${show(bad)}`);
  }
  const both = negativeUnits?.find((word) => units?.map(foldCase).includes(foldCase(word)));
  if (both !== undefined) refuse("negativeUnits", `${show(both)} is listed under both units and negativeUnits`);
}

/** Has the operand read in the format that the mapping's own `number` gives it. */
export function takeAsNumber({ known, place }: Expr, span: Span, { context }: Scope): void {
  context.numbers.readings.push({ origin: known.origin ?? {}, column: known.column ?? place.column, span });
}
