import { helpers, js } from "../code/code.js";
import { binding, state } from "../code/symbols.js";
import { defineTransformer } from "../language/transformer.js";

const { uniqueCheck } = helpers("values/unique", "uniqueCheck");

export const unique = defineTransformer("unique", {
  description:
    "A row error, which names the earlier line, if a written row had this value. Blanks pass, and `--disable-asserts` turns it off. To drop such rows instead, see [distinct](rows.md#distinct).",
  examples: [
    {
      yaml: "unique",
      rows: [
        ["A1", "A1"],
        ["a1", "a1"],
        ["A1", { error: "not-unique" }],
      ],
    },
  ],
  passesOn: true,
  effect: "unique",
  canFail: true,
  analyse(_spec, scope) {
    return { data: { id: scope.context.nextKey("unique", scope.owner.target) } };
  },
  emit({ data: { id }, place }, value, out) {
    const check = out.columnState("Unique", id, (name) => js`${uniqueCheck}(${state}, ${name}, ${binding})`);
    return out.whenWritten(value, (written) => js`${check}(${written}, ${out.place(place)})`);
  },
});
