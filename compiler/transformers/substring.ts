import { substringText } from "../../runtime/values/pieces.js";
import { helpers, join, js, literal } from "../code/code.js";
import { heap, texts } from "../code/symbols.js";
import { changed, defineFunction } from "../formula/function.js";
import type { Term } from "../formula/term.js";
import { node } from "../language/nodes.js";
import { defineTransformer } from "../language/transformer.js";
import { constantOf } from "../numbers/figures.js";

const runtime = helpers("values/pieces", "substring");

/** Without a start, the counts are computed, and are its arguments. */
interface Stretch {
  readonly start?: number | undefined;
  readonly length?: number | undefined;
}

export const substring = defineTransformer<"substring", Stretch>("substring", {
  description: "Gives `length` characters from `start`, or as many as there are. Characters are code points.",
  examples: [
    { yaml: "{ type: substring, start: 0, length: 3 }", rows: [["Lantern", "Lan"]] },
    { yaml: "{ type: substring, start: -2 }", rows: [["ab📦c", "📦c"]] },
  ],
  skipsBlank: true,
  analyse: ({ start, length }) => ({ data: { start, length } }),
  fold: ({ start, length }, text) => (start === undefined ? undefined : substringText(text, start, length)),
  express({ data: { start, length }, args }, value, out) {
    const counts =
      start === undefined
        ? args.map((count) => out.express(count, value))
        : [literal(start), length !== undefined && literal(length)];
    return js`${runtime.substring}(${heap}, ${value}, ${join(counts, ", ")})`;
  },
  kernel: ({ data: { start, length } }, values) =>
    js`${texts}.substring(${values}, ${start}${length !== undefined && js`, ${length}`})`,
  hasKernel: ({ start }) => start !== undefined,
});

export const substringFunction = defineFunction("substring(x, start, length?)", {
  description: "A part of the text. `start` counts from 0, or from the end if it is negative.",
  examples: [
    ['substring("Lantern", 0, 3)', "Lan"],
    ['substring("Lantern", -2)', "rn"],
  ],
  build(site, x, start, length?: Term) {
    const args = [start.whole({ name: "start" }), ...(length ? [length.whole({ name: "length", least: 0 })] : [])];
    const counts = args.map(constantOf);
    return changed(
      site,
      x,
      counts.includes(undefined) ? node(substring, {}, { args }) : node(substring, { start: counts[0], length: counts[1] }),
    );
  },
});
