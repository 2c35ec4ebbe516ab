import { ABSENT_READ } from "../language/plan.js";
import { always, defineTransformer } from "../language/transformer.js";
import { emitJoin, type Part } from "./multipart-string.js";

export const template = defineTransformer("template", {
  description: "Gives `value` with each `{column}` filled in. `{{` and `}}` are braces.",
  examples: [
    {
      yaml: '{ type: template, value: "{first} {last} {{new}}" }',
      columns: { first: ["Oak"], last: ["desk"] },
      rows: [["", "Oak desk {new}"]],
    },
  ],
  ignoresInput: always,
  isHarmless: true,
  analyse({ value }, scope) {
    const span = scope.at("value");
    const parts = [...value.matchAll(/((?:[^{}]|\{\{|\}\})+)|\{([^{}]+)\}|\{\}|[{}]/g)].map(([piece, text, name]): Part => {
      if (name !== undefined) return { start: scope.read(name, span).read, operations: [] };
      if (text === undefined)
        scope.report("bad-template", span, {
          brace: piece === "{}" ? "braces with no column's name" : `a ${piece} without its partner`,
        });
      return {
        start: ABSENT_READ,
        operations: [{ type: "constant", data: { value: text?.replace(/([{}])\1/g, "$1") ?? "" }, place: {} }],
      };
    });
    return { data: parts };
  },
  emit: (parts, value, out) => emitJoin(parts, value, out),
});
