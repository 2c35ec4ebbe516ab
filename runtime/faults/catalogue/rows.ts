// What can go wrong between one row and the others.

import { showList } from "../../base/show.js";
import { Fault, type Place } from "../fault.js";

export function keyCameBack(key: readonly string[], first: Place, again: Place): Fault {
  const where = `line ${first.line}${first.input === again.input ? "" : ` of ${first.input}`}`;
  return new Fault({
    code: "repeated-group",
    cause: `the key ${showList(key)} had a row group from ${where}, and line ${again.line} starts another, which is worked out apart`,
    advice: ["To make them one, sort the input by that key.", "If it is meant, set groupColumn.repeats: allow in the mapping."],
    place: again,
  });
}
