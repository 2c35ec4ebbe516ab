import type { CellType } from "../contracts/output.js";
import { inexactNumber } from "../faults/catalogue/cells.js";
import { byteLength } from "../memory/heap.js";
import { toText } from "../memory/text.js";

/** A double holds any decimal this short. */
const SURE_DIGITS = 15;

const significantDigits = (text: string): string => text.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "");

export const BOOLEAN_CELLS: CellType = {
  isPlainLiteral: true,
  literal: (text) => (text.trim() ? text : "null"),
  parse: (text) => (text.trim() ? text === "true" : null),
  check() {},
};

/** `point` is the decimal point that the column is written with. */
export function numberCells(point: string): CellType {
  const parse = (text: string): number | null => (text.trim() ? Number(text.replace(point, ".")) : null);
  return {
    isPlainLiteral: point === "." || point === ",",
    literal: (text) => (text.trim() ? text.replace(point, ".") : "null"),
    parse,
    check(heap, cell, column) {
      if (byteLength(heap, cell) <= SURE_DIGITS) return;
      const text = toText(heap, cell);
      const number = parse(text) ?? 0;
      const isExact = Number.isFinite(number) && significantDigits(number.toExponential()) === significantDigits(text);
      if (!isExact) throw inexactNumber(text).at({ column });
    },
  };
}
