import { show } from "../../base/show.js";
import { plainMessage } from "../../check/plain-message.js";
import type { RunCode } from "../../faults/codes.js";
import { ANY_VALUE, type Fault } from "../../faults/fault.js";
import type { Offer, Remark } from "../messages.js";

// Faults for someone who knows no flag, key or mapping.

const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const withSentences = ({ cause, advice }: Fault): string =>
  [`${capitalised(cause)}.`, ...advice.filter((some) => typeof some === "string")].join(" ");

/** For what concerns a whole file. A row's faults have the words that `checkRows` gives them. */
const REASONS: { readonly [Code in RunCode]?: (fault: Fault) => string } = {
  "not-csv": withSentences,
  "doubtful-formula": withSentences,
  "bad-workbook": () => "The workbook is cut short or damaged. Get the file again, or have Excel repair it.",
  "bad-encoding": () => "Some of the file's letters cannot be read. Choose the right ones below, or save the file as CSV UTF-8.",
  "empty-input": ({ cause }) => (cause.includes("sheet") ? `${capitalised(cause)}.` : "The file is empty."),
  "unclosed-quote": () => "A quotation mark opens here and never closes.",
  "rows-out-of-place": () =>
    "These rows have lost the rows around them, so totals, numbering and checks for repeats may be wrong. Correct the original file instead.",
};

const reasonOf = (fault: Fault): string => REASONS[fault.code]?.(fault) ?? plainMessage(fault);

/** The reason, after the line and the column. */
export function placedReason(fault: Fault): string {
  const { line, column } = fault.place;
  const place = [line && `line ${line}`, column !== undefined && `column ${show(column)}`].filter(Boolean).join(", ");
  return place ? `${capitalised(place)}: ${reasonOf(fault)}` : reasonOf(fault);
}

/** Columns have a picker, and a row with too many or too few cells is corrected on its own. */
const NOT_OFFERED = ["input.aliases", "input.longRows", "input.shortRows"];

/** The advice that is about reading and needs nothing filled in. */
export function offersOf({ advice }: Fault): Offer[] {
  return advice.flatMap((some) => {
    if (typeof some === "string") return [];
    const settings = Object.entries(some.set);
    if (settings.some(([name, value]) => !name.startsWith("input.") || NOT_OFFERED.includes(name) || value === ANY_VALUE))
      return [];
    const input = Object.fromEntries(settings.map(([name, value]) => [name.slice("input.".length), value]));
    return { label: capitalised(some.purpose.replace(/^(if|to) /, "")), input };
  });
}

export function remarkOn(fault: Fault): Remark {
  return { code: fault.code, text: placedReason(fault), offers: offersOf(fault) };
}
