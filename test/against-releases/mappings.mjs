// The mappings that are compared. Each reads the columns a, b and c.

const from = (fromCol, toCol, ...valueTransformers) => ({ type: "transformColumn", fromCol, toCol, valueTransformers });
const copy = { type: "copyFromOriginal" };
const once = { type: "oncePerGroup", name: "first", valueTransformers: [{ type: "upper" }] };
const grouped = [
  from("a", "key", { type: "fillDown" }, { type: "lower" }),
  from("b", "b", { type: "required" }, once),
  from("a", "n", { type: "groupCounter" }),
  from("index", "i"),
];
const groupColumn = { col: "key", type: "constant" };
const filter = { not: { col: "c", equals: "x" } };

export const LONG_FORM = [
  { columnMapping: [copy] },
  { columnMapping: [{ ...copy, excludeCols: ["c"] }, from("a", "a", { type: "slugify" }), { type: "removeColumns", cols: ["b"] }] },
  { columnMapping: [from("a", "n", { type: "number", scale: 1 }), from("b", "t", { type: "trim" }, { type: "upper" })] },
  { filter, groupColumn, columnMapping: grouped },
  { filter, groupColumn, columnMapping: [...grouped, from("groupRows", "size")] },
  { groupColumn: { col: "a", type: "asc" }, columnMapping: [copy, from("groupRows", "size"), from("b", "b", once)] },
];

const sum = (col) => ({ aggregate: { of: "sum", col } });
const counters = { i: "index", n: { groupCounter: {} } };

export const SHORT_FORM = [
  { columns: { a: "b", b: ["a", "titleCase"], all: { template: "{a}/{b}/{c}" }, some: { join: ["a", "c"] } } },
  {
    let: { net: ["a", { number: { decimal: ",", thousands: "." } }] },
    columns: { gross: { formula: { value: "net * 1.19 / b", scale: 2, blank: "keep" } }, c: ["c", { default: "none" }] },
  },
  {
    filter: {
      any: [
        { col: "b", blank: true },
        { col: "b", gte: 2 },
      ],
    },
    columns: {
      size: {
        case: { cases: [{ when: { col: "a", in: ["x", "1"], ignoreCase: true }, value: "known" }], else: { value: "other" } },
      },
      day: [
        "c",
        { fallback: [{ regexp: { find: "^\\d+-.*", replace: "$&" } }, { constant: "2020-01-01" }] },
        { date: { to: "d.M.yy" } },
      ],
      words: ["a", { list: { separator: " ", valueTransformers: ["upper"], outSeparator: "+" } }],
    },
  },
  { distinct: ["key"], columns: { key: ["a", "trim", "lower"], b: ["b", "number"], c: ["c", "unique"], ...counters } },
  {
    expand: { col: "a", separator: " ", as: "word" },
    distinct: ["word", "c"],
    columns: { word: "word", b: ["b", "required"], ...counters },
  },
  { expand: { cols: ["a", "b"], nameAs: "name", as: "cell" }, filter, columns: { name: "name", total: sum("cell"), ...counters } },
  {
    filter,
    groupColumn: { col: "a", write: "first" },
    columns: { a: "a", total: sum("b"), all: { aggregate: { of: "join", col: "c" } } },
  },
  {
    filter: { col: "b", lt: 2.6 },
    groupColumn: { col: "a", type: "filled" },
    columns: { a: ["a", { oncePerGroup: { name: "a", valueTransformers: ["trim"] } }], c: ["c", "required"], ...counters },
  },
  {
    distinct: ["c"],
    groupColumn: { col: "key" },
    columns: {
      key: ["a", "fillDown"],
      total: sum("b"),
      c: ["c", { assert: { not: { equals: "X" } } }],
      size: "groupRows",
      ...counters,
    },
  },
];
