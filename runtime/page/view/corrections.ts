// The list of what the user has corrected, where each entry can be changed or undone.

import type { Correction } from "../messages.js";
import { mapAgain, revise } from "./actions.js";
import { h, type View } from "./dom.js";
import {
  button,
  cellBox,
  columnName,
  count,
  field,
  form,
  heading,
  joinsInWords,
  linesOf,
  quoted,
  soft,
  submitButton,
} from "./parts.js";
import { isStale, type State, workOf } from "./state.js";

function describe({ change, rows }: Correction): string {
  if (change.kind === "leave") return "Left out on purpose";
  if (change.kind === "accept") return "Accepted as it is";
  if (change.kind === "drop") return "Empty extra cells are dropped";
  if (change.kind === "join")
    return `Cells are joined into ${joinsInWords(change.joins)}${rows.lines.length > 1 ? ", and likewise in the other rows" : ""}`;
  const column = columnName(change.header, change.position);
  return `${change.from === "" ? "An empty cell" : quoted(change.from)} in ${column} becomes`;
}

/** Nothing if it has found all its rows, or has not been tried yet. */
function misfitOf({ run }: State, correction: Correction): string | undefined {
  if (run.kind !== "finished" || run.report.outcome.kind === "failed" || !run.task.corrections.includes(correction))
    return undefined;
  const lacking = correction.rows.lines.length - (run.report.uses.get(correction.id) ?? 0);
  return lacking > 0 ? `Not used in ${count(lacking, "row")}, where this file or sheet has something else.` : undefined;
}

function correctionView(now: State, correction: Correction): View {
  const { id, rows, change, isUndone } = correction;
  const toggle = (): void => {
    revise(id, { ...correction, isUndone: !isUndone });
    mapAgain();
  };
  const text = describe(correction);
  let what = h("p", {}, change.kind === "set" ? `${text} ${quoted(change.to)}` : text);
  if (change.kind === "set" && !isUndone) {
    const edit = (to: string): void => revise(id, { ...correction, change: { ...change, to } });
    what = field(text, cellBox(change.from, change.to, false, edit));
  }
  const status = isUndone ? "Undone." : misfitOf(now, correction);
  return h(
    "li",
    { className: isUndone ? "correction undone" : "correction" },
    h("div", {}, what, soft(`${linesOf(rows)}. `, status && h("strong", {}, status))),
    button(isUndone ? "Redo" : "Undo", toggle, "small"),
  );
}

export function correctionsView(now: State): View {
  const { corrections } = workOf(now);
  if (corrections.length === 0) return undefined;
  return form(
    "Your corrections",
    mapAgain,
    heading("Your corrections"),
    h("ul", { className: "items" }, ...corrections.map((correction) => correctionView(now, correction))),
    now.run.kind === "finished" && isStale(now, now.run) && submitButton("Use my corrections"),
  );
}
