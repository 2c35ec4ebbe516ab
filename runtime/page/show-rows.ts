import { byId, element, type TableRow, table } from "./dom.js";
import type { Excerpt, Report, Result } from "./messages.js";

/** Two lists in which the rows at one position belong together. */
function paired(input: Excerpt, output: Excerpt, { counts, rejected }: Result): [TableRow[], TableRow[]] {
  const lastKnown = output.rows.length < counts.written ? output.rows.at(-1)!.line : Number.POSITIVE_INFINITY;
  const [before, after]: [TableRow[], TableRow[]] = [[], []];
  for (const { line, cells } of input.rows.filter((row) => row.line <= lastKnown)) {
    const made = output.rows.filter((row) => row.line === line);
    const isRejected = rejected.some((row) => row.line === line);
    const leftOut = { line, isRejected, cells: isRejected ? "Left out: it needs correcting" : "Left out on purpose" };
    before.push({ line, cells, isRejected }, ...made.slice(1).map(() => ({ line, cells: "The same row" })));
    after.push(...(made.length > 0 ? made : [leftOut]));
  }
  return [before, after];
}

function view(title: string, { names }: Excerpt, rows: readonly TableRow[]): HTMLElement {
  const heading = element("h2", {}, `${title} `, element("span", { className: "soft" }, "first rows"));
  return element("div", { className: "card" }, heading, table(`${title}, first rows`, names, rows));
}

export function showRows({ outcome, input }: Report): void {
  if (outcome.kind === "failed") {
    byId("rows").replaceChildren(...(input.names.length > 0 ? [view("Your file", input, input.rows)] : []));
    return;
  }
  const views = outcome.outputs.flatMap((output, position) => {
    const [before, after] = outcome.followsInput ? paired(input, output, outcome) : [input.rows, output.rows];
    if (position === 0) return [view("Your file", input, before), view("The result", output, after)];
    const further = view(`Also made: ${output.group}`, output, after);
    further.classList.add("whole-width");
    return further;
  });
  byId("rows").replaceChildren(...views);
}
