import type { SpecOf } from "../../schema/transformers.js";
import { js } from "../code/code.js";
import { analyseCondition } from "../conditions/analyse.js";
import { emitCondition } from "../conditions/emit.js";
import { hasOneOf } from "../language/keys.js";
import { warnOfBraces } from "../language/literal-text.js";
import type { Condition, Known, Operation } from "../language/plan.js";
import type { AnalysedChain, Scope } from "../language/scope.js";
import { constantKnown, defineTransformer, eitherLiterals, eitherOrigin } from "../language/transformer.js";

type Outcome = NonNullable<SpecOf<"case">["else"]>;

async function analyseOutcome(
  outcome: Outcome,
  owner: string,
  scope: Scope,
): Promise<Pick<AnalysedChain, "operations" | "result">> {
  const { value = null, valueTransformers } = outcome;
  hasOneOf(scope.context, outcome, owner, ["value", "valueTransformers"]);
  if (valueTransformers) return scope.chain(valueTransformers);
  warnOfBraces(value, scope.context.places.of(outcome, "value"), scope.context);
  return { operations: [{ type: "constant", data: { value }, place: {} }], result: constantKnown(value) };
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
      result: {
        literals: eitherLiterals(results),
        origin: eitherOrigin(results),
        isFilled: results.every(({ isFilled }) => isFilled),
      },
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
