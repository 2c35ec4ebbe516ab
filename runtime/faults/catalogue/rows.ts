// What can go wrong between one row and the others.

import { showList } from "../../base/show.js";
import { Fault, type Place } from "../fault.js";

/** `ties` are the parts of the mapping that look at other rows. */
export function rowsOutOfPlace(ties: readonly string[]): Fault {
  return new Fault({
    code: "rows-out-of-place",
    cause: `these rejected rows have lost the rows around them, which the mapping needs for ${ties.join(" and ")}`,
    advice: ["Mend them in the input that they came from, and map all of that again."],
  });
}

export function mixedRejects(): Fault {
  return new Fault({
    code: "mixed-rejects",
    cause:
      "these rows were rejected from inputs with different columns, and a column that a row's own input lacks is read as blank",
    advice: ["If the mapping tells a blank from a missing column, mend the inputs themselves, and map them again."],
  });
}

export function keyCameBack(key: readonly string[], first: Place, again: Place): Fault {
  const where = `line ${first.line}${first.input === again.input ? "" : ` of ${first.input}`}`;
  return new Fault({
    code: "repeated-group",
    cause: `the key ${showList(key)} had a row group from ${where}, and line ${again.line} starts another, which is worked out apart`,
    advice: [
      "To make them one, sort the input by that key, or write groupBy, which needs version: 2.",
      "If it is meant, set groupColumn.repeats: allow in the mapping.",
    ],
    place: again,
  });
}

export function headLeftOut(): Fault {
  return new Fault({
    code: "row-left-out",
    cause: "this row is left out, but it starts a group, so any further rows of that group now belong to the one above",
    advice: ["Correct the row instead, or leave those out too."],
  });
}
