import { MATCHES } from "../conditions/operators.js";
import { defineFunction } from "../formula/function.js";
import { TRUTH } from "../formula/operators.js";
import { testTerm } from "../formula/term.js";
import { node } from "../language/nodes.js";
import { checkPattern } from "../regexp/check.js";

export const matchesFunction = defineFunction("matches(x, pattern)", {
  description: "Whether a JavaScript regular expression matches somewhere in the text.",
  examples: [[String.raw`matches("AB-12", "^[A-Z]+-\d+$")`, "true"]],
  async build(site, x, pattern) {
    const { report } = site.setting.scope;
    const checked = await checkPattern(pattern.quotedText("the pattern"), { flags: undefined, at: pattern.site.span, report });
    return testTerm(site, checked ? node(MATCHES, checked, { args: [x.text()] }) : node(TRUTH, true));
  },
});
