// Which input columns a mapping reads, as far as that is known before any header is seen.

import { stepsFor } from "../../runtime/bind/layout.js";
import { findDemand, type Needy } from "../../runtime/bind/needs.js";
import { type Need, VIRTUAL_GROUP } from "../../runtime/contracts/columns.js";
import type { ColumnsRead, Plan, PlannedStep } from "../language/plan.js";
import { outputGroups } from "./groups.js";

function columnsRead(program: Needy, groups: readonly string[]): ColumnsRead {
  const { needs } = findDemand(program, groups, () => []);
  const required = new Set(needs.flatMap(({ column, missing }) => (missing ? [] : column)));
  const all = new Set([
    ...needs.flatMap(({ column, missing }) => (missing === "builtin" ? [] : column)),
    ...stepsFor(program.steps, [...groups, VIRTUAL_GROUP]).flatMap((step) => (step.kind === "copy" ? (step.include ?? []) : [])),
  ]);
  return { required: [...required], optional: [...all].filter((name) => !required.has(name)) };
}

/** The input columns that copies and removals name. */
function listedNames(steps: readonly PlannedStep[]): string[] {
  const written = new Set(steps.map((step) => step.kind === "column" && step.name));
  return steps.flatMap((step) => {
    if (step.kind === "copy") return [...(step.include ?? []), ...(step.exclude ?? [])];
    return step.kind === "remove" ? step.names.filter((name) => !written.has(name)) : [];
  });
}

export function planColumnsRead(
  steps: readonly PlannedStep[],
  needs: readonly Need[],
): Pick<Plan, "inputNames" | "inputColumns" | "groupColumns"> {
  const groups = outputGroups(steps);
  const inputColumns = columnsRead({ steps, needs }, groups);
  return {
    inputNames: [...new Set([...listedNames(steps), ...inputColumns.required, ...inputColumns.optional])],
    inputColumns,
    groupColumns: groups.map((group) => columnsRead({ steps, needs }, [group])),
  };
}
