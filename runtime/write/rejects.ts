import { positionsByName } from "../bind/names.js";
import { settleOutput } from "../options.js";
import type { Rejection } from "../public-types.js";
import { formatCsv } from "./plain-format.js";

/** Formats rejected rows as lines of a file that can be mended and read again. */
export interface RejectsFormat {
  /** Takes up an input with these columns, and returns the header for all inputs so far. */
  use(inputNames: readonly string[]): string;
  row(rejection: Rejection): string;
}

export const rejectsFormat = (): RejectsFormat => {
  const settings = settleOutput();
  const names: string[] = [];
  /** Where each of the current input's columns goes. */
  let places: number[] = [];
  const format = (...cells: (readonly string[])[]): string => `${formatCsv(cells.flat(), settings, true)}\n`;
  return {
    use(inputNames) {
      const free = positionsByName(names);
      places = inputNames.map((name) => free.get(name)?.shift() ?? names.push(name) - 1);
      return format(["_line", "_code", "_error"], names);
    },
    row({ line, code, message, input, cells }) {
      const isInOrder = places.length === names.length && places.every((place, position) => place === position);
      const placed = isInOrder ? [] : names.map(() => "");
      for (const [position, cell] of cells.entries()) placed[places[position] ?? placed.length] = cell;
      // A file name could start the message with a formula's sign.
      return format([`${line}`, code, input && /^[=+\-@\s]/.test(message) ? `'${message}` : message], placed);
    },
  };
};
