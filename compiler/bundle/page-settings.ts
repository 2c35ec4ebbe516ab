import { type Plan, type PlannedParam, tablesToGive } from "../language/plan.js";
import type { Swap } from "../language/values.js";

export const escapeHtml = (text: string): string =>
  text.replace(/[&<>"\p{Cc}]/gu, (mark) => (mark > " " ? `&#${mark.charCodeAt(0)};` : " "));

/** Unlike `escapeHtml`, it keeps a tab or a line end. */
const attribute = (text: string): string => `"${text.replace(/[&<>"\t\n\r]/g, (mark) => `&#${mark.charCodeAt(0)};`)}"`;

const labelled = (label: string, control: string): string => `<label class="field">${escapeHtml(label)}${control}</label>`;

function paramControl({ name, type, choices, default: fallback }: PlannedParam): string {
  const own = `data-param=${attribute(name)}${fallback === undefined || type !== "string" ? " required" : ""}`;
  const options = choices ?? (type === "boolean" ? ["true", "false"] : undefined);
  if (options) {
    const word = (value: string): string => (type === "boolean" ? (value === "true" ? "Yes" : "No") : value);
    const listed = options.map(
      (value) => `<option value=${attribute(value)}${value === fallback ? " selected" : ""}>${escapeHtml(word(value))}</option>`,
    );
    return `<select ${own}>${fallback === undefined ? '<option value="">Choose one</option>' : ""}${listed.join("")}</select>`;
  }
  const isDay = type === "date" && !fallback?.includes("T");
  const kind = type === "number" ? 'type="number" step="any"' : isDay ? 'type="date"' : 'type="text"';
  return `<input ${kind} ${own} value=${attribute(fallback ?? "")}>`;
}

function tableField({ name, shape }: Swap): string {
  const label = `The table ${name}: a CSV file with the columns ${[shape.keys, shape.value].flat().join(", ")}`;
  return labelled(label, `<input type="file" data-table=${attribute(name)} required>`);
}

/** The fields of the page's form, as HTML. */
export function settingsFields(plan: Plan): string {
  const params = plan.params.map((param) => labelled(param.description ?? param.name, paramControl(param)));
  return [...params, ...tablesToGive(plan).map(tableField)].join("\n");
}
