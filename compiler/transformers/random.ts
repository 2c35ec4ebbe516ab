import { helpers, js, literal } from "../code/code.js";
import { fromText, heap, state } from "../code/symbols.js";
import { defineTransformer } from "../language/transformer.js";

const { randomText } = helpers("values/random", "randomText");

export const random = defineTransformer("random", {
  description:
    "Gives `size` characters drawn from `chars`, which is a list and not a range. `--seed` makes it repeatable. It is not fit for passwords or tokens.",
  examples: [{ yaml: "{ type: random, size: 6, chars: abc123 }", rows: [["anything", /^[abc123]{6}$/]] }],
  ignoresCurrent: true,
  effect: "random",
  analyse({ size, chars }, scope) {
    const [range] = /a-z|A-Z|0-9|a-f|A-F/.exec(chars) ?? [];
    if (range)
      scope.report("taken-literally", scope.at("chars"), { what: range }, { hint: "spell out each character, as in 0123456789" });
    return { data: { size, characters: [...chars], stream: scope.context.nextNumber("random") }, known: { length: size } };
  },
  express: ({ data: { size, characters, stream } }, _value, out) =>
    js`${fromText}(${heap}, ${randomText}(${state}, ${out.numbered("STREAM", stream)}, ${size}, ${out.moduleConstant("CHARACTERS", literal(characters))}))`,
});
