import { describe, expect, test } from "vitest";
import { compileInMemory, mapTable } from "./support/in-memory.js";

/** In ascending order. The spellings in one list are equal. */
const NUMBERS = [
  ["-9007199254740993"],
  ["-9007199254740992"],
  ["-1.5001"],
  ["-1.5", "-1.50"],
  ["-1.4999"],
  ["-0.000000000000000000001"],
  ["0", "-0", "0.00", "-0.0"],
  ["0.000000000000000000001"],
  ["0.3"],
  ["0.30000000000000001"],
  ["9.99"],
  ["10", "10.0", "10.000000000000000000000"],
  ["10.01"],
  ["9007199254740992"],
  ["9007199254740993", "9007199254740993.0"],
];
const DAYS = [["2023-12-31"], ["2024-01-01"], ["2024-02-28"], ["2024-02-29"], ["2024-03-01"]];
const CLOCK_TIMES = [
  ["2024-02-29T23:59:59"],
  ["2024-02-29T23:59:59.999"],
  ["2024-03-01T00:00", "2024-03-01T00:00:00", "2024-03-01 00:00:00.000"],
  ["2024-03-01T00:00:00.001"],
];
const INSTANTS = [
  ["2024-03-01T00:59:59+01:00"],
  ["2024-03-01T00:00:00Z", "2024-03-01T01:00:00+01:00", "2024-02-29T19:00:00-05:00"],
  ["2024-02-29T19:00:01-05:00"],
];

/** Whether each test holds for a value below, at and above its bound. */
const NUMBER_TESTS = { lt: [true, false, false], lte: [true, true, false], gt: [false, false, true], gte: [false, true, true] };
const DATE_TESTS = { before: [true, false, false], after: [false, false, true] };

const verdict = (when) => ({ case: { cases: [{ when, value: true }], else: { value: false } } });
const ranked = (ladder) => ladder.flatMap((spellings, rank) => spellings.map((text) => ({ text, rank })));

/** What each condition says of each row of `value` and `bound`. */
async function verdicts(conditions, rows, helpers = undefined) {
  const columns = Object.fromEntries(conditions.map((when, at) => [`c${at}`, verdict(when)]));
  const table = [["id", "value", "bound"], ...rows.map((cells) => ["row", ...cells])];
  const { written, error } = await mapTable(await compileInMemory({ let: helpers, columns }), table);
  return error?.code ?? written.map((cells) => cells.map((cell) => cell === "true"));
}

describe.each([
  ["numbers", NUMBERS, NUMBER_TESTS],
  ["days", DAYS, DATE_TESTS],
  ["clock times", CLOCK_TIMES, DATE_TESTS],
  ["instants", INSTANTS, DATE_TESTS],
])("%s", (_name, ladder, tests) => {
  const values = ranked(ladder);
  const pairs = values.flatMap((value) => values.map((bound) => [value, bound]));
  const expected = (name, value, bound) => tests[name][Math.sign(value.rank - bound.rank) + 1];

  test.each(Object.keys(tests))("%s holds on its side of a constant, and never for a blank", async (name) => {
    const conditions = values.map(({ text }) => ({ col: "value", [name]: text }));
    const rows = [...values.map(({ text }) => [text, ""]), ["", ""], [" ", ""]];
    expect(await verdicts(conditions, rows)).toEqual([
      ...values.map((value) => values.map((bound) => expected(name, value, bound))),
      values.map(() => false),
      values.map(() => false),
    ]);
  });

  test.each(Object.keys(tests))("%s holds on its side of a column, and never beside a blank", async (name) => {
    const within = { col: "value", [name]: { col: "bound" } };
    const withBlanks = [
      ["", values[0].text],
      [values[0].text, " "],
      ["", ""],
    ];
    const rows = [...pairs.map((pair) => pair.map(({ text }) => text)), ...withBlanks];
    const answers = [...pairs.map((pair) => expected(name, ...pair)), ...withBlanks.map(() => false)];
    expect(await verdicts([within, { not: within }], rows)).toEqual(answers.map((holds) => [holds, !holds]));
  });
});

test.each(Object.entries(NUMBER_TESTS))("%s has the same bounds for converted and computed numbers", async (name, answers) => {
  const helpers = { converted: ["value", { number: { decimal: "," } }], computed: { formula: "converted * 3 / 3" } };
  const conditions = ["value", "converted", "computed"].map((col) => ({ col, [name]: 1.5 }));
  const rows = ["1,499", "1,500", "1,501"].map((value) => [value, ""]);
  expect(await verdicts(conditions, rows, helpers)).toEqual(answers.map((holds) => [holds, holds, holds]));
});

test("gte with lte is equality of numbers, where equals compares text", async () => {
  const conditions = [
    { col: "value", gte: 0, lte: 0 },
    { col: "value", equals: 0 },
  ];
  const rows = ["0", "-0", "0.00", "0.01", "-0.01"].map((value) => [value, ""]);
  expect(await verdicts(conditions, rows)).toEqual([
    [true, true],
    [true, false],
    [true, false],
    [false, false],
    [false, false],
  ]);
});

test.each([
  ["only days count if the bound has no time", "2024-03-01T23:59:59", "2024-03-01", [false, false]],
  ["only days count if the value has no time", "2024-03-01", "2024-03-01T00:00:01", [false, false]],
  ["the last second of a day is before the next", "2024-02-29T23:59:59", "2024-03-01", [true, false]],
  ["a day is taken as it is written", "2024-03-01T00:30:00+02:00", "2024-02-29", [false, true]],
  ["an offset on one side plays no part", "2024-03-01T12:00:00+02:00", "2024-03-01T12:00:00", [false, false]],
])("%s", async (_name, value, bound, answers) => {
  const conditions = [bound, { col: "bound" }].flatMap((given) => [
    { col: "value", before: given },
    { col: "value", after: given },
  ]);
  expect(await verdicts(conditions, [[value, bound]])).toEqual([[...answers, ...answers]]);
});

test.each([
  ...Object.keys(NUMBER_TESTS).map((name) => [name, "1", "1,5", "bad-number"]),
  ...Object.keys(DATE_TESTS).map((name) => [name, "2024-02-29", "2023-02-29", "bad-date"]),
])("under %s, other text on either side is a row error", async (name, good, bad, code) => {
  const conditions = [{ col: "value", [name]: { col: "bound" } }];
  expect([await verdicts(conditions, [[bad, good]]), await verdicts(conditions, [[good, bad]])]).toEqual([code, code]);
});

test.each([
  [{ equals: "ab" }, ["ab"], ["a", "abc", "AB", "ab ", ""]],
  [{ equals: "" }, [""], [" ", "a"]],
  [{ equals: { col: "bound" } }, ["ab"], ["a", "abc", "AB", ""]],
  [{ equals: { col: "bound" }, ignoreCase: true }, ["ab", "AB"], ["a", "abc"]],
  [{ in: ["a", "b"] }, ["a", "b"], ["ab", "A", ""]],
  [{ in: [..."abcdefgh"], ignoreCase: true }, ["a", "H"], ["ab", "i", ""]],
  [{ contains: "ab" }, ["ab", "abc", "cab", "cabc"], ["a", "a b", "AB", ""]],
  [{ startsWith: ["ab", "é"] }, ["ab", "abc", "é"], ["a", "cab", " ab", "è", ""]],
  [{ endsWith: ["ab", "é"] }, ["ab", "cab", "é"], ["b", "abc", "ab ", "©", ""]],
  [{ matches: "^a?$", flags: "i" }, ["", "a", "A"], ["aa", " "]],
  [{ blank: true }, ["", " ", "\t", "\u00a0"], ["0", " a "]],
  [{ blank: false }, ["0", " a "], ["", " "]],
])("%j holds for %j, and not for %j", async (condition, holding, failing) => {
  const rows = [...holding, ...failing].map((value) => [value, "ab"]);
  const answers = await verdicts([{ col: "value", ...condition }], rows);
  expect(answers.flat()).toEqual([...holding.map(() => true), ...failing.map(() => false)]);
});
