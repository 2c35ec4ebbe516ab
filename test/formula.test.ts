import Decimal from "decimal.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ROUNDINGS } from "./interpreter/numbers.js";
import { build, thrown } from "./support/project.js";

const Wide = Decimal.clone({ precision: 600 });

const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`));
const decimal = (most) =>
  fc
    .tuple(fc.constantFrom("", "-"), digits(most), fc.option(digits(most)))
    .map(([sign, whole, part]) => sign + whole + (part ? `.${part}` : ""));
// Short ones stay on the fast path, and the others leave it at different points.
const number = fc.oneof(
  decimal(2),
  decimal(4),
  decimal(8),
  decimal(20),
  fc.constantFrom("0.5", "2.5", "4503599627370495", "2147483647"),
);

// The reference keeps a quotient as two decimals, so that it too rounds only once.
const quotient = ([top, bottom]) => top.div(bottom);
const whole = (value) => [new Wide(value), new Wide(1)];
const BINARY = {
  "+": ([a, b], [c, d]) => [a.times(d).plus(c.times(b)), b.times(d)],
  "-": ([a, b], [c, d]) => [a.times(d).minus(c.times(b)), b.times(d)],
  "*": ([a, b], [c, d]) => [a.times(c), b.times(d)],
  "/": ([a, b], [c, d]) => (c.isZero() ? whole(Number.NaN) : [a.times(d), b.times(c)]),
};
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      fc.constantFrom("a", "b", "c").map((name) => ({ text: name, value: (row) => whole(row[name]) })),
      fc.constantFrom("3", "1.19", "0.07", "1000000007").map((text) => ({ text, value: () => whole(text) })),
    ),
    { weight: 5, arbitrary: tie("binary") },
    { weight: 2, arbitrary: tie("call") },
  ),
  binary: fc.tuple(tie("tree"), fc.constantFrom(...Object.keys(BINARY)), tie("tree")).map(([left, sign, right]) => ({
    text: `(${left.text} ${sign} ${right.text})`,
    value: (...given) => BINARY[sign](left.value(...given), right.value(...given)),
  })),
  call: fc
    .tuple(fc.constantFrom("abs", "floor", "ceil", "round", "min", "max", "-"), tie("tree"), tie("tree"))
    .map(([name, one, other]) => ({
      text: `${name}(${one.text}${{ round: ", 1", min: `, ${other.text}`, max: `, ${other.text}` }[name] ?? ""})`,
      value(row, mode) {
        const [first, second] = [one.value(row, mode), other.value(row, mode)];
        if (name === "abs") return first.map((part) => part.abs());
        if (name === "-") return [first[0].neg(), first[1]];
        if (name === "round") return whole(quotient(first).toDecimalPlaces(1, mode));
        if (name === "floor" || name === "ceil") return whole(quotient(first)[name]());
        if (quotient(first).isNaN() || quotient(second).isNaN()) return whole(Number.NaN);
        return quotient(first).lt(quotient(second)) === (name === "min") ? first : second;
      },
    })),
}));

test("formulas agree with decimal.js", async () => {
  const settings = fc.tuple(tree, fc.option(fc.nat(6), { nil: undefined }), fc.constantFrom(...Object.keys(ROUNDINGS)));
  const formulas = fc.sample(settings, 60);
  const mapper = await build(
    formulas.map(([{ text }, scale, rounding], index) => ({
      type: "addColumn",
      toCol: "z",
      groups: [`g${index}`],
      valueTransformers: [{ formula: { value: text, scale, rounding } }],
    })),
  );
  const rows = fc.sample(fc.record({ a: number, b: number, c: number }), Number(process.env.RUNS ?? 150));
  const input = `a,b,c\n${rows.map(({ a, b, c }) => `${a},${b},${c}\n`).join("")}`;
  for (const [index, [{ text, value }, scale, rounding]] of formulas.entries()) {
    const errors = new Map();
    const onReject = ({ line, code }) => errors.set(line - 2, code);
    const written = mapper
      .mapText(input, { group: `g${index}`, onReject })
      .split("\n")
      .slice(1);
    const expected = rows.map((row) => {
      const exact = quotient(value(row, ROUNDINGS[rounding]));
      if (exact.isNaN()) return "division-by-zero";
      if (scale === undefined && exact.precision() > 500) return "endless-quotient";
      return exact.toFixed(scale, scale === undefined ? undefined : ROUNDINGS[rounding]).replace(/^-(?=[0.]+$)/, "");
    });
    expect(
      rows.map((_, row) => errors.get(row) ?? written.shift()),
      text,
    ).toEqual(expected);
  }
});

test("precedence, blanks and intervals", async () => {
  const mapper = await build(`
columns:
  order: { formula: { value: 10 - a - 2 * -b / 4, blank: keep } }
  zero: { formula: { value: a - b, blank: zero, outDecimal: "," } }
  days: { formula: { value: "days(from, to)", blank: zero } }
  seconds: { formula: { value: "seconds(from, to)", blank: keep } }`);
  const input = "a,b,from,to\n1,0.5,2024-02-28T23:00:00Z,2024-03-01T01:00:00.5+01:00\n,2,,2024-01-01\n,,2024-01-01,\n";
  expect(mapper.mapText(input)).toBe('order,zero,days,seconds\n9.25,"0,5",2,90000.5\n,-2,0,\n,,0,\n');
});

test.each([
  ["a trimmed cell", "let: { t: [n, trim] }\ncolumns: { z: { formula: t * 2 }, n: [n, required, number: *de] }", "2401,1200.5"],
  [
    "a computed number",
    "let: { t: [n, number: { <<: *de, outDecimal: ',' }, default: 0] }\ncolumns: { z: { formula: { value: t * 2, <<: *de } } }",
    "2401",
  ],
  ["the formula's own format", "columns: { z: { formula: { value: n * 2, <<: *de } } }", "2401"],
  ["a test before the conversion", "columns: { z: [n, assert: { gt: 1000 }, number: *de] }", "1200.5"],
  [
    "a filter on a computed name",
    "filter: { col: z, gt: 1000 }\ncolumns: { z: [n, number: { <<: *de, outDecimal: ',' }] }",
    '"1200,5"',
  ],
  [
    "a copy's conversion",
    "filter: { col: n, gt: 1000 }\ncolumnMapping: [{ type: copyFromOriginal, matching: n, valueTransformers: [number: *de] }]",
    "1200.5",
  ],
  [
    "an aggregate",
    "groupColumn: { col: k }\ncolumns: { z: { aggregate: { of: sum, col: n } }, y: [n, number: *de] }",
    "1200.5,1200.5",
  ],
])("a number is read in the mapping's format: %s", async (_, mapping, row) => {
  const mapper = await build(`x-de: &de { decimal: ",", thousands: "." }\n${mapping}`);
  expect(mapper.mapText("k;n\na;1.200,5\n").split("\n")[1]).toBe(row);
});

test("a bad operand is blamed on its own column", async () => {
  const mapper = await build("columns: { total: { formula: qty * price } }");
  expect(thrown(() => mapper.mapText("qty,price\n2,abc\n"))).toMatchObject({ code: "bad-number", column: "price", line: 2 });
  expect(thrown(() => mapper.mapText("qty,price\n,3\n"))).toMatchObject({ code: "blank-operand", column: "qty" });
});
