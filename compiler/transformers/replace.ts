import { replaceText } from "../../runtime/values/pieces.js";
import { helpers, js } from "../code/code.js";
import { heap } from "../code/symbols.js";
import type { Span } from "../diagnostics/reporter.js";
import { changed, defineFunction } from "../formula/function.js";
import { FIRST_FILLED_TEXT } from "../formula/operators.js";
import { textNode } from "../language/basics.js";
import { IN_A_FORMULA, warnOfEscape } from "../language/literal-text.js";
import { node } from "../language/nodes.js";
import type { Scope } from "../language/scope.js";
import { defineTransformer } from "../language/transformer.js";

const runtime = helpers("values/pieces", "replace");

const LIKE_A_PATTERN = /^\\[sdwSDW]$|\\[sdwSDW][+*{]|\[\^?(a-z|A-Z|0-9)|^\^.+[+*]$|\(\.[*+]\)|^\/(\^.+|.+\$)\/[gimsu]*$/;

function warnOfPattern(find: string, span: Span, { report }: Scope): void {
  if (LIKE_A_PATTERN.test(find)) report("taken-literally", span, { what: find }, { hint: "for a regular expression, use regexp" });
}

export const replace = defineTransformer<"replace", { readonly find: string; readonly replacement: string } | null>("replace", {
  description: "Replaces `find` everywhere. Both texts are literal, and a value without a match stays as it is.",
  examples: [
    {
      yaml: '{ type: replace, find: ".", replace: "-" }',
      rows: [
        ["1.2.3", "1-2-3"],
        ["none", "none"],
      ],
    },
  ],
  skipsBlank: true,
  analyse({ find, replace: replacement }, scope) {
    warnOfEscape(find, scope.at("find"), scope.context);
    warnOfPattern(find, scope.at("find"), scope);
    return { data: { find, replacement }, args: [textNode(find), textNode(replacement)] };
  },
  fold: (known, text) => (known ? replaceText(text, known.find, known.replacement) : undefined),
  express: ({ args: [find, replacement] }, value, out) =>
    js`${runtime.replace}(${heap}, ${value}, ${out.express(find!, value)}, ${out.express(replacement!, value)})`,
});

export const replaceFunction = defineFunction("replace(x, find, with)", {
  description: "Replaces literal text everywhere. An empty `find`, or a blank cell in its place, changes nothing.",
  examples: [['replace("1.2.3", ".", "-")', "1-2-3"]],
  build(site, x, find, replacement) {
    const { scope } = site.setting;
    for (const {
      parts,
      site: { span },
    } of [find, replacement])
      warnOfEscape(parts.quoted, span, scope.context, IN_A_FORMULA);
    warnOfPattern(find.parts.quoted ?? "", find.site.span, scope);
    const sought = find.parts.isConstant ? find.text() : node(FIRST_FILLED_TEXT, null, { args: [find.text(), textNode("")] });
    return changed(site, x, node(replace, null, { args: [sought, replacement.text()] }));
  },
});
