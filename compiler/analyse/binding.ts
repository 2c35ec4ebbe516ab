// Which input columns a mapping reads, as far as that is known before any header is seen.

import { madeBy, sourcesOf } from "../../runtime/bind/expansion.js";
import { namesWanted, stepsFor } from "../../runtime/bind/layout.js";
import { findDemand, type Needy } from "../../runtime/bind/needs.js";
import { type Expansion, VIRTUAL_GROUP } from "../../runtime/contracts/columns.js";
import type { ColumnsRead, StagePlan } from "../language/plan.js";
import { outputGroups } from "./groups.js";

function columnsRead(program: Needy, groups: readonly string[], expansion: Expansion | undefined): ColumnsRead {
  const { needs } = findDemand(program, groups, () => []);
  const own = (names: readonly string[]): Set<string> =>
    new Set([...sourcesOf(expansion), ...names.filter((name) => !madeBy(expansion).includes(name))]);
  const required = own(needs.flatMap(({ column, missing }) => (missing ? [] : column)));
  const all = own([
    ...needs.flatMap(({ column, missing }) => (missing === "builtin" ? [] : column)),
    ...stepsFor(program.steps, [...groups, VIRTUAL_GROUP]).flatMap((step) => (step.kind === "copy" ? namesWanted(step) : [])),
  ]);
  return { required: [...required], optional: [...all].filter((name) => !required.has(name)) };
}

/** The input columns that copies and removals name. */
function listedNames(steps: Needy["steps"]): string[] {
  const written = new Set(steps.map((step) => step.kind === "column" && step.name));
  return steps.flatMap((step) => {
    if (step.kind === "copy") return [...namesWanted(step), ...(step.exclude ?? [])];
    return step.kind === "remove" ? step.names.filter((name) => !written.has(name)) : [];
  });
}

export function planColumnsRead(
  program: Needy,
  expansion: Expansion | undefined,
): Pick<StagePlan, "inputNames" | "inputColumns" | "groupColumns"> {
  const groups = outputGroups(program.steps);
  const inputColumns = columnsRead(program, groups, expansion);
  const listed = listedNames(program.steps).filter((name) => !madeBy(expansion).includes(name));
  return {
    inputNames: [...new Set([...listed, ...inputColumns.required, ...inputColumns.optional])],
    inputColumns,
    groupColumns: groups.map((group) => columnsRead(program, [group], expansion)),
  };
}
