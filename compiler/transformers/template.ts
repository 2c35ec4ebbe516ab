import { ABSENT_READ } from "../language/plan.js";
import { defineTransformer } from "../language/transformer.js";
import { emitJoin, type Part } from "./multipart-string.js";

export const template = defineTransformer("template", {
  description: "Gives `value` with each `{column}` filled in. `{}` is the current value, and `{{` and `}}` are braces.",
  examples: [
    {
      yaml: '{ type: template, value: "{first} {last} {{new}}" }',
      columns: { first: ["Oak"], last: ["desk"] },
      rows: [["", "Oak desk {new}"]],
    },
    { yaml: '{ template: "SKU-{}" }', rows: [["17", "SKU-17"]] },
  ],
  ignoresInput: (parts: readonly Part[]) => parts.every(({ start }) => start),
  isHarmless: true,
  analyse({ value }, scope) {
    const span = scope.at("value");
    const { context } = scope;
    const parts = [...value.matchAll(/((?:[^{}]|\{\{|\}\})+)|\{([^{}]*)\}|[{}]/g)].map((match): Part => {
      const [piece, text, name] = match;
      const own = context.reporter.within(span, value, { start: match.index, end: match.index + piece.length });
      if (name) return { start: scope.read(name, own).read, operations: [] };
      if (name === "" && scope.input.constant !== null) return { start: undefined, operations: [] };
      if (name === "")
        scope.report("bad-template", own, { brace: "{}, but nothing comes before it" }, { hint: "name the column, as in {sku}" });
      else if (text === undefined) scope.report("bad-template", own, { brace: `a ${piece} without its partner` });
      for (const [what, inner] of text?.matchAll(/\{\{\s*([^{}]*?)\s*\}\}/g) ?? []) {
        const hint = `a column is filled in by single braces: {${inner}}`;
        context.suspicions.push({ name: inner!, warn: () => scope.report("taken-literally", own, { what }, { hint }) });
      }
      return {
        start: ABSENT_READ,
        operations: [{ type: "constant", data: { value: text?.replace(/([{}])\1/g, "$1") ?? "" }, place: {} }],
      };
    });
    return { data: parts };
  },
  emit: (parts, value, out) => emitJoin(parts, value, out),
});
