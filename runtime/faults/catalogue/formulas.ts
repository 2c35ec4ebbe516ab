// The row errors of version 2's formulas, whose ways out are formulas too.

import { show } from "../../base/show.js";
import { type Allowed, Fault } from "../fault.js";
import { badValue, missingKey, placeholderAdvice, type Trimming, wanting } from "./cells.js";

export function blankBesideNumber(): Fault {
  const advice = 'To count a blank as 0, write coalesce(x, 0) in place of x. For a blank result, write if(blank(x), "", …).';
  return badValue("blank-operand", "", "is blank, but others of the formula's operands are not", advice);
}

/** `keys` are those that would read it, as they are written in a mapping. */
export function notFigure(value: string, form: string, keys: string | undefined): Fault {
  const reading =
    keys &&
    `If the input writes numbers so, give input.numbers ${keys}. For this column alone, or for a table's cell, give that to number, under let.`;
  const advice = /^\d{4}-\d\d-\d\d/.test(value)
    ? "To compare it as a date, write date(x) in place of x."
    : (reading ?? placeholderAdvice(value));
  return wanting(form, badValue("bad-number", value, `is not a number of the form ${form}`, advice));
}

export function endlessResult(start: string): Fault {
  const advice = "Round it where it is written, as in fixed(x, 2).";
  return new Fault({ code: "endless-quotient", cause: `the result, ${start}…, never ends`, advice: [advice] });
}

export function notWholeNumber(value: string, { name, least, most }: { name: string; least?: number; most?: number }): Fault {
  const range = `${least === undefined ? "" : ` from ${least}`}${most === undefined ? "" : ` up to ${most}`}`;
  const cause = `${name} must be a whole number${range}, but is ${value === "" ? "blank" : value}`;
  const advice = value === "" ? "Give a blank a value with coalesce." : value.includes(".") ? "Round it with round." : undefined;
  return new Fault({ code: value === "" ? "blank-operand" : "bad-number", value, cause, advice: [advice] });
}

export function tooLongToPad(value: string, length: number, size: number): Fault {
  const advice = `To cut it, write substring(x, 0, ${size}) in place of x.`;
  return badValue("part-size", value, `has ${length} characters, which is more than the ${size} that it is padded to`, advice);
}

export function notOneCharacter(value: string): Fault {
  return badValue("part-size", value, "cannot pad a value, as it is not one character");
}

export function dateBeyondCalendar(value: string): Fault {
  return badValue("bad-date", value, "would be moved outside the years 1 to 9999");
}

/** `trimming` is what would make it a key of the table. */
export function notInTable(keys: readonly string[], table: string, allowed: Allowed | undefined, trimming?: Trimming): Fault {
  const advice =
    trimming === "ends"
      ? "It is there without its extra white space, so put the key in trim(…)."
      : `Add it to the table, or say what a miss gives, as in coalesce(${table}[…], "other").`;
  return missingKey(keys, `is not in the table ${show(table)}`, advice, allowed);
}
