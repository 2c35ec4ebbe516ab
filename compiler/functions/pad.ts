import { type Code, helpers, js, literal } from "../code/code.js";
import { batch, heap, tests, texts } from "../code/symbols.js";
import { HAS_TEXT } from "../conditions/operators.js";
import { defineFunction } from "../formula/function.js";
import { type Site, type Term, textTerm } from "../formula/term.js";
import { current, textNode } from "../language/basics.js";
import type { Operator } from "../language/expression.js";
import { node } from "../language/nodes.js";
import { constantOf } from "../numbers/figures.js";

const { DECLINED } = helpers("batch/batch", "DECLINED");
const { padText } = helpers("values/formula-text", "padText");

const HAS_MINUS = node(HAS_TEXT, { where: "startsWith", ignoreCase: false, values: ["-"] }, { args: [current({})] });

const LONGEST_PADDED = 1 << 20;
const LONGEST_IN_BATCH = 1 << 16;

interface Padded {
  readonly side: "start" | "end";
  /** These are there unless they are computed, and then are arguments. */
  readonly size: number | undefined;
  readonly filler: string | undefined;
}

const PAD: Operator<Padded> = {
  name: "pad",
  ignoresCurrent: true,
  canFail: true,
  express({ data, args, place }, current, out) {
    const [value, ...computed] = args.map((arg) => out.express(arg, current));
    const [size, filler] = computed.length > 0 ? computed : [literal(data.size), out.text(data.filler!)];
    const padding = out.moduleConstant("PADDING", js`${literal({ side: data.side, place: out.place(place) })} as const`);
    return js`${padText}(${heap}, ${value}, ${size}, ${filler}, ${padding})`;
  },
  kernel({ data: { side, size, filler }, args }, current, out) {
    const values = out.named(out.vector(args[0]!, current));
    const padding = (given: Code): Code => js`${texts}.pad(${given}, ${size}, ${out.row.text(filler!)}, ${side})`;
    // The kernel declines an absent value, but takes the empty text that joining makes of it.
    if (filler === " ") return padding(js`${texts}.join(${values})`);
    const padded = js`${tests}.pick(${tests}.blank(${values}), ${values}, ${padding(values)})`;
    if (filler !== "0" || side === "end") return padded;
    return js`${tests}.pick(${out.vector(HAS_MINUS, values)}, ${batch}.constant(${DECLINED}), ${padded})`;
  },
  hasKernel: ({ size = LONGEST_IN_BATCH, filler }) => size < LONGEST_IN_BATCH && filler !== undefined,
};

export function padded(site: Site, side: Padded["side"], x: Term, size: Term, filler: Term | undefined): Term {
  const count = size.whole({ name: "size", least: 0, most: LONGEST_PADDED });
  const character = filler ? (filler.parts.quoted ?? filler.parts.decimal) : " ";
  if (character !== undefined && [...character].length !== 1) throw filler!.fault("needs one character to pad with");
  const data = { side, size: constantOf(count), filler: character };
  const computed = data.size === undefined || character === undefined ? [count, filler?.text() ?? textNode(" ")] : [];
  return textTerm(site, node(PAD, data, { args: [x.text(), ...computed], place: x.place }), { isFilled: x.known.isFilled });
}

export const padFunction = defineFunction("pad(x, size, with?)", {
  description:
    "Fills the text up from the left, with spaces or with one other character. Zeros go after a minus sign. Only spaces pad a blank. A longer value is a row error.",
  examples: [
    ['pad(42, 5, "0")', "00042"],
    ['pad(fixed(-4.5, 2), 8, "0")', "-0004.50"],
    ['pad("Lantern", 3)', { error: "part-size" }],
  ],
  build: (site, x, size, filler?: Term) => padded(site, "start", x, size, filler),
});
