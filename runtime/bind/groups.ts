import { namesOf } from "../base/names.js";
import { DEFAULT_GROUP, type Group } from "../contracts/columns.js";
import type { Program } from "../contracts/program.js";
import { unknownGroup } from "../faults/catalogue/options.js";
import { failure } from "../faults/error.js";

export function findGroup({ columns: { groups } }: Program, wanted = DEFAULT_GROUP): Group {
  const group = groups.find(({ name }) => name === wanted);
  if (!group) throw failure(unknownGroup(wanted, namesOf(groups)));
  return group;
}
