// How the file is read: its letters, its header's line and its delimiter.

import type { Preview, Report } from "../messages.js";
import { readAs, setOpen } from "./actions.js";
import { h, type View } from "./dom.js";
import { actions, button, field, fold, heading, option, typedIn } from "./parts.js";
import { type State, workOf } from "./state.js";

const DELIMITERS = { "": "Find out for me", ",": "A comma", ";": "A semicolon", tab: "A tab", "|": "A bar" };

function choices(question: string, previews: readonly Preview[]): View {
  const choice = ({ label, sample, input, isInUse }: Preview): View =>
    h(
      "button",
      { type: "button", className: "choice", ariaPressed: String(isInUse), onclick: () => readAs(input) },
      h("span", { className: "sample" }, sample),
      h("span", { className: "soft" }, isInUse ? `${label}, in use` : label),
    );
  const list = h("div", { className: "choices" }, ...previews.map(choice));
  return previews.some(({ isInUse }) => !isInUse) && h("fieldset", {}, h("legend", {}, question), list);
}

const asksForLetters = ({ isEncodingGuessed, outcome, encodings }: Report): boolean =>
  encodings.length > 0 && (isEncodingGuessed || (outcome.kind === "failed" && outcome.code === "bad-encoding"));

export function lettersView(report: Report): View {
  if (!asksForLetters(report)) return undefined;
  const inUse = report.isEncodingGuessed ? report.encodings.find(({ isInUse }) => isInUse) : undefined;
  return h(
    "section",
    { className: "card", ariaLabel: "Letters" },
    heading("Are these words spelt right?"),
    h("p", {}, "The file does not say which alphabet it is in, so its special letters are a guess."),
    inUse && h("p", { className: "words" }, inUse.sample),
    inUse && actions(button("Yes, they are right", () => readAs(inUse.input), "main")),
    choices(
      inUse ? "If not, which of these reads right?" : "Which of these reads right?",
      report.encodings.filter((preview) => preview !== inUse),
    ),
  );
}

export function readingView(now: State, report: Report): View {
  const { reading } = workOf(now);
  // A sheet that cannot be read has no list of sheets to go back by.
  const { sheet } = report;
  const chosen = { ...reading, sheet: sheet === undefined ? reading.sheet : undefined };
  const { warnings, outcome, notes } = report;
  const onchange = (event: Event): void => {
    readAs({ delimiter: typedIn(event) || undefined });
    // It may have been open only for a doubt that this choice ends.
    setOpen("reading", true);
  };
  const delimiters = Object.entries(DELIMITERS).map(([value, text]) => option(value, text));
  const content = (): View[] => [
    !asksForLetters(report) && choices("Which of these reads right?", report.encodings),
    choices("Which line has the column names?", report.headerLines),
    sheet === undefined &&
      field("What stands between the cells?", h("select", { value: reading.delimiter ?? "", onchange }, ...delimiters)),
    notes.length > 0 && h("ul", { className: "remarks soft" }, ...notes.map((note) => h("li", {}, note))),
  ];
  const title = "Wrong letters or wrong column names?";
  const codes = [...warnings, ...(outcome.kind === "failed" ? [outcome] : [])].map(({ code }) => code);
  const isInDoubt = codes.includes("doubtful-header") || codes.includes("unknown-column");
  const hasChosen = Object.values(chosen).some((value) => value !== undefined);
  return h(
    "section",
    { className: "card", ariaLabel: "How the file is read" },
    fold(now, "reading", title, content, isInDoubt),
    hasChosen && actions(button("Undo my choices on how to read the file", () => readAs({ sheet }, {}))),
  );
}
