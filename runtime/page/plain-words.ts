import { show } from "../base/show.js";
import type { RunCode } from "../faults/codes.js";
import { ANY_VALUE, type Fault } from "../faults/fault.js";
import type { Offer, RejectedRow, Remark } from "./messages.js";

// Faults for someone who knows no flag, key or mapping.

const DATE_SAMPLES: Readonly<Record<string, string>> = { yyyy: "2026", yy: "26", M: "12", MM: "12", d: "31", dd: "31" };
const TIME_SAMPLES: Readonly<Record<string, string>> = { H: "14", HH: "14", mm: "30", ss: "00" };

/** Nothing if the pattern has more than digits in it. */
function sampleDate(pattern: string | undefined): string | undefined {
  const sample = pattern?.replace(/([a-z])\1*/gi, (token) => DATE_SAMPLES[token] ?? TIME_SAMPLES[token] ?? token);
  return /[a-z']/i.test(sample ?? "") ? undefined : sample;
}

const writeLike = (sample: string | undefined): string => (sample ? ` Write it like ${sample}.` : "");
const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** `cell` is the bad cell, in quotes. */
const REASONS: { readonly [Code in RunCode]?: (cell: string, fault: Fault) => string } = {
  required: () => "This cell must be filled in.",
  "blank-operand": () => "This cell is empty, but a calculation needs it.",
  "assert-failed": (cell, { wanted }) => `${cell} is not allowed here${wanted ? `: ${wanted.replace(/\.$/, "")}` : ""}.`,
  "lookup-miss": (cell) => `${cell} is not one of the known values.`,
  "no-match": (cell) => `${cell} does not have the expected form.`,
  "part-size": (cell) => `${cell} is too long or too short.`,
  "bad-number": (cell, { wanted }) => `${cell} cannot be read as a number.${writeLike(wanted)}`,
  "bad-date": (cell, { wanted }) => `${cell} cannot be read as a date, or there is no such date.${writeLike(sampleDate(wanted))}`,
  "bad-boolean": (cell, { wanted }) => `${cell} is neither a yes nor a no.${wanted ? ` Write one of ${wanted}.` : ""}`,
  "division-by-zero": () => "A calculation on this row would divide by zero.",
  "endless-quotient": () => "A calculation on this row has no exact result.",
  "function-failed": (cell) => `${cell} could not be converted.`,
  "broken-surrogate": (cell) => `${cell} has a character that could not be converted.`,
  "unwritable-value": (cell) => `${cell} has a character that the result cannot hold.`,
  "bad-quote": (cell) => `The quotation marks in ${cell} are out of place.`,
  "group-rejected": (_, { wanted }) =>
    `This row belongs with ${wanted ? `line ${wanted}` : "an earlier one"}, and comes back when that is corrected.`,
  "short-row": () => "This row has fewer cells than the file has columns, so the last ones are empty.",
  "long-row": (_, { value, cause }) =>
    value === undefined
      ? `${capitalised(cause)}.`
      : "This row has more cells than the file has columns, so its values may have slipped.",
  "not-csv": (_, { wanted }) =>
    wanted
      ? `This is ${wanted}. Ask for the table as a CSV file.`
      : "This is a workbook or a packed file. Open it, save it as CSV, and choose that file.",
  "bad-encoding": () => "Some of the file's letters cannot be read. Choose the right ones below, or save the file as CSV UTF-8.",
  "empty-input": () => "The file is empty.",
  "unclosed-quote": () => "A quotation mark opens here and never closes.",
};

export function reasonOf(fault: Fault): string {
  const cell = fault.value ? show(fault.value) : "An empty cell";
  return REASONS[fault.code]?.(cell, fault) ?? `${capitalised(fault.cause)}.`;
}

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

function markedCells({ code, place, value }: Fault, cells: readonly string[], names: readonly string[]): number[] {
  const positions = [...cells.keys()];
  if (code === "long-row") return positions.slice(names.length);
  const named = names.indexOf(place.column ?? "\n");
  // A computed column has no cell, but its value may have come from one.
  return named >= 0 ? [named] : positions.filter((position) => Boolean(value) && cells[position] === value).slice(0, 1);
}

export function describeRejected(fault: Fault, cells: readonly string[], names: readonly string[]): RejectedRow {
  const marked = markedCells(fault, cells, names);
  return { ...remarkOn(fault), text: reasonOf(fault), line: fault.place.line!, cells, marked };
}
