import type { SpecOf } from "../../schema/transformers.js";
import { analyseCondition } from "../conditions/analyse.js";
import { type Branch, CHOICE } from "../conditions/choice.js";
import { current, textNode } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { hasOneOf } from "../language/keys.js";
import { either } from "../language/known.js";
import { warnOfBraces } from "../language/literal-text.js";
import { node } from "../language/nodes.js";
import type { Scope } from "../language/scope.js";
import { defineTransformer } from "../language/transformer.js";

type Outcome = NonNullable<SpecOf<"case">["else"]>;

async function analyseOutcome(outcome: Outcome, owner: string, scope: Scope): Promise<Expr> {
  const { value = null, valueTransformers } = outcome;
  hasOneOf(scope.context, outcome, owner, ["value", "valueTransformers"]);
  if (valueTransformers) return scope.chain(valueTransformers);
  warnOfBraces(value, scope.context.places.of(outcome, "value"), scope.context);
  return textNode(value);
}

export const choose = defineTransformer("case", {
  description:
    "Takes the first case whose [condition](language.md#conditions) holds, and gives its `value` or runs its `valueTransformers`. If none holds it takes `else`, or keeps the input.",
  examples: [
    {
      yaml: "{ type: case, cases: [{ when: { in: [book, map] }, value: reduced }, { when: { col: price, gt: 100 }, valueTransformers: [{ type: upper }] }], else: { value: full } }",
      columns: { price: ["5", "250", "20"] },
      rows: [
        ["map", "reduced"],
        ["tent", "TENT"],
        ["mug", "full"],
      ],
    },
  ],
  async analyse(spec, scope) {
    const branches: Branch[] = [];
    for (const branch of spec.cases)
      branches.push({
        test: await analyseCondition(branch.when, scope, true),
        result: await analyseOutcome(branch, "a case", scope),
      });
    const results = [
      ...branches.map(({ result }) => result),
      spec.else ? await analyseOutcome(spec.else, "else", scope) : current(scope.input),
    ];
    const knowns = results.map(({ known }) => known);
    const { values, known } = scope.owner.ways.choose?.(results, knowns, scope.place(spec)) ?? {
      values: results,
      known: either(knowns),
    };
    return node(CHOICE, null, { args: [...branches.flatMap(({ test }, index) => [test, values[index]!]), values.at(-1)!], known });
  },
});
