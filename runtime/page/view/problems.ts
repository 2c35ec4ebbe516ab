// What is wrong with the rows, by cause, and the ways to put it right.

import type { BadRow, Cause, Change, Problem, Report, Rows } from "../messages.js";
import { correct, correctionId, mapAgain, setOpen } from "./actions.js";
import { h, type View } from "./dom.js";
import {
  actions,
  button,
  cellBox,
  clipped,
  columnName,
  count,
  field,
  fields,
  fold,
  form,
  heading,
  joinsInWords,
  linesOf,
  offerButtons,
  option,
  quoted,
  soft,
  submitButton,
  typedIn,
} from "./parts.js";
import { inForce, type State, workOf } from "./state.js";

const FIRST_PROBLEMS = 10;
const FIRST_JOINED = 10;
const FIRST_OPEN_ROWS = 3;
const MOST_OPEN_CELLS = 40;
const LONGEST_CONTEXT = 200;

const LEAVE: Change = { kind: "leave" };

const TITLES: Readonly<Record<string, string>> = {
  required: "Empty cells",
  "blank-operand": "Empty cells",
  "assert-failed": "Values that are not allowed",
  "not-unique": "Repeated values",
  "lookup-miss": "Unknown values",
  "no-match": "Values of the wrong form",
  "part-size": "Values of the wrong length",
  "bad-date": "Dates that cannot be read",
  "bad-number": "Numbers that cannot be read",
  "bad-boolean": "Neither yes nor no",
  "bad-quote": "Quotation marks out of place",
  "error-cell": "Cells with an Excel error",
  "long-row": "Too many cells",
  "short-row": "Too few cells",
};

interface Context {
  readonly now: State;
  readonly report: Report;
}

/** A cell as the user is changing it, in some rows that all have it. */
interface Edit {
  readonly name: string;
  readonly from: string;
  readonly text: string;
  type(text: string): void;
}

function editOf({ now, report }: Context, rows: Rows, cells: readonly string[], position: number): Edit {
  const header = report.input.names[position];
  const from = cells[position] ?? "";
  const changeTo = (to: string): Change => ({ kind: "set", position, header: header ?? "", from, to });
  const id = correctionId(rows, changeTo(from));
  const typed = inForce(workOf(now).corrections).find((some) => some.id === id)?.change;
  return {
    name: header === undefined ? "Extra cell (must be empty)" : columnName(header, position),
    from,
    text: typed?.kind === "set" ? typed.to : from,
    type: (text) => correct(report.version, rows, changeTo(text)),
  };
}

function editField({ name, from, text, type }: Edit, isAtFault: boolean, label = name): View {
  return field(label, cellBox(from, text, isAtFault && text === from, type));
}

function remedyLabel(remedy: Change, rows: number): string {
  const which = rows === 1 ? "this row" : `these ${count(rows, "row")}`;
  if (remedy.kind === "drop") return `Drop the empty extra ${rows === 1 ? "cell" : `cells of ${which}`}`;
  if (remedy.kind !== "join") return remedy.kind === "leave" ? `Leave out ${which}` : `Accept ${which}`;
  const others = rows > 1 ? `, and likewise in ${count(rows - 1, "more row")}` : "";
  return `Join ${remedy.joins.length === 1 ? "two cells" : "cells"} into ${joinsInWords(remedy.joins)}${others}`;
}

function remedyButtons({ report }: Context, rows: Rows, remedies: readonly Change[]): View[] {
  const use = (remedy: Change): void => {
    correct(report.version, rows, remedy);
    mapAgain();
  };
  return remedies.map((remedy) => button(remedyLabel(remedy, rows.lines.length), () => use(remedy), "small"));
}

const rowInBrief = ({ cells }: BadRow): string => clipped(cells.filter(Boolean).join(" · "), LONGEST_CONTEXT);

/** With no cell to mark, the user must look for it among them all. */
function showsAllCells({ report }: Context, { code, position }: Problem): boolean {
  return position === undefined && !code.endsWith("-row") && report.input.names.length <= MOST_OPEN_CELLS;
}

/** The ways to change one row that are folded away. */
function rowFolds(context: Context, id: string, row: BadRow, marked: number | undefined, startsOpen: boolean): View[] {
  const { own, cells, otherJoins = [] } = row;
  const { now, report } = context;
  const { names } = report.input;
  const positions = [...(cells.length > names.length ? cells : names).keys()].filter((position) => position !== marked);
  const boxes = (): View[] => [fields(...positions.map((position) => editField(editOf(context, own, cells, position), false)))];
  return [
    otherJoins.length > 0 &&
      fold(now, `${id} joins`, "Other ways to join its cells", () => [actions(...remedyButtons(context, own, otherJoins))]),
    positions.length > 0 && fold(now, id, marked === undefined ? "Change its cells" : "Change other cells", boxes, startsOpen),
  ];
}

function oneByOne(context: Context, id: string, problem: Problem): View {
  const { samples, rows, position } = problem;
  const isOpen = showsAllCells(context, problem);
  const single = (row: BadRow, index: number): View =>
    h(
      "li",
      {},
      soft(`Line ${row.line}: ${rowInBrief(row)}`),
      position !== undefined && editField(editOf(context, row.own, row.cells, position), true),
      actions(...remedyButtons(context, row.own, [...row.remedies, LEAVE])),
      ...rowFolds(context, `${id} ${row.line}`, row, position, isOpen && index < FIRST_OPEN_ROWS),
    );
  const content = (): View[] => [
    h("ul", { className: "items inner" }, ...samples.map(single)),
    samples.length < rows.lines.length && soft(`These are the first ${samples.length}. More come as you correct them.`),
  ];
  return fold(context.now, id, "Correct them one by one", content, isOpen);
}

/** What a shared join would make of each row. */
function joinedValues({ now }: Context, id: string, { joined, rows }: Problem): View[] {
  if (joined.length < 2) return [];
  const first = joined.slice(0, FIRST_JOINED).map((value, index) => `${quoted(value)} in line ${rows.lines[index]}`);
  const all = (): View[] => {
    const value = joined.map((some, index) => `Line ${rows.lines[index]}: ${some}`).join("\n");
    return [field("The joined values", h("textarea", { value, readOnly: true, rows: FIRST_JOINED }))];
  };
  return [
    h("p", {}, `Joining gives ${first.join(", ")}.`),
    joined.length > FIRST_JOINED && fold(now, `${id} joined`, `Show all ${count(joined.length, "joined value")}`, all),
  ];
}

/** Where the unknown value is a part of the cell, as one size among several is, the rest of the cell stays. */
function knownValues({ from, text, type }: Edit, allowed: readonly string[], unknown: string | undefined): View {
  const around = unknown ? from.split(unknown) : [];
  const cellWith = (known: string): string => (around.length === 2 ? around.join(known) : known);
  const onchange = (event: Event): void => type(typedIn(event) === "" ? from : cellWith(typedIn(event)));
  const value = allowed.find((known) => cellWith(known) === text) ?? "";
  const options = allowed.filter(Boolean).map((known) => option(known, known));
  return field("Or take a known value", h("select", { value, onchange }, option("", "Choose one"), ...options));
}

function problemView(context: Context, id: string, problem: Problem, example: string | undefined): View {
  const { text, rows, samples, position, allowed, offers } = problem;
  const first = samples[0]!;
  const { length } = rows.lines;
  const edit = position === undefined ? undefined : editOf(context, rows, first.cells, position);
  // The rows have only their likeliest remedy in common.
  const remedies = length === 1 ? first.remedies : first.remedies.slice(0, 1);
  return h(
    "li",
    {},
    h("h4", {}, length === 1 ? `Line ${first.line}: ` : `${count(length, "row")}: `, h("span", { className: "reason" }, text)),
    soft(length === 1 ? rowInBrief(first) : `${linesOf(rows)}. The first is: ${rowInBrief(first)}`),
    // A value may be good in one row and bad in another.
    example !== undefined && example.trim() !== edit?.from.trim() && h("p", {}, `For example, a good row has ${quoted(example)}.`),
    edit &&
      fields(
        editField(
          edit,
          true,
          length === 1 ? edit.name : `${edit.name}, in ${length === 2 ? "both rows" : `all ${count(length, "row")}`}`,
        ),
        allowed && knownValues(edit, allowed, problem.value),
      ),
    ...joinedValues(context, id, problem),
    actions(...remedyButtons(context, rows, [...remedies, LEAVE]), ...offerButtons(offers)),
    ...(length === 1 ? rowFolds(context, id, first, position, showsAllCells(context, problem)) : [oneByOne(context, id, problem)]),
  );
}

function causeView(context: Context, { code, position, count: rows, problems, example }: Cause, index: number): View {
  const id = `cause ${index}`;
  const shown = context.now.opened.has(id) ? problems : problems.slice(0, FIRST_PROBLEMS);
  const unlisted = problems.reduce((rest, problem) => rest - problem.rows.lines.length, rows);
  const column = position === undefined ? "" : ` in ${columnName(context.report.input.names[position], position)}`;
  return h(
    "div",
    { className: "cause" },
    h("h3", {}, `${TITLES[code] ?? "Values that cannot be converted"}${column}: ${count(rows, "row")}`),
    h("ul", { className: "items" }, ...shown.map((problem, place) => problemView(context, `${id} ${place}`, problem, example))),
    shown.length < problems.length
      ? actions(button(`Show ${problems.length - shown.length} more`, () => setOpen(id, true), "small"))
      : unlisted > 0 && soft(`There is no room here for ${count(unlisted, "more row")}. More come as you correct these.`),
  );
}

export function problemsView(now: State, report: Report): View {
  const { causes, outcome } = report;
  const followers = outcome.kind === "done" ? outcome.followers : 0;
  if (causes.length === 0) return undefined;
  return form(
    "Rows that need correcting",
    mapAgain,
    heading("Rows that need correcting"),
    soft("Correct the marked cells, or leave a row out if it does not belong in the result."),
    ...causes.map((cause, index) => causeView({ now, report }, cause, index)),
    followers > 0 && h("p", {}, `${count(followers, "more row")} will come back with these, as they belong together.`),
    submitButton("Use my corrections"),
  );
}
