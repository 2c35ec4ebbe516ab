import { namesOf } from "../base/names.js";
import { unknownGroup } from "../faults/catalogue/options.js";
import { failure } from "../faults/error.js";
import { DEFAULT_GROUP, type Group } from "./columns.js";
import type { Program } from "./program.js";

export function findGroup({ columns: { groups } }: Program, wanted = DEFAULT_GROUP): Group {
  const group = groups.find(({ name }) => name === wanted);
  if (!group) throw failure(unknownGroup(wanted, namesOf(groups)));
  return group;
}
