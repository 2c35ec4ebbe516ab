import { CONCAT, type FixedSize } from "../language/concat.js";
import type { Expr } from "../language/expression.js";
import { node } from "../language/nodes.js";
import { defineTransformer } from "../language/transformer.js";
import type { Known } from "../language/values.js";

function whyNeverFits({ constant, length }: Known, size: number, pad: string | undefined): string | undefined {
  if (constant === null) return "it is always absent";
  if (length === undefined || length === size || (length < size && pad !== undefined)) return undefined;
  return `it always has ${length}${length < size ? ", and there is no pad" : ""}`;
}

export const multipartString = defineTransformer("multipartString", {
  description:
    "Joins its parts. Each starts from its `fromCol`, or absent, and runs its own `valueTransformers`. With `size`, a shorter part is padded on the left with the first character of `pad`; " +
    "a part that is shorter without `pad`, longer, or absent is a row error. Without `size` an absent part adds nothing.",
  examples: [
    {
      yaml: "{ type: multipartString, parts: [{ fromCol: input, size: 4, pad: 0 }, { valueTransformers: [{ type: constant, value: '-' }] }, { fromCol: size }] }",
      columns: { size: ["XL", "S"] },
      rows: [
        ["42", "0042-XL"],
        ["12345", { error: "part-size" }],
      ],
    },
  ],
  async analyse(spec, scope) {
    const args: Expr[] = [];
    const sizes: (FixedSize | undefined)[] = [];
    let length = 0;
    for (const part of spec.parts) {
      const value = await scope.chainFrom(part);
      // As in csv-mapper, a size of 0 is none.
      const { size = 0 } = part;
      const [pad] = part.pad ?? "";
      const cause = size > 0 ? whyNeverFits(value.known, size, pad) : undefined;
      if (cause && scope.context.isWellFormed)
        scope.report("part-never-fits", scope.context.places.of(part, "size"), { size, cause });
      args.push(value);
      sizes.push(size > 0 ? { size, pad, place: scope.place(part, value.known.column) } : undefined);
      length += size || (value.known.length ?? Number.NaN);
    }
    return node(CONCAT, sizes, { args, known: Number.isNaN(length) ? {} : { length } });
  },
});
