import { type Code, js } from "../code/code.js";
import { heap, isBlank, tests } from "../code/symbols.js";
import { current, TEXT } from "../language/basics.js";
import type { Expr } from "../language/expression.js";
import { either, eitherOrigin, whenFilled } from "../language/known.js";
import { is } from "../language/nodes.js";
import { defineTransformer } from "../language/transformer.js";

const isSure = (alternative: Expr): boolean => is(alternative, TEXT) && Boolean(alternative.data?.trim());

export const fallback = defineTransformer("fallback", {
  description:
    "Gives each alternative the input, and takes the first result that is not blank, or else the input. " +
    "Inside it a lookup miss moves on to the next alternative. Other errors stand.",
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
  async analyse(spec, scope) {
    const chains: Expr[] = [];
    for (const alternative of spec.valueTransformers) chains.push(await scope.chain([alternative], { isInFallback: true }));
    const sure = chains.findIndex(isSure);
    const args = sure < 0 ? [...chains, current(scope.input)] : chains.slice(0, sure + 1);
    const results = args.map(({ known }, index) => (index < args.length - 1 ? { ...known, ...whenFilled(known) } : known));
    const typed = scope.owner.ways.choose?.(args, results, scope.place(spec));
    if (typed) return { data: null, args: typed.values, known: typed.known };
    // An entry that starts with fallback has no input, which then adds nothing to how a number in it is written.
    const origin = eitherOrigin(args.map(({ known }) => known).filter(({ constant }) => constant !== null));
    return { data: null, args, known: { ...either(results), origin } };
  },
  emit({ args }, value, out) {
    const tried = args.slice(0, -1);
    const outerMiss = out.missLabel;
    const chosen = out.locals.exact("chosen");
    const attempts = tried.map((alternative): Code => {
      const missed = out.locals.exact("missed");
      out.missLabel = missed;
      const { statements, result } = out.evaluate(alternative, value, "option");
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
      ${out.assign(args.at(-1)!, value)}
    }`;
  },
  kernel({ args }, values, out) {
    const options = args.map((alternative) => out.named(out.vector(alternative, values), "option"));
    return options.reduceRight((later, option) => js`${tests}.pick(${tests}.blank(${option}), ${later}, ${option})`);
  },
});
