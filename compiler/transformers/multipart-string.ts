import type { Place } from "../../runtime/faults/fault.js";
import { type Code, helpers, js, literal } from "../code/code.js";
import { heap } from "../code/symbols.js";
import type { Emitter } from "../language/emitter.js";
import type { Known, Operation, Read } from "../language/plan.js";
import { always, defineTransformer } from "../language/transformer.js";

const { appendPadding, padCount } = helpers("values/parts", "appendPadding", "padCount");

export interface Part {
  /** None for the current value. */
  readonly start: Read | undefined;
  readonly operations: readonly Operation[];
  readonly fixed?: { readonly size: number; readonly pad: string | undefined; readonly place: Place };
}

function whyNeverFits({ constant, length }: Known, size: number, pad: string | undefined): string | undefined {
  if (constant === null) return "it is always absent";
  if (length === undefined || length === size || (length < size && pad !== undefined)) return undefined;
  return `it always has ${length}${length < size ? ", and there is no pad" : ""}`;
}

/** All parts are computed first, because no other value can be made while one is being joined. */
export function emitJoin(parts: readonly Part[], value: Code, out: Emitter): Code {
  const computed: Code[] = [];
  const appended = parts.flatMap(({ fixed, ...chain }) => {
    const [first, ...more] = chain.operations;
    if (first?.type === "constant" && more.length === 0 && !fixed)
      return out.appendText((first.data as { value: string | null }).value ?? "");
    const { statements, result } = out.evaluate(() => (chain.start ? out.read(chain.start) : value), chain.operations, "part");
    const append = js`${heap}.appendValue(${result});`;
    computed.push(statements);
    if (!fixed) return append;
    const count = js`${padCount}(${heap}, ${result}, ${fixed.size}, ${literal(fixed.pad !== undefined)}, ${out.place(fixed.place)})`;
    const padding = out.locals.exact("padding");
    computed.push(fixed.pad === undefined ? js`${count};` : js`const ${padding} = ${count};`);
    return fixed.pad === undefined ? append : [js`${appendPadding}(${heap}, ${out.text(fixed.pad)}, ${padding});`, append];
  });
  return js`${computed}
    ${heap}.open();
    ${appended}
    ${value} = ${heap}.close();`;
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
  ignoresInput: always,
  async analyse(spec, scope) {
    const parts: Part[] = [];
    let length = 0;
    for (const part of spec.parts) {
      const { start, operations, result } = await scope.chainFrom(part);
      // As in csv-mapper, a size of 0 is none.
      const { size = 0 } = part;
      const [pad] = part.pad ?? "";
      const cause = size > 0 ? whyNeverFits(result, size, pad) : undefined;
      if (cause && scope.context.isWellFormed)
        scope.report("part-never-fits", scope.context.places.of(part, "size"), { size, cause });
      parts.push({ start, operations, ...(size > 0 && { fixed: { size, pad, place: scope.place(part, result.column) } }) });
      length += size || (result.length ?? Number.NaN);
    }
    return { data: parts, result: Number.isNaN(length) ? {} : { length } };
  },
  emit: (parts, value, out) => emitJoin(parts, value, out),
});
