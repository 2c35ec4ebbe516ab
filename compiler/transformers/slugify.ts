import { slugText } from "../../runtime/values/text-forms.js";
import { helpers, js } from "../code/code.js";
import { fromText, heap, texts, toText } from "../code/symbols.js";
import { defineFunction, transformed } from "../formula/function.js";
import { defineTransformer } from "../language/transformer.js";

const runtime = {
  ...helpers("values/slug", "slugify", "SLUG_KINDS"),
  ...helpers("values/transliterate", "transliteratedSlug"),
};

export const slugify = defineTransformer("slugify", {
  description:
    "Lower-cases; folds `ąàáäâãåæă` to a, `ćç` to c, `ęèéëê` to e, `ìíïî` to i, `ł` to l, `ńñ` to n, `òóöôõø` to o, `śș` to s, `ț` to t, `ùúüû` to u and `żź` to z; " +
    "drops all but ASCII letters, digits, `_`, `-` and white space; trims; and turns each run of `-`, `_` and white space into one `-`. " +
    "Slugs are stored as URLs, so this never changes. To lose no letters, use `transliterate`.",
  examples: [
    { yaml: "{ type: slugify }", rows: [["Äpfel & Größe", "apfel-groe"]] },
    {
      yaml: "{ type: slugify, transliterate: true }",
      rows: [
        ["Größe Česko", "grosse-cesko"],
        ["Мир 東京", "mir-東京"],
      ],
    },
  ],
  skipsBlank: true,
  analyse: ({ transliterate = false }) => ({ data: { transliterate } }),
  fold: ({ transliterate }, text) => (transliterate ? undefined : slugText(text)),
  express: ({ data: { transliterate } }, value) =>
    transliterate
      ? js`${fromText}(${heap}, ${runtime.transliteratedSlug}(${toText}(${heap}, ${value})))`
      : js`${runtime.slugify}(${heap}, ${value})`,
  kernel: (_node, values) => js`${texts}.slugify(${values}, ${runtime.SLUG_KINDS})`,
  hasKernel: ({ transliterate }) => !transliterate,
});

export const slugifyFunction = defineFunction("slugify(x)", {
  description: "As a name fit for a URL.",
  examples: [['slugify("Oak Desk")', "oak-desk"]],
  build: (site, x) => transformed(site, x.text(), { type: "slugify" }),
});
