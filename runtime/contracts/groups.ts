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

/** Whether pieces of an input can be mapped apart, for these groups. A later stage or a layout must see all rows in order. */
export function canBeCut(program: Program, groups: readonly (string | undefined)[]): boolean {
  const isPlain = (name = DEFAULT_GROUP): boolean => !program.later?.chains.has(name) && !findGroup(program, name).layout;
  return program.rows.cutting !== "nowhere" && groups.every((name) => isPlain(name));
}
