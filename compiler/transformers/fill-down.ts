import { js } from "../code/code.js";
import { ABSENT, heap, isBlank, state } from "../code/symbols.js";
import { eitherOrigin } from "../language/known.js";
import { node } from "../language/nodes.js";
import { type Analysis, type Defined, defineTransformer } from "../language/transformer.js";

interface Filling {
  readonly id: string;
  /** Otherwise it only watches, for one that stands in a branch. */
  readonly fills: boolean;
}

export const fillDown: Defined<"fillDown", Filling> = defineTransformer("fillDown", {
  description:
    "Fills a blank with the last value above it in the same input that was not blank, filtered and rejected rows included. " +
    "In a branch of `case` or `fallback`, it sees the rows that took another branch only if it comes first in its own.",
  examples: [
    {
      yaml: "{ type: fillDown }",
      rows: [
        ["Lamps", "Lamps"],
        ["", "Lamps"],
        ["Desks", "Desks"],
      ],
    },
  ],
  effect: "fillDown",
  analyse(_spec, scope): Analysis<Filling> {
    scope.context.fillingSteps.add(scope.owner.step!);
    const id = scope.context.nextKey("fillDown", scope.owner.target);
    scope.beforeBranch?.push(node(fillDown, { id, fills: false }));
    return { data: { id, fills: true }, known: { origin: eitherOrigin([scope.input]), ...scope.owner.ways.handOn(scope.input) } };
  },
  emit({ data: { id, fills } }, value, out) {
    const above = out.columnState("Above", id, (name) => js`${state}.above(${name}, ${out.fillPhase})`);
    return js`if (!${isBlank}(${heap}, ${value})) ${above}.value = ${value};
      ${fills && js`else if (${above}.value !== ${ABSENT}) ${value} = ${above}.value;`}`;
  },
});
