import { show } from "../../runtime/base/show.js";
import { isOpenCopy, layOut } from "../../runtime/bind/layout.js";
import type { StepSpec } from "../../schema/mapping.js";
import type { Context } from "../language/context.js";
import type { GroupShape, KnownColumn, PlannedStep } from "../language/plan.js";
import { outputGroups } from "./groups.js";
import type { Names } from "./names.js";

/** Each output's columns, as far as they are known without a file. Warns of those that a removal empties. */
export function shapeGroups(
  context: Context,
  names: Names,
  specs: readonly StepSpec[],
  steps: readonly PlannedStep[],
): GroupShape[] {
  const { places, reporter } = context;
  const indexes = new Map(steps.map((step, index) => [step, index]));
  const spanOf = (step: PlannedStep): KnownColumn["span"] =>
    places.of(specs[indexes.get(step)!]!, step.kind === "column" ? "toCol" : "type");

  return outputGroups(steps).map((group) => {
    const own = steps.filter((step) => step.groups.includes(group));
    const isOpen = !names.declared && own.some(isOpenCopy);
    const included = [...new Set(own.flatMap((step) => (step.kind === "copy" && step.include) || []))];
    const removed = isOpen ? own.flatMap((step) => (step.kind === "remove" ? step.names : [])) : [];
    const supposed = names.declared ?? [...new Set([...included, ...removed])];
    const laid = layOut(own, supposed);

    for (const { name, step } of laid) {
      if (step.kind !== "remove" || !context.isWellFormed) continue;
      const cause = "it is listed below this removal, but evaluated before it";
      reporter.report(
        "always-empty",
        spanOf(step),
        { name: show(name), cause },
        { hint: "move removeColumns below the step that lists the column" },
      );
    }
    const isSure = new Set(names.declared ?? included);
    const columns = laid
      .filter(({ name, repeat, step }) => repeat === 0 && (step.kind === "column" || isSure.has(name)))
      .map(({ name, step }): KnownColumn => {
        const known = step.kind === "column" ? names.results.get(indexes.get(step)!)!.known : {};
        return {
          name,
          type: known.type ?? "string",
          literals: step.kind === "remove" ? [""] : known.literals,
          span: spanOf(step),
          at: context.label(spanOf(step)),
        };
      });
    if (laid.length === 0 && !isOpen && context.isWellFormed && !context.compat) {
      reporter.report(
        "bad-value",
        spanOf(own[0]!),
        { cause: `the group ${show(group)} has no column to write` },
        { hint: "add a copyFromOriginal, transformColumn or addColumn step to it" },
      );
    }
    return { name: group, columns, isOpen };
  });
}
