// The small pieces that several sections are made of.

import { type Join, lastJoins, type Offer, type Rows } from "../messages.js";
import { readAs, setOpen, showVerdict } from "./actions.js";
import { h, type View } from "./dom.js";
import type { State } from "./state.js";

const MOST_LINES = 5;

export const clipped = (text: string, length: number): string => (text.length > length ? `${text.slice(0, length)}…` : text);
export const quoted = (text: string): string => `"${clipped(text, 60)}"`;
export const count = (number: number, noun: string): string => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
export const rowsAre = (rows: number): string => `${count(rows, "row")} ${rows === 1 ? "is" : "are"}`;
export const columnName = (header: string | undefined, position: number): string => header?.trim() || `Column ${position + 1}`;
export const typedIn = ({ target }: Event): string => (target as HTMLInputElement).value;

export function linesOf({ lines }: Rows): string {
  const more = lines.length > MOST_LINES ? ` and ${(lines.length - MOST_LINES).toLocaleString("en")} more` : "";
  return `${lines.length === 1 ? "Line" : "Lines"} ${lines.slice(0, MOST_LINES).join(", ")}${more}`;
}

export const joinsInWords = (joins: readonly Join[]): string =>
  lastJoins(joins)
    .map(({ to, header, position }) => `${quoted(to)} as ${columnName(header, position)}`)
    .join(" and ");

export const soft = (...children: View[]): View => h("p", { className: "soft" }, ...children);
export const actions = (...children: View[]): View => h("div", { className: "actions" }, ...children);
export const fields = (...children: View[]): View => h("div", { className: "fields" }, ...children);
export const field = (label: string, control: View): View => h("label", { className: "field" }, label, control);
export const option = (value: string, text: string): View => h("option", { value }, text);

export function button(label: string, onclick: () => void, className = ""): View {
  return h("button", { type: "button", className: `button ${className}`, onclick }, label);
}

export function offerButtons(offers: readonly Offer[]): View[] {
  return offers.map(({ label, input }) => button(label, () => readAs(input), "small"));
}

export function form(label: string, submit: () => void, ...children: View[]): View {
  const onsubmit = (event: Event): void => {
    event.preventDefault();
    // Whoever sends a form is done with it, except that one setting may follow another.
    if (!(event.target as Element).closest("#settings")) showVerdict();
    submit();
  };
  return h("form", { className: "card", ariaLabel: label, onsubmit }, ...children);
}

export const heading = (title: string): View => h("h2", {}, title);
export const submitButton = (label: string): View => actions(h("button", { type: "submit", className: "button main" }, label));

/** A box for a cell. One with line ends needs an area, as a plain box would drop them. */
export function cellBox(from: string, value: string, isWrong: boolean, change: (text: string) => void): View {
  const oninput = (event: Event): void => change(typedIn(event));
  return h(/[\r\n]/.test(from) ? "textarea" : "input", { value, spellcheck: false, ariaInvalid: String(isWrong), oninput });
}

/** A file may have thousands of columns, so what is folded away is not made. */
export function fold({ opened }: State, id: string, summary: string, content: () => View[], startsOpen = false): View {
  const open = opened.get(id) ?? startsOpen;
  const onclick = (event: Event): void => {
    event.preventDefault();
    setOpen(id, !open);
  };
  return h("details", { open }, h("summary", { onclick }, summary), ...(open ? content() : []));
}
