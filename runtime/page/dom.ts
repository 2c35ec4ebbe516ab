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

/** A table in a region that the keyboard can scroll. */
export function table(label: string, names: readonly string[], rows: readonly (readonly string[])[]): HTMLElement {
  const shown = (cells: readonly string[]): string[] => {
    const texts = cells
      .slice(0, MOST_COLUMNS)
      .map((cell) => (cell.length > LONGEST_CELL ? `${cell.slice(0, LONGEST_CELL)}…` : cell));
    return cells.length > MOST_COLUMNS ? [...texts, "…"] : texts;
  };
  const head = element("tr", {}, ...shown(names).map((name) => element("th", { scope: "col" }, name)));
  const body = rows.map((cells) => element("tr", {}, ...shown(cells).map((cell) => element("td", { title: cell }, cell))));
  const grid = element("table", {}, element("thead", {}, head), element("tbody", {}, ...body));
  return element("div", { className: "scroll", tabIndex: 0, role: "region", ariaLabel: label }, grid);
}
