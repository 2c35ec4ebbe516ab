import { helpers, js, literal } from "../code/code.js";
import { fromText, heap, state } from "../code/symbols.js";
import { always, defineTransformer } from "../language/transformer.js";

const { randomText } = helpers("values/random", "randomText");

export const random = defineTransformer("random", {
  description:
    "Gives `size` characters drawn from `chars`, which is a list and not a range. `--seed` makes it repeatable. It is not fit for passwords or tokens.",
  examples: [{ yaml: "{ type: random, size: 6, chars: abc123 }", rows: [["anything", /^[abc123]{6}$/]] }],
  ignoresInput: always,
  isHarmless: true,
  analyse({ size, chars }, scope) {
    scope.has("random");
    const drawn = scope.context.once(["random"], () => ({ places: 0 }));
    return { data: { size, characters: [...chars], stream: drawn.places++ }, result: { length: size } };
  },
  express: ({ size, characters, stream }, _value, out) =>
    js`${fromText}(${heap}, ${randomText}(${state}, ${stream}, ${size}, ${out.moduleConstant("CHARACTERS", literal(characters))}))`,
});
