// A row's faults for someone who knows no flag, key or mapping.

import { show, showList } from "../base/show.js";
import type { Fault } from "../faults/fault.js";
import type { IssueCode } from "../public-types.js";

const SAMPLES: Readonly<Record<string, string>> = {
  yyyy: "2026",
  yy: "26",
  M: "12",
  MM: "12",
  d: "31",
  dd: "31",
  H: "14",
  HH: "14",
  mm: "30",
  ss: "00",
};

/** More choices than this belong in a list, and not in a sentence. */
const MOST_NAMED = 12;

/** Nothing if the pattern has more than digits in it. */
function sampleDate(pattern: string | undefined): string | undefined {
  const sample = pattern?.replace(/([a-z])\1*/gi, (token) => SAMPLES[token] ?? token);
  return /[a-z']/i.test(sample ?? "") ? undefined : sample;
}

const writeLike = (sample: string | undefined): string => (sample ? ` Write it like ${sample}.` : "");
const asSentence = (text: string): string => `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;

function writeOneOf({ allowed }: Fault): string {
  const choices = allowed?.() ?? [];
  if (choices.length === 0 || choices.length > MOST_NAMED) return "";
  return ` Write ${choices.length > 1 ? "one of " : ""}${showList(choices)}.`;
}

/** `cell` is the bad cell, in quotes. */
const MESSAGES: Readonly<Record<IssueCode, (cell: string, fault: Fault) => string>> = {
  required: () => "This cell must be filled in.",
  "blank-operand": () => "This cell is empty, but a calculation needs it.",
  "assert-failed": (cell, fault) => fault.wanted ?? `${cell} is not allowed here.${writeOneOf(fault)}`,
  "not-unique": (cell, { wanted }) => `${cell} may be used only once, and line ${wanted} has it too.`,
  "lookup-miss": (cell, fault) => `${cell} is not one of the known values.${writeOneOf(fault)}`,
  "no-match": (cell) => `${cell} does not have the expected form.`,
  "part-size": (cell) => `${cell} is too long or too short.`,
  "bad-number": (cell, { wanted, cause }) =>
    wanted ? `${cell} cannot be read as a number.${writeLike(wanted)}` : asSentence(cause),
  "bad-date": (cell, { wanted, cause }) =>
    wanted ? `${cell} cannot be read as a date, or there is no such date.${writeLike(sampleDate(wanted))}` : asSentence(cause),
  "bad-boolean": (cell, fault) => `${cell} is neither a yes nor a no.${writeOneOf(fault)}`,
  "division-by-zero": () => "A calculation on this row would divide by zero.",
  "endless-quotient": () => "A calculation on this row has no exact result.",
  "function-failed": (cell) => `${cell} could not be converted.`,
  "broken-surrogate": (cell) => `${cell} has a character that could not be converted.`,
  "unwritable-value": (cell) => `${cell} cannot be put into the result as it is.`,
  "bad-quote": () => "The quotation marks in this cell are out of place.",
  "bad-record": () => "This cell holds neither text, a number nor a date.",
  "error-cell": (_, { value }) => (value ? `This cell holds the error ${show(value)}.` : "This cell's formula has no result."),
  "group-rejected": (_, { wanted }) => `This row belongs with line ${wanted}, and comes back when that is corrected.`,
  "short-row": () => "This row has fewer cells than the file has columns, so the last ones are empty.",
  "long-row": (_, { value, cause }) =>
    value === undefined ? asSentence(cause) : "This row has more cells than the file has columns, so its values may have slipped.",
};

/** What is no row's fault keeps its cause. */
export function plainMessage(fault: Fault): string {
  const word: (typeof MESSAGES)[IssueCode] | undefined = MESSAGES[fault.code as IssueCode];
  return word ? word(fault.value ? show(fault.value) : "An empty cell", fault) : asSentence(fault.cause);
}
