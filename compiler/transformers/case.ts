import type { SpecOf } from "../../schema/transformers.js";
import { js } from "../code/code.js";
import { analyseCondition } from "../conditions/analyse.js";
import { emitCondition } from "../conditions/emit.js";
import type { Condition, Known, Operation } from "../language/plan.js";
import type { AnalysedChain, Scope } from "../language/scope.js";
import { defineTransformer, eitherLiterals } from "../language/transformer.js";

type Outcome = NonNullable<SpecOf<"case">["else"]>;

function analyseOutcome(outcome: Outcome, owner: string, scope: Scope): Promise<AnalysedChain> {
  const { value, valueTransformers } = outcome;
  if ((value === undefined) === (valueTransformers === undefined) && scope.context.isWellFormed) {
    scope.report(value === undefined ? "missing-key" : "conflicting-keys", scope.context.places.of(outcome), {
      owner,
      keys: "value or valueTransformers",
    });
  }
  const constant: SpecOf<"constant"> = { type: "constant", value: value ?? null };
  return scope.chain(valueTransformers ?? [constant]);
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
    const branches: { condition: Condition; operations: readonly Operation[] }[] = [];
    const results: Known[] = [];
    for (const branch of spec.cases) {
      const condition = await analyseCondition(branch.when, scope, true);
      const { operations, result } = await analyseOutcome(branch, "a case", scope);
      branches.push({ condition, operations });
      results.push(result);
    }
    const otherwise = spec.else ? await analyseOutcome(spec.else, "else", scope) : { operations: [], result: scope.input };
    results.push(otherwise.result);
    return {
      data: { branches, otherwise: otherwise.operations },
      result: { literals: eitherLiterals(results), isFilled: results.every(({ isFilled }) => isFilled) },
    };
  },
  emit({ branches, otherwise }, value, out) {
    const tests = branches.map(
      ({ condition, operations }, index) => js`${index > 0 && js`} else`} if (${emitCondition(condition, value, out)}) {
      ${out.operations(operations, value)}`,
    );
    return js`${tests}
      ${otherwise.length > 0 && [js`} else {`, ...out.operations(otherwise, value)]}
    }`;
  },
});
