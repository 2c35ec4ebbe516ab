import type { Place } from "../../runtime/faults/fault.js";
import { type Code, helpers, join, js, literal } from "../code/code.js";
import { heap, texts } from "../code/symbols.js";
import { TEXT } from "./basics.js";
import type { Operator } from "./expression.js";
import { is } from "./nodes.js";

const { appendPadding, padCount } = helpers("values/parts", "appendPadding", "padCount");

/** A part that must have a length, to which it may be padded on the left. */
export interface FixedSize {
  readonly size: number;
  readonly pad: string | undefined;
  readonly place: Place;
}

/** Joins its arguments. All are worked out first, because no other value can be made while one is being joined. */
export const CONCAT: Operator<readonly (FixedSize | undefined)[]> = {
  name: "concat",
  ignoresCurrent: true,
  canFail: (sizes) => sizes.some(Boolean),
  emit({ data: sizes, args }, value, out) {
    const computed: Code[] = [];
    const appended = args.flatMap((part, index) => {
      const fixed = sizes[index];
      if (is(part, TEXT) && !fixed) return out.appendText(part.data ?? "");
      const { statements, result } = out.evaluate(part, value, "part");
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
  },
  kernel({ data: sizes, args }, current, out) {
    const parts = args.map((part, index) => {
      const fixed = sizes[index];
      const vector = out.vector(part, current);
      return fixed ? js`${texts}.pad(${vector}, ${fixed.size}, ${out.row.text(fixed.pad ?? null)})` : vector;
    });
    return js`${texts}.join(${join(parts, ", ")})`;
  },
  hasKernel: (sizes) => sizes.every((fixed) => (fixed?.size ?? 0) < 2 ** 16),
};
