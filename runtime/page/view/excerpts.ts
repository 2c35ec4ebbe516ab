// The first rows of the file and of each output, side by side.

import type { Excerpt, Report, Result } from "../messages.js";
import { h, type View } from "./dom.js";
import { clipped } from "./parts.js";
import { about } from "./state.js";

const LONGEST_CELL = 300;
const MOST_COLUMNS = 100;

interface TableRow {
  readonly line: number;
  /** Its cells, or why it has none. */
  readonly cells: readonly string[] | string;
  readonly isRejected?: boolean;
}

function whyUnwritten(line: number, { rejectedLines, leftOutLines }: Result): string {
  if (rejectedLines.includes(line)) return "Left out: it needs correcting";
  if (leftOutLines.includes(line) || !about.merges) return "Left out on purpose";
  return about.filtering.length > 0 ? "Part of another row, or not wanted" : "Part of another row";
}

/** Two lists in which the rows at one position belong together. */
function paired(input: Excerpt, output: Excerpt, result: Result): [TableRow[], TableRow[]] {
  const lastKnown = output.rows.length < result.counts.written ? (output.rows.at(-1)?.line ?? 0) : Number.POSITIVE_INFINITY;
  const [before, after]: [TableRow[], TableRow[]] = [[], []];
  for (const { line, cells } of input.rows.filter((row) => row.line <= lastKnown)) {
    const made = output.rows.filter((row) => row.line === line);
    const isRejected = result.rejectedLines.includes(line);
    before.push({ line, cells, isRejected }, ...made.slice(1).map(() => ({ line, cells: "The same row" })));
    after.push(...(made.length > 0 ? made : [{ line, isRejected, cells: whyUnwritten(line, result) }]));
  }
  return [before, after];
}

function shown(cells: readonly string[]): string[] {
  const texts = cells.slice(0, MOST_COLUMNS).map((cell) => clipped(cell, LONGEST_CELL));
  return cells.length > MOST_COLUMNS ? [...texts, "…"] : texts;
}

/** A table in a region that the keyboard can scroll. */
function table(title: string, { names }: Excerpt, rows: readonly TableRow[], className = ""): View {
  const titles = ["Line", ...shown(names)].map((name) => h("th", { scope: "col" }, name.trim() || "(no name)"));
  const body = rows.map(({ line, cells, isRejected }) =>
    h(
      "tr",
      { className: isRejected ? "rejected" : "" },
      h("th", { scope: "row" }, String(line)),
      ...(typeof cells === "string"
        ? [h("td", { className: "gap", colSpan: titles.length - 1 }, cells)]
        : shown(cells).map((cell) => h("td", { title: cell }, cell))),
    ),
  );
  const grid = h("table", {}, h("thead", {}, h("tr", {}, ...titles)), h("tbody", {}, ...body));
  return h(
    "div",
    { className: `card ${className}` },
    h("h2", {}, `${title} `, h("span", { className: "soft" }, "first rows")),
    h("div", { className: "scroll", tabIndex: 0, role: "region", ariaLabel: `${title}, first rows` }, grid),
  );
}

function tablesOf({ outcome, input }: Report): View[] {
  if (outcome.kind === "failed") return [input.names.length > 0 && table("Your file", input, input.rows)];
  return outcome.outputs.flatMap((output, position) => {
    const [before, after] = outcome.followsInput ? paired(input, output, outcome) : [input.rows, output.rows];
    if (position > 0) return [table(`Also made: ${output.group}`, output, after, "whole-width")];
    return [table("Your file", input, before), table("The result", output, after)];
  });
}

export const excerptsView = (report: Report): View => h("div", { id: "rows" }, ...tablesOf(report));
