import { Fault, show } from "../errors.js";
import { toText } from "../memory/text.js";
import type { CellType } from "../program.js";
import { cellOf } from "./output.js";

/** A double holds any decimal this short. */
const SURE_DIGITS = 15;

const significantDigits = (text: string): string => text.replace(/e.*|\D/g, "").replace(/^0+|0+$/g, "");

export const BOOLEAN_CELLS: CellType = {
  literal: (text) => (text.trim() ? text : "null"),
  parse: (text) => (text.trim() ? text === "true" : null),
};

export function numberCells(point: string): CellType {
  const parse = (text: string): number | null => (text.trim() ? Number(text.replace(point, ".")) : null);
  return {
    point,
    parse,
    literal: (text) => (text.trim() ? text.replace(point, ".") : "null"),
    checker:
      (heap, { name: column, source }) =>
      (record) => {
        const cell = cellOf(heap, record, source);
        if (heap.words[cell + 1]! - heap.words[cell]! <= SURE_DIGITS) return;
        const text = toText(heap, cell);
        const number = parse(text) ?? 0;
        if (Number.isFinite(number) && significantDigits(number.toExponential()) === significantDigits(text)) return;
        throw new Fault(
          "unwritable-value",
          `a JavaScript number cannot hold ${show(text)} exactly; round it with scale, or write text`,
          { column },
          text,
        );
      },
  };
}
