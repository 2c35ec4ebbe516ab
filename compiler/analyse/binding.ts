// What can be settled about binding a header before any is seen, so that a mapper need not carry the code to work it out.
import { copyFilter, isOpenCopy, stepsFor, VIRTUAL_GROUP } from "../../runtime/bind/layout.js";
import { findDemand, type Needy, needsOf } from "../../runtime/bind/needs.js";
import type { Need } from "../../runtime/program.js";
import { alwaysRuns, outputGroups } from "./groups.js";
import type { ColumnsRead, Plan, PlannedStep } from "./plan.js";
import { distinctNeeds } from "./steps.js";

const TOO_LATE = "a step writes it, but too late for this reader; see the priorities.";

function columnsRead(program: Needy, groups: readonly string[]): ColumnsRead {
  const { needs } = findDemand(program, groups, () => []);
  const required = new Set(needs.flatMap(({ column, missing }) => (missing ? [] : column)));
  const all = new Set([
    ...needs.flatMap(({ column, missing }) => (missing === "builtin" ? [] : column)),
    ...stepsFor(program, [...groups, VIRTUAL_GROUP]).flatMap((step) => (step.kind === "copy" && step.include) || []),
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

/** Whether, for some input, two of a group's steps could touch the same column. */
export function mayOverlap(steps: readonly PlannedStep[], group: string): boolean {
  const own = stepsFor({ steps }, [group]);
  const named = own.flatMap((step) => (step.kind === "column" ? step.name : step.kind === "copy" ? (step.include ?? []) : []));
  const open = own.filter((step) => step.kind === "copy" && isOpenCopy(step));
  const [first] = open;
  if (own.some(({ kind }) => kind === "remove") || new Set(named).size < named.length || open.length > 1) return true;
  return first?.kind === "copy" && named.some(copyFilter(first));
}

/** Adds a hint to each read of a column that a step makes anew. */
function hinter(steps: readonly PlannedStep[]): (needs: readonly Need[]) => Need[] {
  const made = new Set(
    steps.flatMap((step) => (step.kind === "column" && !needsOf(step).some(({ column }) => column === step.name) ? step.name : [])),
  );
  return (needs) =>
    needs.map((need) => (made.has(need.column!) && !need.missing && need.step === undefined ? { ...need, hint: TOO_LATE } : need));
}

export function planBinding(
  steps: readonly PlannedStep[],
  rowNeeds: readonly Need[],
): Pick<Plan, "steps" | "needs" | "inputNames" | "inputColumns" | "groupColumns" | "overlaps" | "tracesDemand"> {
  const groups = outputGroups(steps);
  const program = { steps, needs: rowNeeds };
  const { required, optional } = columnsRead(program, groups);
  const all = [...rowNeeds, ...steps.flatMap(needsOf)];
  const tracesDemand =
    all.some(({ column, step }) => column !== undefined && step !== undefined) ||
    steps.some((step) => step.kind === "column" && !alwaysRuns(step.groups, groups));
  const hinted = hinter(steps);
  return {
    steps: steps.map((step) => {
      if (step.kind !== "column" || !step.needs) return step;
      const { needs, ...rest } = step;
      return tracesDemand ? { ...rest, needs: hinted(needs) } : rest;
    }),
    needs: hinted(tracesDemand ? rowNeeds : distinctNeeds(all.filter(({ column }) => column !== undefined))),
    inputNames: [...new Set([...listedNames(steps), ...required, ...optional])],
    inputColumns: { required, optional },
    groupColumns: groups.map((group) => columnsRead(program, [group])),
    overlaps: groups.some((group) => mayOverlap(steps, group)),
    tracesDemand,
  };
}
