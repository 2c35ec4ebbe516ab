import { namesOf } from "../base/names.js";
import { showList } from "../base/show.js";
import { byId, countRows, type Decide, element, offerButtons } from "./dom.js";
import type { Failure, Report, Result, SavedFile } from "./messages.js";

type Mood = "good" | "partial" | "bad" | "busy";

export function showVerdict(mood: Mood, verdict: string, ...sentences: (string | false)[]): void {
  for (const link of byId("files").querySelectorAll("a")) URL.revokeObjectURL(link.href);
  byId("outcome").className = `card ${mood}`;
  byId("verdict").textContent = verdict;
  byId("facts").replaceChildren(...sentences.flatMap((sentence) => (sentence ? element("p", {}, sentence) : [])));
  for (const id of ["files", "warnings"]) byId(id).replaceChildren();
}

const rowsAre = (rows: number): string => `${countRows(rows)} ${rows === 1 ? "is" : "are"}`;

function showResult({ counts, files, rejectsFile }: Result, hasWarnings: boolean): void {
  const { read, written, rejected, filtered, skipped } = counts;
  const facts = [
    written > 0 && `${rowsAre(written)} ready to save.`,
    read === 0 && "The file has column names, but no rows.",
    rejected > 0 && `${rowsAre(rejected)} left out because of a problem. You can correct ${rejected === 1 ? "it" : "them"} below.`,
    filtered > 0 && `${rowsAre(filtered)} left out on purpose. ${byId("filtering").textContent}`,
    skipped > 0 && `${rowsAre(skipped)} skipped as empty, or as no part of the table.`,
  ];
  if (written === 0) showVerdict("bad", "Nothing usable came out", ...facts);
  else if (rejected > 0) showVerdict("partial", `Done, but ${rowsAre(rejected)} left out`, ...facts);
  else if (hasWarnings) showVerdict("partial", "Done, but please check this", ...facts);
  else showVerdict("good", "All done", ...facts);

  const link = ({ label, name, blob }: SavedFile): HTMLElement =>
    element("a", { className: "button", href: URL.createObjectURL(blob), download: name }, label);
  const links = [...(written > 0 ? files : []), ...(rejected > 0 ? [rejectsFile] : [])].map(link);
  if (written > 0) links[0]!.classList.add("main");
  byId("files").replaceChildren(...links);
}

function showFailure({ remark, lacking }: Failure, decide: Decide): void {
  const names = showList(namesOf(lacking));
  const missing = `It is not clear which of its columns ${lacking.length === 1 ? "is" : "are"} ${names}. Choose below, or check that this is the right file.`;
  showVerdict("bad", "This file cannot be used as it is", lacking.length > 0 ? missing : remark.text);
  if (lacking.length === 0) byId("facts").append(offerButtons(remark.offers, decide));
}

export function showOutcome({ outcome, warnings }: Report, decide: Decide): void {
  if (outcome.kind === "done") showResult(outcome, warnings.length > 0);
  else showFailure(outcome, decide);
  byId("warnings").replaceChildren(...warnings.map(({ text, offers }) => element("li", {}, text, offerButtons(offers, decide))));
}
