import { type Code, js } from "../code/code.js";
import { heap, isBlank } from "../code/symbols.js";
import type { AnalysedChain } from "../language/scope.js";
import { defineTransformer, eitherLiterals, eitherOrigin, whenFilled } from "../language/transformer.js";

const isSure = ({ result, operations }: AnalysedChain): boolean =>
  Boolean(result.constant?.trim()) && operations.length === 1 && operations[0]!.type === "constant";

export const fallback = defineTransformer("fallback", {
  description:
    "Gives each alternative the input, and takes the first result that is not blank, or else the input. " +
    "Inside it a lookup miss moves on to the next alternative, and a column that does not exist is absent. Other errors stand.",
  examples: [
    {
      yaml: "{ type: fallback, valueTransformers: [{ type: column, col: colour }, { type: constant, value: natural }] }",
      columns: { colour: ["red", ""] },
      rows: [
        ["", "red"],
        ["", "natural"],
      ],
    },
  ],
  async analyse({ valueTransformers }, scope) {
    const chains: AnalysedChain[] = [];
    for (const alternative of valueTransformers) chains.push(await scope.chain([alternative], { isInFallback: true }));
    const sure = chains.findIndex(isSure);
    const tried = sure < 0 ? chains : chains.slice(0, sure);
    const last = sure < 0 ? undefined : chains[sure]!;
    const literals = eitherLiterals([...tried.map(({ result }) => whenFilled(result)), last?.result ?? scope.input]);
    // An entry that starts with fallback has no input, which then adds nothing to what the result can be.
    const results = [...tried.map(({ result }) => result), last?.result ?? scope.input].filter(({ constant }) => constant !== null);
    return {
      data: { tried: tried.map(({ operations }) => operations), last: last?.operations ?? [] },
      result: { literals, origin: eitherOrigin(results), isFilled: last !== undefined || scope.input.isFilled },
    };
  },
  emit({ tried, last }, value, out) {
    const outerMiss = out.missLabel;
    const chosen = out.locals.exact("chosen");
    const attempts = tried.map((operations): Code => {
      const missed = out.locals.exact("missed");
      out.missLabel = missed;
      const { statements, result } = out.evaluate(() => value, operations, "option");
      const attempt = js`${statements}
        if (!${isBlank}(${heap}, ${result})) {
          ${value} = ${result};
          break ${chosen};
        }`;
      if (!attempt.has(missed)) return attempt;
      return js`${missed}: {
        ${attempt}
      }`;
    });
    out.missLabel = outerMiss;
    return js`${tried.length > 0 && js`${chosen}:`} {
      ${attempts}
      ${out.operations(last, value)}
    }`;
  },
});
