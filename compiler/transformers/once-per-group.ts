import { show } from "../../runtime/base/show.js";
import { js } from "../code/code.js";
import { state } from "../code/symbols.js";
import { eitherOrigin } from "../language/known.js";
import { defineTransformer } from "../language/transformer.js";

export const oncePerGroup = defineTransformer("oncePerGroup", {
  description:
    "Runs its chain for the first row of each [row group](rows.md#row-groups), and gives that result to the others. Equal names share one result. In a branch of `case` or `fallback`, the first row is the first that gets a result from it.",
  examples: [
    {
      yaml: "{ type: oncePerGroup, name: title, valueTransformers: [{ type: upper }] }",
      top: "groupColumn: { col: product, type: constant }",
      columns: { product: ["1", "1", "2"] },
      rows: [
        ["red", "RED"],
        ["blue", "RED"],
        ["green", "GREEN"],
      ],
    },
  ],
  effect: "row groups",
  async analyse({ name, valueTransformers }, scope) {
    const { context, owner, input } = scope;
    const once = await scope.chain(valueTransformers);
    const own = {
      chain: JSON.stringify([valueTransformers, once.readsCurrent ? input.column : null]),
      span: scope.at("name"),
      step: owner.step!,
    };
    const sharers = context.once(["oncePerGroup", name], (): (typeof own)[] => []);
    const [first] = sharers;
    if (first && first.chain !== own.chain)
      scope.report("shared-once-name", own.span, { name: show(name), line: context.reporter.lineName(first.span, own.span) });
    // Earlier users of the name must run, or the result would depend on which outputs are asked for.
    for (const { step } of sharers) if (step !== owner.step) owner.needs.push({ step });
    sharers.push(own);
    return {
      data: { name },
      args: [once],
      known: first ? {} : { origin: eitherOrigin([once.known]), ...owner.ways.handOn(once.known) },
    };
  },
  emit({ data: { name }, args: [once] }, value, out) {
    const memo = out.columnState("Memo", name, (own) => js`${state}.memo(${own})`, name);
    return js`if (${memo}.index < ${state}.groupFirstIndex) {
        ${out.assign(once!, value)}
        ${memo}.seed(${value});
      }
      ${value} = ${memo}.value;`;
  },
});
