import type { InputOptions } from "../public-types.js";
import { byId, clipped, type Decide, element } from "./dom.js";
import type { Excerpt, Preview, Report } from "./messages.js";

// The questions that the page asks about a file: which column is which, where its header is, and how its letters read.

const EXAMPLES = 3;
const LONGEST_EXAMPLE = 24;

function columnOption({ names, rows }: Excerpt, position: number): HTMLOptionElement {
  const values = new Set(rows.map(({ cells }) => clipped(cells[position]!.trim(), LONGEST_EXAMPLE)).filter(Boolean));
  const name = clipped(names[position]!.trim(), 2 * LONGEST_EXAMPLE) || `Column ${position + 1}`;
  const examples = [...values].slice(0, EXAMPLES).join(" · ");
  return element("option", { value: String(position) }, examples ? `${name} (${examples})` : name);
}

/** By its name where that is enough, since names also help to find the header. */
function aliasFor(names: readonly string[], position: number): NonNullable<InputOptions["aliases"]>[string] {
  const name = names[position]!;
  return name.trim() !== "" && names.indexOf(name) === names.lastIndexOf(name) ? name : { position: position + 1 };
}

export function showPicker({ outcome, input }: Report, decide: Decide): void {
  const lacking = outcome.kind === "failed" ? outcome.lacking : [];
  const pickers = lacking.map(({ name, guess }) => {
    const options = input.names.map((_, position) => columnOption(input, position));
    const select = element("select", { required: true }, element("option", { value: "" }, "Choose a column"), ...options);
    select.value = String(guess ?? "");
    return { name, select, label: guess === undefined ? name : `${name} (our guess is filled in)` };
  });
  byId("picker").hidden = lacking.length === 0;
  byId("pickers").replaceChildren(...pickers.map(({ label, select }) => element("label", { className: "field" }, label, select)));
  byId("picker").onsubmit = (event) => {
    event.preventDefault();
    const aliases = pickers.map(({ name, select }) => [name, aliasFor(input.names, Number(select.value))]);
    decide({ aliases: Object.fromEntries(aliases) });
  };
}

function showPreviews(id: string, previews: readonly Preview[], decide: Decide): void {
  const choices = previews.map(({ label, sample, input, isInUse }) =>
    element(
      "button",
      { type: "button", className: "choice", ariaPressed: String(isInUse), onclick: () => decide(input) },
      element("span", { className: "sample" }, sample),
      element("span", { className: "soft" }, isInUse ? `${label}, in use` : label),
    ),
  );
  byId(id).hidden = previews.every(({ isInUse }) => isInUse);
  byId(id)
    .querySelector(".choices")!
    .replaceChildren(...choices);
}

/** These stay folded away unless something points to them. */
export function showReading({ outcome, warnings, notes, encodings, headerLines }: Report, decide: Decide): void {
  const codes = [...warnings, ...(outcome.kind === "failed" ? [outcome.remark] : [])].map(({ code }) => code);
  byId<HTMLDetailsElement>("reading").open = codes.some((code) => /-encoding$|^doubtful-header$|^unknown-column$/.test(code));
  byId("notes").replaceChildren(...notes.map((note) => element("li", {}, note)));
  showPreviews("encodings", encodings, decide);
  showPreviews("header-lines", headerLines, decide);
}
