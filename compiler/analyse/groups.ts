import { VIRTUAL_GROUP } from "../../runtime/contracts/columns.js";

export function outputGroups(steps: readonly { readonly groups: readonly string[] }[]): string[] {
  return [...new Set(steps.flatMap((step) => step.groups))].filter((group) => group !== VIRTUAL_GROUP);
}

/** Whether a step in these groups runs, whichever of the written ones are asked for. */
export function alwaysRuns(groups: readonly string[], written: readonly string[]): boolean {
  return groups.includes(VIRTUAL_GROUP) || written.every((group) => groups.includes(group));
}
