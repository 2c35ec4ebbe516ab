// The verdict, with the counts behind it and the files to save.

import { namesOf } from "../../base/names.js";
import { showList } from "../../base/show.js";
import type { Progress } from "../../public-types.js";
import type { Failure, Report, Result, SavedFile } from "../messages.js";
import { cancel, mapAgain, readAs, saveWorkbook } from "./actions.js";
import { missingIn } from "./columns.js";
import { h, type View } from "./dom.js";
import { actions, button, count, field, offerButtons, option, rowsAre, soft, typedIn } from "./parts.js";
import { about, type Finished, inForce, isStale, lackingSettings, type State } from "./state.js";

interface Verdict {
  readonly mood: "good" | "partial" | "bad" | "busy";
  readonly title: string;
  readonly facts?: readonly (string | false | undefined)[];
  readonly controls?: readonly View[];
}

/** The counts do not tell a row that went into a total from one that was dropped. */
function unwrittenRows({ counts: { written, filtered } }: Result): string {
  const { merges, filtering } = about;
  if (!merges) return [`${rowsAre(filtered)} left out on purpose.`, ...filtering].join(" ");
  const merged = "Rows that belong together are made into one";
  if (filtering.length > 0) return [`${merged}.`, ...filtering].join(" ");
  return `${merged}: ${count(written + filtered, "row")} went into ${written.toLocaleString("en")}.`;
}

function factsOf({ task, report }: Finished, result: Result): Verdict["facts"] {
  const { read, written, rejected, filtered, skipped } = result.counts;
  const corrections = inForce(task.corrections);
  const unused = corrections.filter(({ id, rows }) => (report.uses.get(id) ?? 0) < rows.lines.length).length;
  return [
    result.isPart &&
      "This file has only rows that needed correcting, so the result is only a part. For all of it, correct the original file.",
    written > 0 && `${rowsAre(written)} ready to save.`,
    read === 0 && "The file has column names, but no rows.",
    rejected > 0 && `${rowsAre(rejected)} left out because of a problem. You can correct ${rejected === 1 ? "it" : "them"} below.`,
    filtered > 0 && unwrittenRows(result),
    result.leftOut > 0 && `You have left out ${count(result.leftOut, "row")} on purpose.`,
    skipped > 0 && `${rowsAre(skipped)} skipped as empty, or as no part of the table.`,
    report.uses.size > 0 &&
      `${count(report.uses.size, "correction")} of yours ${report.uses.size === 1 ? "is" : "are"} in use. Your own file stays as it is.`,
    unused > 0 && `${count(unused, "correction")} of yours ${unused === 1 ? "does" : "do"} not fit these rows. See the list below.`,
  ];
}

function saveButtons(run: Finished, { outputs, rejectsFile, counts }: Result): View[] {
  const link = (label: string, { name, blob }: SavedFile, className = ""): View =>
    h("a", { className: `button ${className}`, href: run.urls.get(blob)!, download: name }, label);
  const made = counts.written > 0 ? outputs : [];
  const asWorkbook = made.map(({ group, file }, index) => {
    const label = index === 0 ? "Save as an Excel workbook" : `Excel workbook of ${group}`;
    return !file.name.endsWith(".xlsx") && button(label, () => saveWorkbook(run, group));
  });
  return [
    ...made.map(({ group, file }, index) => (index === 0 ? link("Save the result", file, "main") : link(`Save ${group}`, file))),
    counts.rejected > 0 && link("Save the rows that need correcting", rejectsFile),
    ...asWorkbook,
  ];
}

function judge({ warnings, isEncodingGuessed }: Report, { counts, isPart }: Result): Verdict {
  if (counts.written === 0) return { mood: "bad", title: "Nothing usable came out" };
  if (isPart) return { mood: "partial", title: "Done, but this is only a part" };
  if (counts.rejected > 0) return { mood: "partial", title: `Done, but ${rowsAre(counts.rejected)} left out` };
  if (isEncodingGuessed) return { mood: "partial", title: "Done, but please check the letters" };
  return warnings.length > 0 ? { mood: "partial", title: "Done, but please check this" } : { mood: "good", title: "All done" };
}

function resultVerdict(now: State, run: Finished, result: Result): Verdict {
  const facts = [...factsOf(run, result)!, now.saving];
  // What could be saved now would lack what has been typed.
  const controls = isStale(now, run) ? [button("Use my corrections", () => mapAgain(), "main")] : saveButtons(run, result);
  return { ...judge(run.report, result), facts, controls };
}

function failureVerdict(report: Report, { text, offers, isLate }: Failure): Verdict {
  const missing = namesOf(missingIn(report));
  const title = "This file cannot be used as it is";
  if (isLate) {
    const merged = about.merges && "The value may be made of several rows that belong together. Only the first is shown below.";
    return { mood: "bad", title, facts: [text, merged, "There is no result until each such row is corrected or left out below."] };
  }
  if (missing.length === 0) return { mood: "bad", title, facts: [text], controls: offerButtons(offers) };
  const unclear = `It is not clear which of its columns ${missing.length === 1 ? "is" : "are"} ${showList(missing)}.`;
  return { mood: "bad", title, facts: [`${unclear} Choose below, or check that this is the right file.`] };
}

function progressOf(progress: Progress | undefined): View[] {
  const value = progress ? progress.bytes / (progress.totalBytes || 1) : 0;
  const rejected = progress?.rejected ? `, ${progress.rejected.toLocaleString("en")} with a problem` : "";
  return [
    h("progress", { id: "bar", value, ariaLabel: "Progress" }),
    h("span", { className: "soft" }, progress && `${Math.floor(100 * value)}%, ${count(progress.read, "row")}${rejected}`),
    button("Cancel", cancel),
  ];
}

function verdictOf(now: State): Verdict {
  const { run } = now;
  switch (run.kind) {
    case "waiting":
      return { mood: "busy", title: "Fill in the settings above", facts: [`Still needed: ${lackingSettings(now).join(", ")}.`] };
    case "running":
      return { mood: "busy", title: "Working…", controls: progressOf(run.progress) };
    case "cancelled":
      return { mood: "busy", title: "Cancelled", controls: [button("Start again", () => mapAgain(), "main")] };
    case "mishap":
      return { mood: "bad", title: run.title, facts: [run.text] };
    case "finished": {
      const { outcome } = run.report;
      return outcome.kind === "done" ? resultVerdict(now, run, outcome) : failureVerdict(run.report, outcome);
    }
  }
}

/** What was right for one sheet, such as its header's line, is not right for the next. */
function sheetField({ sheet = "", sheets }: Report): View {
  const onchange = (event: Event): void => readAs({ sheet: typedIn(event) }, {});
  const options = sheets.map((name) => option(name, name));
  return (
    sheets.length > 1 && field(`Sheet (the workbook has ${sheets.length})`, h("select", { value: sheet, onchange }, ...options))
  );
}

export function outcomeView(now: State, file: File): View {
  const { mood, title, facts = [], controls = [] } = verdictOf(now);
  const report = now.run.kind === "finished" ? now.run.report : undefined;
  const warnings = report?.warnings.map(({ text, offers }) => h("li", {}, text, actions(...offerButtons(offers)))) ?? [];
  return h(
    "section",
    { id: "outcome", className: `card ${mood}`, ariaLabel: "Outcome" },
    soft(file.name, now.wasGivenSeveral && " (only the first of your files)"),
    h("h2", { id: "verdict", tabIndex: -1 }, title),
    h("div", { id: "facts", role: "status" }, ...facts.map((fact) => fact && h("p", {}, fact))),
    warnings.length > 0 && h("ul", { className: "remarks" }, ...warnings),
    now.report && sheetField(now.report),
    actions(...controls),
  );
}
