import { CsvmapError, type Place, showList, type Warn } from "../errors.js";
import { isOpenCopy, keyOf, type LaidColumn } from "./layout.js";

type Layouts = readonly (readonly LaidColumn[])[];

/** The names that an open copy brings into `these`, and that are not in `those`. */
function copiedOnlyIn(these: Layouts, those: Layouts): string[] {
  const names = these.flatMap((columns, group) => {
    const keys = new Set(those[group]!.map(keyOf));
    return columns.filter((column) => isOpenCopy(column.step) && !keys.has(keyOf(column))).map(({ name }) => name);
  });
  return [...new Set(names)];
}

/** Holds an input's layouts against the first input's, and against what they would be without declared columns. */
export function checkOpenCopies(laid: Layouts, first: Layouts, undeclared: Layouts, place: Place, warn: Warn): void {
  const leftOut = copiedOnlyIn(undeclared, laid);
  if (leftOut.length > 0) warn("column-left-out", `not among the declared columns, so not copied: ${showList(leftOut)}`, place);
  const list = (label: string, names: readonly string[]): string => (names.length > 0 ? `; it ${label} ${showList(names)}` : "");
  const changes = list("lacks", copiedOnlyIn(first, laid)) + list("adds", copiedOnlyIn(laid, first));
  if (changes) throw new CsvmapError("columns-differ", `the columns to copy are not the same as before${changes}`, place);
}
