import type { Header } from "../contracts/rows.js";
import { SAVE_MARKUP_AS_TABLE } from "../faults/catalogue/columns.js";
import { readWithoutHeader } from "../faults/catalogue/layout.js";
import { type Advice, ANY_VALUE } from "../faults/fault.js";

/** For a file in which none of the mapping's columns is found. */
export function rereadingsOf(
  { names, line, lastLine, dialect, sheet, sheets = [], isRejectsFile }: Header,
  column: string,
): Advice[] {
  if ((dialect ?? sheet ?? lastLine) === undefined || isRejectsFile) return [];
  if (/^<(\?xml|!doctype|html|table)\b/i.test(names[0] ?? "")) return [SAVE_MARKUP_AS_TABLE];
  if (lastLine === undefined) return [{ set: { "input.columns": ANY_VALUE }, purpose: "to name the columns in their order" }];
  // What stands between the name and its neighbour, where both were read as one.
  const joined = names
    .find((name) => name.includes(column))
    ?.replaceAll('"', "")
    .split(column);
  const delimiter = joined && (/^[^\p{L}\p{N}]+/u.exec(joined[1]!) ?? /[^\p{L}\p{N}]+$/u.exec(joined[0]!))?.[0];
  const splitting: Advice = { set: { "input.delimiter": delimiter ?? ANY_VALUE }, purpose: "if the names are split wrongly" };
  const lower: Advice = { set: { "input.skipLines": ANY_VALUE }, purpose: "if the header is on another line" };
  const otherSheet: Advice = { set: { "input.sheet": ANY_VALUE }, purpose: "if the table is on another sheet" };
  return [
    ...(dialect && names.length === 1 ? [splitting] : []),
    ...(sheets.length > 1 ? [otherSheet] : []),
    readWithoutHeader(line - 1, ANY_VALUE),
    lower,
  ];
}
