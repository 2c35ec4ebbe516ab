import { button, byId, clipped, countRows, type Decide, element, offerButtons } from "./dom.js";
import type { RejectedRow, Report } from "./messages.js";

const LONGEST_CONTEXT = 200;

type Mends = Map<number, Map<number, string>>;

function cellField({ line, cells, marked }: RejectedRow, position: number, names: readonly string[], mends: Mends): HTMLElement {
  const value = cells[position] ?? "";
  const isMarked = marked.includes(position);
  // An input would drop the line ends.
  const box = element(/[\r\n]/.test(value) ? "textarea" : "input", { value, spellcheck: false, ariaInvalid: String(isMarked) });
  box.oninput = () => mends.set(line, (mends.get(line) ?? new Map()).set(position, box.value));
  const name = position < names.length ? names[position]!.trim() || `Column ${position + 1}` : "Extra cell (must be empty)";
  return element("label", { className: isMarked ? "field marked" : "field" }, name, box);
}

function rejectedCard(row: RejectedRow, names: readonly string[], mends: Mends, decide: Decide): HTMLElement {
  const { line, text, cells, marked, offers } = row;
  const fields = (positions: readonly number[]): HTMLElement =>
    element("div", { className: "fields" }, ...positions.map((position) => cellField(row, position, names, mends)));
  const rest = [...(cells.length > names.length ? cells : names).keys()].filter((position) => !marked.includes(position));
  const others = element("details", {}, element("summary", {}, marked.length > 0 ? "Change other cells" : "Change its cells"));
  // A file may have thousands of columns, so their boxes are made only when they are asked for.
  others.addEventListener("toggle", () => others.append(fields(rest)), { once: true });
  return element(
    "li",
    {},
    element("h3", {}, `Line ${line}: `, element("span", { className: "reason" }, text)),
    element("p", { className: "soft" }, clipped(cells.filter(Boolean).join(" · "), LONGEST_CONTEXT)),
    fields(marked),
    offerButtons(offers, decide),
    ...(rest.length > 0 ? [others] : []),
  );
}

/** Returns the corrections, which fill as they are typed. */
export function showRejected({ outcome, input }: Report, decide: Decide): Mends {
  const { rejected } = outcome;
  const total = outcome.kind === "done" ? outcome.counts.rejected : rejected.length;
  const mends: Mends = new Map();
  byId("rejects").hidden = total === 0;
  byId("more-rejects").textContent =
    total > rejected.length ? `These are the first ${rejected.length} of ${countRows(total)}.` : "";
  byId("rejected-rows").replaceChildren(...rejected.map((row) => rejectedCard(row, input.names, mends, decide)));
  byId("rejects").onsubmit = (event) => {
    event.preventDefault();
    decide({});
  };
  // What could be saved now would lack the corrections.
  byId("rejects").oninput = () => byId("files").replaceChildren(button("Use my corrections", () => decide({})));
  return mends;
}
