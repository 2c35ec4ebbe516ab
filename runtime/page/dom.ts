import type { InputOptions } from "../public-types.js";
import type { Offer } from "./messages.js";

// Every piece of a user's file reaches the page as a text node, never as markup.

const LONGEST_CELL = 300;
const MOST_COLUMNS = 100;

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(label: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", className: "button", onclick }, label);
}

export function clipped(text: string, length = LONGEST_CELL): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

export function countRows(rows: number): string {
  return `${rows.toLocaleString("en")} row${rows === 1 ? "" : "s"}`;
}

export interface TableRow {
  readonly line: number;
  /** Its cells, or why it has none. */
  readonly cells: readonly string[] | string;
  readonly isRejected?: boolean;
}

/** A table in a region that the keyboard can scroll. */
export function table(label: string, names: readonly string[], rows: readonly TableRow[]): HTMLElement {
  const shown = (cells: readonly string[]): string[] => {
    const texts = cells.slice(0, MOST_COLUMNS).map((cell) => clipped(cell));
    return cells.length > MOST_COLUMNS ? [...texts, "…"] : texts;
  };
  const titles = ["Line", ...shown(names)].map((name) => element("th", { scope: "col" }, name.trim() || "(no name)"));
  const body = rows.map(({ line, cells, isRejected }) =>
    element(
      "tr",
      { className: isRejected ? "rejected" : "" },
      element("th", { scope: "row" }, String(line)),
      ...(typeof cells === "string"
        ? [element("td", { className: "gap", colSpan: titles.length - 1 }, cells)]
        : shown(cells).map((cell) => element("td", { title: cell }, cell))),
    ),
  );
  const grid = element("table", {}, element("thead", {}, element("tr", {}, ...titles)), element("tbody", {}, ...body));
  return element("div", { className: "scroll", tabIndex: 0, role: "region", ariaLabel: label }, grid);
}

/** Maps the file again, with these options on top of the earlier ones, and with the corrections that have been typed. */
export type Decide = (input: InputOptions) => void;

export function offerButtons(offers: readonly Offer[], decide: Decide): HTMLElement {
  return element("div", { className: "actions" }, ...offers.map(({ label, input }) => button(label, () => decide(input))));
}
