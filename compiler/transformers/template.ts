import type { Span } from "../diagnostics/reporter.js";
import { current, textNode } from "../language/basics.js";
import { CONCAT } from "../language/concat.js";
import type { Expr } from "../language/expression.js";
import { node } from "../language/nodes.js";
import type { Scope } from "../language/scope.js";
import { defineTransformer } from "../language/transformer.js";

export function templateParts<Named>(
  value: string,
  span: Span,
  scope: Scope,
  read: (name: string, span: Span) => Named,
  hasCurrent = false,
): (Expr | Named)[] {
  const { context } = scope;
  const inMapping = context.reporter.locator(span, value);
  return [...value.matchAll(/((?:[^{}]|\{\{|\}\})+)|\{([^{}]*)\}|[{}]/g)].map((match): Expr | Named => {
    const [piece, text, name] = match;
    const own = inMapping({ start: match.index, end: match.index + piece.length });
    if (name) return read(name, own);
    if (name === "" && hasCurrent) return current(scope.input);
    if (name === "")
      scope.report("bad-template", own, { brace: "{}, but nothing comes before it" }, { hint: "name the column, as in {sku}" });
    else if (text === undefined) scope.report("bad-template", own, { brace: `a ${piece} without its partner` });
    for (const [what, inner] of text?.matchAll(/\{\{\s*([^{}]*?)\s*\}\}/g) ?? []) {
      const hint = `a column is filled in by single braces: {${inner}}`;
      context.suspicions.push({ name: inner!, warn: () => scope.report("taken-literally", own, { what }, { hint }) });
    }
    return textNode(text?.replace(/([{}])\1/g, "$1") ?? "");
  });
}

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
  analyse({ value }, scope) {
    const read = (name: string, span: Span): Expr => {
      scope.owner.heed(name, span);
      return scope.read(name, span);
    };
    return node(CONCAT, [], { args: templateParts(value, scope.at("value"), scope, read, scope.input.constant !== null) });
  },
});
