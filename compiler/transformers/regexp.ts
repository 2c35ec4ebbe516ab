import { js, regExpLiteral } from "../code/code.js";
import { ABSENT, faults, fromText, heap, textOf } from "../code/symbols.js";
import { changed, defineFunction, transformed } from "../formula/function.js";
import { textTerm } from "../formula/term.js";
import type { Operator } from "../language/expression.js";
import { cutFrom } from "../language/known.js";
import { warnOfEscape } from "../language/literal-text.js";
import { node } from "../language/nodes.js";
import { defineTransformer } from "../language/transformer.js";
import { checkPattern } from "../regexp/check.js";
import { emitReplacement } from "../regexp/emit.js";
import { foreignReferences } from "../regexp/foreign.js";
import { parseTemplate } from "../regexp/template.js";

const { noMatch } = faults("noMatch");

export const regexp = defineTransformer("regexp", {
  description: "Works as JavaScript's `replace`, but gives an absent value if nothing matches, unless `onMismatch` says otherwise.",
  examples: [
    {
      yaml: String.raw`{ type: regexp, find: '^(\w+)-(\d+)$', replace: $2/$1 }`,
      rows: [
        ["ab-12", "12/ab"],
        ["other", ""],
      ],
    },
    {
      yaml: String.raw`{ type: regexp, find: '\s*cm$', replace: "", onMismatch: keep }`,
      rows: [
        ["12 cm", "12"],
        ["15", "15"],
      ],
    },
    { yaml: "{ type: regexp, find: ^0+, replace: '', onMismatch: error }", rows: [["7", { error: "no-match" }]] },
  ],
  skipsBlank: true,
  canFail: true,
  async analyse({ find, replace, flags = "g", onMismatch = "absent" }, scope) {
    const checked = await checkPattern(find, {
      flags: { text: flags, at: scope.at("flags") },
      at: scope.at("find"),
      report: scope.report,
    });
    const pattern = checked ?? { source: "", flags: "", groups: [], lowered: undefined };
    const { parts, strays } = parseTemplate(replace, pattern.groups);
    const count = pattern.groups.length;
    for (const reference of checked ? strays : []) {
      const hint = reference === "$0" ? "the whole match is $&" : "a dollar sign that is text is written $$";
      scope.report(
        "missing-capture",
        scope.at("replace"),
        { reference, groups: reference.includes("<") ? "none of that name" : `${count} group${count === 1 ? "" : "s"}` },
        { hint },
      );
    }
    for (const { what, hint } of foreignReferences(replace, count))
      scope.report("taken-literally", scope.at("replace"), { what }, { hint });
    warnOfEscape(replace, scope.at("replace"), scope.context);
    return { data: { pattern, replacement: replace, parts, onMismatch } };
  },
  emit({ data, place }, value, out) {
    const replacement = emitReplacement(data, value, out, place);
    if (data.onMismatch === "absent") return js`${value} = ${replacement};`;
    const replaced = out.locals.exact("replaced");
    const fault = js`${noMatch}(${textOf(value)}, ${data.pattern.source})`;
    return js`const ${replaced} = ${replacement};
      if (${replaced} !== ${ABSENT}) ${value} = ${replaced};
      ${data.onMismatch === "error" && js`else ${out.fail(fault, place)}`}`;
  },
});

/** With a replacement that is computed. A cell's text stays text, so its dollar signs mean nothing. */
const REPLACE_MATCHES: Operator<string> = {
  name: "replaceMatches",
  skipsBlank: true,
  canFail: true,
  express({ data, args, place }, value, out) {
    const pattern = out.moduleConstant("PATTERN", regExpLiteral(data, "g"));
    const replaced = js`${textOf(value)}.replace(${pattern}, () => ${textOf(out.express(args[0]!, value))})`;
    return js`${fromText}(${heap}, ${replaced}, ${out.place(place)})`;
  },
};

export const regexpFunction = defineFunction("regexp(x, find, with)", {
  description:
    "Replaces every match of a JavaScript regular expression, and keeps a value that has none. In a quoted `with`, `$1` stands for a group; a computed one is taken as it is.",
  examples: [
    [String.raw`regexp("ab-12", "(\w+)-(\d+)", "$2/$1")`, "12/ab"],
    [String.raw`regexp("12 34", "\D", mark)`, "12$134", { mark: "$1" }],
  ],
  async build(site, x, find, replacement) {
    const source = find.quotedText("the pattern");
    const { quoted } = replacement.parts;
    if (source === "") return textTerm(site, x.text(), cutFrom(x.known));
    if (quoted !== undefined)
      return transformed(
        site,
        x.text(),
        { type: "regexp", find: source, replace: quoted, onMismatch: "keep" },
        { find, replace: replacement },
      );
    const isSound = await checkPattern(source, { flags: undefined, at: find.site.span, report: site.setting.scope.report });
    return changed(site, x, node(REPLACE_MATCHES, isSound ? source : "", { args: [replacement.text()], place: x.place }));
  },
});
