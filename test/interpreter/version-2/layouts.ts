// The text of an output. A row has `read(node)` and `typeOf(node)`, its `cells`, and its `place`.
import { fail } from "../values.js";
import { inputScope, work } from "./scopes.js";
import { BLANK, holds, toText } from "./values.js";

const ENTITIES = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&apos;",
  "\t": "&#9;",
  "\n": "&#10;",
  "\r": "&#13;",
};
const isForXml = (character) => character in ENTITIES || (character >= " " && !"\ufffe\uffff".includes(character));

const ESCAPES = {
  none: (value) => (/[\r\n]/.test(value) ? fail("unwritable-value") : value),
  json: (value) => JSON.stringify(value).slice(1, -1),
  xml: (value) => [...value].map((one) => (isForXml(one) ? (ENTITIES[one] ?? one) : fail("unwritable-value"))).join(""),
};

const NO_ROW = { read: () => BLANK, typeOf: () => "text" };

function filledIn(layout, part, row, params, written) {
  const scope = inputScope(row, params);
  const put = (all, name) => {
    if (!name) return all[0];
    return name === "written" ? written : ESCAPES[layout.escape ?? "none"](toText(scope.read({ name })));
  };
  return [layout[part] ?? []]
    .flat()
    .filter(({ when }) => !when || holds(work(when, scope)))
    .map((item) => (item.text ?? item).replace(/\{\{|\}\}|\{(\w+)\}/g, put))
    .join("");
}

/** What a row gives for each template. Any row may turn out to be the last, so it must suit the closing ones. */
export function textsOf(layout, row, params) {
  const { rowNumber, rowInGroup } = row.place;
  const part = (name, written = rowNumber) => filledIn(layout, name, row, params, written);
  return {
    row: (rowInGroup === 1 ? part("beforeGroup", rowNumber - 1) : "") + (layout.row ? part("row") : csvLine(row.cells)),
    afterGroup: part("afterGroup"),
    after: part("after"),
  };
}

function csvLine(cells) {
  const quoted = (cell) =>
    /[",\r\n]/.test(cell) || (cell === "" && cells.length === 1) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return `${cells.map(quoted).join(",")}\n`;
}

export function outputText(layout, columns, rows, params) {
  const isLastOfGroup = (at) => (rows[at + 1]?.place.rowInGroup ?? 1) === 1;
  return [
    filledIn(layout, "before", NO_ROW, params, 0),
    layout.row ? "" : csvLine(columns),
    ...rows.map(({ texts }, at) => texts.row + (isLastOfGroup(at) ? texts.afterGroup : "")),
    rows.at(-1)?.texts.after ?? filledIn(layout, "after", NO_ROW, params, 0),
  ].join("");
}
