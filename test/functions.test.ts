import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { checkMapping } from "../compiler/front-end.js";
import { FUNCTIONS } from "../compiler/functions/index.js";
import { compileInMemory, mapTable } from "./support/in-memory.js";
import { strictErrors } from "./support/typescript.js";

const SEED = Number(process.env.SEED ?? 1);
const examples = FUNCTIONS.flatMap((some) => some.examples);

const MORE = [
  ['date("2024-03-04 15:30")', "2024-03-04T15:30:00"],
  ["date(a)", "2024-03-04T00:00:00.250+05:30", { a: "2024-03-04T00:00:00.250+0530" }],
  ['date(a, "epochMillis")', "1970-01-01T00:00:00.500Z", { a: "500" }],
  ['date(a, "excel")', "2024-02-29T12:00:00", { a: "45351.5" }],
  ['date(a, "d.M.yyyy HH:mm")', "2024-03-04T00:00:00", { a: "4.3.2024 00:00" }],
  ['addDays("9999-12-31", 1)', { error: "bad-date" }],
  ['addDays("2024-01-01", a)', { error: "bad-number" }, { a: "1.5" }],
  ['addDays("2024-01-01", a)', { error: "blank-operand" }, { a: "" }],
  ['"2024-01-01T12:00+02:00" < "2024-01-01T11:00Z"', "true"],
  ['pad("7", 3, a)', { error: "part-size" }, { a: "ab" }],
  ['split("a-b", a, 0)', "a-b", { a: "" }],
  ["1 / 3", { error: "endless-quotient" }],
  ["fixed(a / 7 * 7, 0)", "123456789012345678901234567890", { a: "123456789012345678901234567890" }],
  ["if(a, 1, 2)", { error: "bad-boolean" }, { a: "yes" }],
  ["input.in + {true}", "3", { in: "1", true: "2" }],
  ["a not in (1, 2) and a != 4 and a == 3", "true", { a: "3.0" }],
];

test.each([...examples, ...MORE].map(([formula, result, cells = {}]) => ({ formula, result, cells })))(
  "$formula",
  async ({ formula, result, cells }) => {
    const mapStream = await compileInMemory({ version: 2, columns: { result: `= ${formula}`, row: "row" } });
    const { written, error } = await mapTable(mapStream, [
      ["row", ...Object.keys(cells)],
      ["r", ...Object.values(cells)],
    ]);
    expect(error ? { error: error.code } : written[0][0]).toEqual(result);
  },
);

test.each(FUNCTIONS.flatMap(({ overRows = [] }) => overRows))(
  "$formula under $stage",
  async ({ formula, stage = "", columns, results }) => {
    const mapping = { version: 2, ...parse(stage), columns: { result: `= ${formula}`, row: "row" } };
    const cells = Object.values(columns);
    const rows = cells[0].map((_, index) => ["r", ...cells.map((column) => column[index])]);
    const { written } = await mapTable(await compileInMemory(mapping), [["row", ...Object.keys(columns)], ...rows]);
    expect(written.map(([result]) => result)).toEqual(results);
  },
);

test("the code of all examples passes the strictest compiler flags", async () => {
  const columns = Object.fromEntries([...examples, ...MORE].map(([formula], index) => [`c${index}`, `= ${formula}`]));
  const inChains = Object.fromEntries(
    Object.values(columns)
      .slice(0, 20)
      .map((formula, index) => [`h${index}`, ["a", `${formula} & upper(substring({}, 1))`]]),
  );
  for (const some of [columns, inChains]) expect(await strictErrors({ version: 2, columns: some })).toEqual([]);
});

async function problemsOf(formula) {
  const text = `version: 2\ntables: { t: { key: k } }\ncolumns:\n  z: ${JSON.stringify(`= ${formula}`)}\n`;
  const { reporter } = await checkMapping("m.yaml", { text });
  return reporter.diagnostics.filter(({ severity }) => severity === "error");
}

test("any text gives a formula, or an error at a place inside it", async () => {
  const words = [
    ...'a b 1 0 2.5 "x" "" "2024-01-01" {} {a b} ( ( ) ) , , + - * / & = <> < >= and or not in true t[ ] .c input. output. % ! { } " \' . é'.split(
      " ",
    ),
    ...FUNCTIONS.map(({ name }) => `${name}(`),
  ];
  const operand = fc.constantFrom(
    "a",
    "1",
    "-0",
    '"x"',
    '""',
    '"2024-01-01"',
    '"("',
    "true",
    "t[a].c",
    "a / 3",
    "a > 1",
    "date(a)",
    "99999999999999999999",
  );
  const call = fc
    .tuple(fc.constantFrom(...FUNCTIONS), fc.array(operand, { maxLength: 4 }))
    .map(([{ name }, args]) => `${name}(${args.join(", ")})`);
  const text = fc.oneof(
    fc.array(fc.constantFrom(...words), { maxLength: 12 }).map((parts) => parts.join(" ")),
    fc.string({ unit: "grapheme" }),
    call,
    call,
  );
  const holds = async (formula) => {
    const problems = await problemsOf(formula);
    for (const { line, column } of problems) expect([line, column > 6]).toEqual([4, true]);
  };
  await fc.assert(fc.asyncProperty(text, holds), {
    seed: SEED,
    numRuns: Number(process.env.RUNS ?? 1500),
    includeErrorInReport: true,
  });
});

test.each([
  ["(", ")"],
  ["abs(", ")"],
  ["not ", ""],
  ["- ", ""],
  ["t[", "].c"],
])("%s nests 32 levels deep, and no deeper", async (opening, closing) => {
  const nested = (depth) => `${opening.repeat(depth)}a${closing.repeat(depth)}`;
  expect(await problemsOf(nested(32))).toEqual([]);
  expect(await problemsOf(nested(33))).toMatchObject([{ message: expect.stringContaining("32 levels") }]);
  expect(await problemsOf(nested(100_000))).toMatchObject([{ code: "bad-formula" }]);
});

test("a formula whose code would multiply is refused, and a long one runs", async () => {
  const multiplying = Array.from({ length: 14 }).reduce((inner) => `if(${inner} in (1, 2, 3), 1, 2)`, "a");
  expect(await problemsOf(multiplying)).toMatchObject([{ message: "the formula is too large" }]);
  const mapStream = await compileInMemory({ version: 2, columns: { z: `= ${Array(499).fill("a").join(" + ")}` } });
  expect((await mapTable(mapStream, [["a"], ["2"]])).written).toEqual([["998"]]);
});
