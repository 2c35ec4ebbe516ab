import { showLatestLists, takeFiles } from "./actions.js";
import { columnsView } from "./columns.js";
import { correctionsView } from "./corrections.js";
import { h, patch, type View } from "./dom.js";
import { excerptsView } from "./excerpts.js";
import { chooserView, settingsView } from "./inputs.js";
import { outcomeView } from "./outcome.js";
import { actions, button } from "./parts.js";
import { problemsView } from "./problems.js";
import { lettersView, readingView } from "./reading.js";
import { change, drawWith, inForce, remember, type State, state } from "./state.js";

function listsView(now: State): View {
  const { report, listed } = now;
  if (!report || !listed) return undefined;
  const isOutdated = report !== listed && JSON.stringify(report.causes) !== JSON.stringify(listed.causes);
  return h(
    "div",
    { id: "lists" },
    columnsView(now, listed),
    isOutdated &&
      actions(h("p", {}, "The problems have changed since this list was made."), button("Show the new list", showLatestLists)),
    problemsView(now, listed),
  );
}

function pageView(now: State): View[] {
  const { report, run } = now;
  return [
    settingsView(now),
    chooserView(now),
    now.file && outcomeView(now, now.file),
    report && lettersView(report),
    listsView(now),
    correctionsView(now),
    report && readingView(now, report),
    run.kind === "finished" && excerptsView(run.report),
  ];
}

drawWith((now) => patch(document.getElementById("page")!, pageView(now)));

addEventListener("pagehide", remember);
addEventListener("beforeunload", (event) => {
  if ([...state.works.values()].some(({ corrections }) => inForce(corrections).length > 0)) event.preventDefault();
});

for (const type of ["dragover", "dragleave", "drop"] as const) {
  addEventListener(type, (event) => {
    // Text may be dragged into a cell's box, and a table's file onto its own field.
    if (!event.dataTransfer?.types.includes("Files") || (event.target as HTMLInputElement).type === "file") return;
    event.preventDefault();
    if (state.isDraggedOver !== (type === "dragover")) change({ isDraggedOver: type === "dragover" });
    if (type === "drop") takeFiles(event.dataTransfer.files);
  });
}
