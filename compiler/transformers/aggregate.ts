import type { SpecOf } from "../../schema/transformers.js";
import { analyseCondition } from "../conditions/analyse.js";
import { TOTAL } from "../formula/other-rows.js";
import { numberKnown } from "../language/known.js";
import { warnOfEscape } from "../language/literal-text.js";
import { isArithmetic } from "../language/plan.js";
import { defineTransformer } from "../language/transformer.js";
import type { Known } from "../language/values.js";
import { takeAsNumber } from "../numbers/analyse.js";

function resultOf({ of, where }: SpecOf<"aggregate">, cell: Known): Known {
  const isFilled = of === "count" || (cell.isFilled && !where);
  if (of === "count" || isArithmetic(of)) return numberKnown(".", "fewest", isFilled);
  return of === "join" ? { isFilled } : { isFilled, origin: cell.origin, column: cell.column };
}

export const aggregate = defineTransformer("aggregate", {
  description:
    "Gives a value over the row's [group](rows.md#row-groups), from the cells of `col` that are not blank, in the rows that meet `where`. With no such cell it is blank, or 0 for `count`. " +
    "`sum`, `min` and `max` are exact, and have the fewest digits that state them. They and `count` make the column a number.",
  examples: [
    {
      yaml: "{ aggregate: { of: sum, col: input, where: { col: kind, equals: item } } }",
      top: "groupColumn: { col: order }",
      columns: { order: ["1", "1", "1", "2"], kind: ["item", "item", "fee", "fee"] },
      rows: [
        ["0.10", "0.3"],
        ["0.20", "0.3"],
        ["5", "0.3"],
        ["5", ""],
      ],
    },
  ],
  ignoresCurrent: true,
  effect: "aggregate",
  async analyse(spec, scope) {
    const { of, col, separator } = spec;
    const [cellScope, whereScope] = [scope.gathering(), scope.gathering()];
    const cell = cellScope.operand(spec, col, scope.at("col"));
    const where = spec.where && (await analyseCondition(spec.where, whereScope, false, { named: spec }));
    if (isArithmetic(of)) takeAsNumber(cell, scope.at("col"), scope);
    if (separator !== undefined && of !== "join")
      scope.report("bad-value", scope.at("separator"), { cause: "separator goes with of: join" });
    warnOfEscape(separator, scope.at("separator"), scope.context);

    const owners = { cellOwner: cellScope.owner, whereOwner: whereScope.owner };
    scope.owner.needs.push(...owners.cellOwner.needs, ...owners.whereOwner.needs);
    for (const effect of [...owners.cellOwner.effects, ...owners.whereOwner.effects]) scope.owner.effects.add(effect);
    const known = { ...resultOf(spec, cell.known), ...((of === "first" || of === "last") && scope.owner.ways.handOn(cell.known)) };
    const own = { step: scope.owner.step, of, cell, where, separator: separator ?? " ", span: scope.at("type"), ...owners };
    return { data: { index: scope.context.aggregates.push(own) - 1 }, known };
  },
  express: TOTAL.express!,
  kernel: TOTAL.kernel!,
});
