import { caselessText } from "../../runtime/values/text-forms.js";
import { type Code, helpers, join, js, key, literal } from "../code/code.js";
import { equal, heap, isBlank, numbers, tests, textOf, texts } from "../code/symbols.js";
import { loadDatePair } from "../dates/emit.js";
import { TEXT } from "../language/basics.js";
import type { BatchEmitter, Emitter, Expr, Operator } from "../language/expression.js";
import { is, node, unspelled } from "../language/nodes.js";
import type { Pattern } from "../language/pattern.js";
import { nameOf } from "../numbers/operators.js";
import { emitTest } from "../regexp/emit.js";

const { caseless, TO_LOWER, TO_UPPER } = helpers("values/casing", "caseless", "TO_LOWER", "TO_UPPER");
const TEXT_TESTS = { in: equal, ...helpers("values/pieces", "contains", "startsWith", "endsWith") };

/** With more values than this, a set is quicker than comparing each. */
const MOST_COMPARED = 6;
const MOST_COMPARED_IN_BATCH = 16;
export const SIGNS = { lt: js`<`, lte: js`<=`, gt: js`>`, gte: js`>=` };

export type Comparison = keyof typeof SIGNS;
export type Search = "contains" | "startsWith" | "endsWith";

function defineTest<Data>(
  name: string,
  express: NonNullable<Operator<Data>["express"]>,
  more: Partial<Operator<Data>> = {},
): Operator<Data> {
  return { name, form: "test", ignoresCurrent: true, express, ...more };
}

const folded = (text: Code, ignoreCase: boolean): Code => (ignoreCase ? js`${caseless}(${heap}, ${text})` : text);

function foldedVector(text: Expr, ignoreCase: boolean, current: Code, out: BatchEmitter): Code {
  const vector = out.vector(text, current);
  return out.named(
    ignoreCase ? js`${texts}.changeCase(${texts}.changeCase(${vector}, ${TO_LOWER}), ${TO_UPPER})` : vector,
    `${nameOf(text)} folded`,
  );
}

function combined(name: "all" | "any", vectors: readonly Code[]): Code {
  if (vectors.length < 2) return vectors[0] ?? js`${tests}.always(${literal(name === "all")})`;
  return js`${tests}.${key(name)}(${join(vectors, ", ")})`;
}

/** A test's code, in brackets if it has an operator of its own. */
export function enclosed(test: Expr, current: Code, out: Emitter): Code {
  const code = out.express(test, current);
  const isCall =
    [BLANK, MATCHES, EQUALS, HAS_PART, NOT].some((op) => test.op === op) || (is(test, HAS_TEXT) && test.data.values.length === 1);
  return isCall ? code : js`(${code})`;
}

const combining = (name: "all" | "any", sign: " && " | " || "): Operator<null> =>
  defineTest(
    name,
    ({ args, op }, current, out) => {
      const needsNone = (test: Expr): boolean => test.op === op || test.op === COMPARE || test.op === COMPARE_DATES;
      const parts = args.map((test) => (needsNone(test) ? out.express(test, current) : enclosed(test, current, out)));
      return parts.length > 0 ? join(parts, sign) : literal(sign === " && ");
    },
    {
      kernel: ({ args }, current, out) =>
        combined(
          name,
          args.map((test) => out.vector(test, current)),
        ),
    },
  );

export const ALL = combining("all", " && ");
export const ANY = combining("any", " || ");
const NOT: Operator<null> = defineTest("not", ({ args }, current, out) => js`!${enclosed(args[0]!, current, out)}`, {
  kernel: ({ args }, current, out) => js`${tests}.not(${out.vector(args[0]!, current)})`,
});
export const BLANK: Operator<null> = defineTest(
  "blank",
  ({ args }, current, out) => js`${isBlank}(${heap}, ${out.express(args[0]!, current)})`,
  {
    kernel: ({ args }, current, out) =>
      out.named(js`${tests}.blank(${out.vector(args[0]!, current)})`, `${nameOf(args[0]!)} is blank`),
  },
);

export const MATCHES: Operator<Pattern> = defineTest("matches", ({ data, args }, current, out) =>
  emitTest(data, out.express(args[0]!, current), out),
);

export const EQUALS: Operator<{ readonly ignoreCase: boolean }> = defineTest(
  "equals",
  ({ data, args }, current, out) => {
    const [one, other] = args.map((side) => folded(out.express(side, current), data.ignoreCase));
    return js`${equal}(${heap}, ${one}, ${other})`;
  },
  {
    kernel({ data, args }, current, out) {
      const [one, other] = args.map((side) => foldedVector(side, data.ignoreCase, current, out));
      return js`${tests}.equal(${one}, ${other})`;
    },
  },
);

interface Texts {
  readonly where: "in" | Search;
  readonly values: readonly string[];
  readonly ignoreCase: boolean;
}

/** The value is one of some texts, or has one in some place. */
export const HAS_TEXT: Operator<Texts> = defineTest(
  "hasText",
  ({ data: { where, values, ignoreCase }, args }, current, out) => {
    const value = folded(out.express(args[0]!, current), ignoreCase);
    const sought = ignoreCase ? values.map(caselessText) : values;
    if (where === "in" && sought.length > MOST_COMPARED)
      return js`${out.moduleConstant("SET", js`new Set(${literal(sought)})`)}.has(${textOf(value)})`;
    return join(
      sought.map((text) => js`${TEXT_TESTS[where]}(${heap}, ${value}, ${out.text(text)})`),
      " || ",
    );
  },
  {
    kernel({ data: { where, values, ignoreCase }, args }, current, out) {
      const value = foldedVector(args[0]!, ignoreCase, current, out);
      const finding = (text: string): Code => {
        const sought = out.text(ignoreCase ? caselessText(text) : text);
        return where === "in" ? js`${tests}.equal(${value}, ${sought})` : js`${tests}.find(${value}, ${where}, ${sought})`;
      };
      return combined("any", values.map(finding));
    },
    hasKernel: ({ values }) => values.length <= MOST_COMPARED_IN_BATCH,
  },
);

/** Like `HAS_TEXT`, for a part that is computed. */
export const HAS_PART: Operator<Search> = defineTest(
  "hasPart",
  ({ data, args: [value, part] }, current, out) =>
    js`${TEXT_TESTS[data]}(${heap}, ${out.express(value!, current)}, ${out.express(part!, current)})`,
  {
    kernel: ({ data, args: [value, part] }, current, out) =>
      js`${tests}.find(${out.vector(value!, current)}, ${data}, ${out.vector(part!, current)})`,
  },
);

/** For two exact numbers. */
export const COMPARE: Operator<Comparison> = defineTest(
  "compare",
  ({ data, args }, current, out) => {
    const [one, other] = args.map((side) => out.express(side, current));
    return js`${one}.compare(${other}) ${SIGNS[data]} 0`;
  },
  {
    kernel: ({ data, args: [one, other] }, current, out) =>
      js`${numbers}.compare(${out.vector(one!, current)}, ${data}, ${out.vector(other!, current)})`,
  },
);

export const COMPARE_DATES: Operator<"before" | "after"> = defineTest(
  "compareDates",
  ({ data, args }, current, out) => js`${loadDatePair(args, current, out)}.lead() ${data === "before" ? SIGNS.gt : SIGNS.lt} 0`,
  { canFail: true },
);

export const blank = (value: Expr): Expr => node(BLANK, null, { args: [unspelled(value)] });
export const not = (test: Expr): Expr => node(NOT, null, { args: [test] });
export const all = (args: readonly Expr[]): Expr => (args.length === 1 ? args[0]! : node(ALL, null, { args }));
export const any = (args: readonly Expr[]): Expr => (args.length === 1 ? args[0]! : node(ANY, null, { args }));

/** A test that a blank fails. */
export function unlessBlank(values: readonly Expr[], test: Expr): Expr {
  return all([...values.filter((value) => value.op !== TEXT).map((value) => not(blank(value))), test]);
}
