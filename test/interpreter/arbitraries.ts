import fc from "fast-check";

const pick = (...values) => fc.constantFrom(...values);
const either = (...arbitraries) => fc.oneof(...arbitraries);
const some = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength, size: "max" });
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const rarely = (arbitrary, oneIn) => weighted([oneIn - 1, fc.constant(undefined)], [1, arbitrary]);
const withoutUndefined = (map) => Object.fromEntries(Object.entries(map).filter(([, value]) => value !== undefined));
const keys = (needed, optional = {}) =>
  fc
    .record({ ...needed, ...Object.fromEntries(Object.entries(optional).map(([key, value]) => [key, rarely(value, 2)])) })
    .map(withoutUndefined);
const use = (type, given) => given.map((value) => ({ [type]: value }));
const joined = (...parts) => fc.tuple(...parts).map((lists) => lists.flat().filter((item) => item !== undefined));

// Rows

const WORDS = ["a", "b", "A", "ab", "Oak desk", " oak  DESK ", "é-12", "x,y", 'say "a"', "📦b", "12"];
const BOUNDS = [0, 1, -1, 1.5, 2, 10];
const DAYS = ["2024-02-28", "2024-02-29", "2024-03-01", "2023-12-31", "2024-02-29T12:00:00", "2024-02-29T12:00:01"];
const blank = pick("", "", " ");
const decimal = weighted(
  [6, pick(...BOUNDS.map(String), "1.50", "0.00", "-0", "2.5", "-2.5", "0.005", "3")],
  [
    3,
    fc.tuple(fc.integer({ min: -99_999, max: 99_999 }), fc.nat(3)).map(([digits, scale]) => (digits / 10 ** scale).toFixed(scale)),
  ],
  [1, pick("9007199254740993", "-99999999.99999999", "123456789012345678901.5", "2147483648")],
);

/** Each column's good cells, and its bad ones. */
const CELLS = {
  flag: [pick("yes", "No", "1", "0", " TRUE "), pick("maybe")],
  key: [pick("a", "b", "c", "A"), pick("?")],
  seq: [pick("1", "2", "3", "10", "-1"), pick("x", "2nd")],
  word: [weighted([3, pick(...WORDS)], [1, fc.nat(9999).map((id) => `w${id}`)]), pick("?")],
  tags: [some(pick("a", "b", " c ", "ab", "", "1"), 1, 3).map((pieces) => pieces.join("|")), pick("a|?")],
  n: [decimal, pick("x", "1,5", "1.2.3")],
  m: [decimal, pick("x")],
  euro: [pick("1,5", "1.234,50", "-0,05", "2", "1.000", "12.345.678,9"), pick("1.5", "x")],
  day: [pick(...DAYS), pick("2023-02-29", "soon")],
  due: [pick(...DAYS), pick("1.2.2024")],
  dotted: [pick("1.2.2024", "29.02.2024", "31.12.1999", "2024-03-01"), pick("30.2.2024", "1.2")],
};
export const HEADER = Object.keys(CELLS);

/** Of a thousand cells, so many are blank and so many bad. Of a thousand rows, so many are malformed. */
function row({ blanks, bad, malformed }) {
  const cell = ([good, wrong]) => weighted([1000 - blanks - bad, good], [blanks, blank], [bad, wrong]);
  const whole = fc.tuple(...Object.values(CELLS).map(cell));
  const damaged = either(
    whole.map((cells) => [...cells, "extra"]),
    whole.map((cells) => cells.slice(0, 4)),
    fc.constant(HEADER.map(() => "")),
  );
  return weighted([1000 - malformed, whole], [malformed, damaged]);
}

const quality = fc.record({ blanks: pick(0, 30, 250), bad: pick(0, 0, 5, 60), malformed: pick(0, 0, 0, 10, 100) });

export const shortTable = quality.chain((chosen) => some(row(chosen), 0, 16)).map((rows) => [HEADER, ...rows]);

/** Enough rows for a few batches, in short stretches of one key. */
export const batchTable = fc
  .record({ blanks: pick(0, 30, 250), bad: pick(0, 0, 1, 10), malformed: pick(0, 0, 0, 10) })
  .chain((chosen) => some(fc.tuple(some(row(chosen), 3, 3), pick(1, 2, 3, 5)), 60, 300))
  .map((stretches) => [HEADER, ...stretches.flatMap(([rows, length]) => stretch(rows, length, false))]);

/** Long enough to cross the reader's batches, in stretches of one key, so that groups straddle them. */
export const longTable = fc
  .record({ blanks: pick(0, 0, 30), bad: pick(0, 0, 2), malformed: pick(0, 0, 0, 3) })
  .chain((chosen) => some(fc.tuple(some(row(chosen), 1, 5), pick(3, 20, 70, 150), fc.boolean()), 8, 12))
  .map((stretches) => [HEADER, ...stretches.flatMap(([rows, length, isFilledOnce]) => stretch(rows, length, isFilledOnce))]);

function stretch(rows, length, isFilledOnce) {
  const [flag, key, seq] = rows[0];
  return Array.from({ length }, (_, at) => [flag, isFilledOnce && at > 0 ? "" : key, seq, ...rows[at % rows.length].slice(3)]);
}

export const runOptions = fc.record({
  collectsRejects: pick(true, true, true, false),
  disableAsserts: pick(false, false, false, true),
  chunkSize: either(fc.integer({ min: 20, max: 200 }), fc.integer({ min: 1000, max: 20_000 }), pick(1 << 20)),
});

// Mappings. Each generator takes the names that it may read, by what they hold: `{ text, number, date }`.

const word = pick("a", "b", "A", "ab", "oak", "12");
const bound = pick(...BOUNDS);
const column = (names) => fc.record({ col: pick(...names) });
const oneTest = (tests, operand) => fc.tuple(pick(...tests), operand).map(([test, given]) => ({ [test]: given }));

const textTest = (names) =>
  fc
    .tuple(
      either(
        oneTest(["equals"], either(word, pick(""), column(names.text))),
        oneTest(["in"], some(pick(...WORDS), 1, 9)),
        oneTest(["contains", "startsWith", "endsWith"], either(word, some(word, 1, 2))),
        oneTest(["matches"], pick("^[a-c]$", "\\d", "k$")),
      ),
      rarely(pick(true), 3),
    )
    .map(([test, ignoreCase]) => withoutUndefined({ ...test, ignoreCase }));
const blankTest = oneTest(["blank"], fc.boolean());
const numberTest = (names) =>
  weighted([5, oneTest(["lt", "lte", "gt", "gte"], either(bound, column(names.number)))], [1, keys({ gte: bound, lte: bound })]);
const dateTest = (names) => oneTest(["before", "after"], either(pick(...DAYS), column(names.date)));
const on = (names, test) => fc.tuple(column(names), test).map(([col, tests]) => ({ ...col, ...tests }));

export function condition(names) {
  const simple = weighted(
    [3, on(names.text, textTest(names))],
    [1, on([...names.text, ...names.number], blankTest)],
    [4, on(names.number, numberTest(names))],
    [2, on(names.date, dateTest(names))],
  );
  return weighted(
    [4, simple],
    [2, use("not", simple)],
    [2, oneTest(["all", "any"], some(either(simple, use("not", simple)), 2, 3))],
    [1, on(names.text, use("any", some(textTest(names), 2, 2)))],
  );
}

const rounding = pick("halfUp", "halfEven", "down", "up", "floor", "ceil");
const rounded = (given) =>
  fc.tuple(given, rarely(keys({ scale: fc.nat(3) }, { rounding }), 2)).map(([first, more]) => ({ ...first, ...more }));

function formula(names, operands = []) {
  const leaf = weighted(
    [6, pick(...names.number, ...operands)],
    [2, pick("2", "3", "0.5", "1.19", "100")],
    [1, fc.tuple(pick("days", "seconds"), pick(...names.date), pick(...names.date)).map(([unit, a, b]) => `${unit}(${a}, ${b})`)],
  );
  const around = (inner) =>
    weighted(
      [2, leaf],
      [5, fc.tuple(inner, pick("+", "-", "*"), inner).map((parts) => parts.join(" "))],
      [1, fc.tuple(inner, pick("3", "8", "0.5")).map((parts) => parts.join(" / "))],
      [2, fc.tuple(pick("", "-", "abs", "floor", "ceil"), inner).map(([name, a]) => `${name}(${a})`)],
      [1, fc.tuple(pick("min", "max"), some(inner, 2, 3)).map(([name, all]) => `${name}(${all.join(", ")})`)],
      [1, fc.tuple(inner, pick(-1, 0, 2)).map(([a, digits]) => `round(${a}, ${digits})`)],
    );
  // Nothing says whether a bad cell or a division by zero is told first, so what may be zero divides last.
  const value = weighted([3, around(around(leaf))], [1, fc.tuple(around(leaf), around(leaf)).map(([a, b]) => `(${a}) / (${b})`)]);
  return use("formula", rounded(keys({ value }, { blank: pick("error", "zero", "keep") })));
}

const lookup = use(
  "lookup",
  keys(
    { values: pick({ a: "first", b: "second", ab: "", c: "third" }, { oak: "wood", A: "capital", b: "b" }) },
    { missingValue: pick("other", ""), ignoreCase: pick(true), match: pick("contains") },
  ),
);

const plainText = either(
  pick("upper", "lower", "titleCase", "trim", { trim: { collapse: true } }, { type: "upper" }),
  use("substring", keys({ start: pick(0, 1, -2, 5) }, { length: pick(1, 3) })),
  use("split", keys({ separator: pick("|", " "), index: pick(0, 1, -1) })),
  use("replace", keys({ find: pick("a", " ", "|"), replace: pick("", "$&", "--") })),
  use(
    "regexp",
    keys(
      { find: pick("([a-z])", "^(\\w+)\\W", "(\\d+)$"), replace: pick("<$1>", "", "$&$&") },
      { flags: pick("i", "gi"), onMismatch: pick("keep", "keep", "error") },
    ),
  ),
  use("default", word),
  lookup,
);

const choice = (when, result) =>
  use(
    "case",
    keys(
      {
        cases: some(
          fc.tuple(when, result).map(([when, then]) => ({ when, ...then })),
          1,
          2,
        ),
      },
      { else: result },
    ),
  );

function textTransformer(names) {
  const name = pick(...names.text, ...names.number);
  const inner = some(plainText, 1, 2);
  // Mappers drop a list's blank pieces before its transformers, and the docs after them. Only `default` can tell.
  const onPieces = inner.filter((chain) => !chain.some((transformer) => transformer.default));
  const part = either(
    keys({ fromCol: name }, { valueTransformers: inner }),
    keys({ fromCol: pick("key", "seq"), size: pick(1, 2, 4) }, { pad: pick("0", "_-") }),
    pick({ valueTransformers: [{ constant: "-" }] }),
  );
  return weighted(
    [5, plainText],
    [
      1,
      use(
        "template",
        fc.tuple(name, pick("{}", "{{x}}", "")).map(([col, more]) => `{${col}}-${more}`),
      ),
    ],
    [1, use("join", either(some(name, 1, 3), keys({ cols: some(name, 2, 3), separator: pick(", ", "") })))],
    [1, use("list", keys({ separator: pick("|", " ") }, { outSeparator: pick(";"), valueTransformers: onPieces }))],
    [1, use("multipartString", keys({ parts: some(part, 1, 3) }))],
    [1, use("fallback", some(either(lookup, plainText, use("column", name), use("constant", pick("none", null))), 1, 3))],
    [2, choice(either(condition(names), textTest(names)), either(keys({ value: word }), keys({ valueTransformers: inner })))],
  );
}

const check = (test) => rarely(weighted([3, pick("required")], [3, use("assert", test)], [1, pick("unique")]), 5);
const fillDown = rarely(pick("fillDown"), 7);

const textChain = (names) =>
  joined(
    pick(...names.text),
    rarely(plainText, 4),
    fillDown,
    some(textTransformer(names), 0, 2),
    check(use("not", textTest(names))),
  );

function numberChain(names) {
  const conversion = (format) => use("number", rounded(keys(format, { multiply: pick(100, -1, 0.5, 1.19), add: pick(1, -0.25) })));
  const plain = pick(...names.number);
  return joined(
    weighted(
      [3, joined(plain, fillDown, rarely(pick({ default: 0 }), 5), conversion({}))],
      [1, joined(pick("euro"), conversion({ decimal: pick(","), thousands: pick(".") }))],
      [3, joined(formula(names))],
      [1, joined(plain, formula(names, ["{}"]))],
      [
        1,
        joined(
          plain,
          choice(numberTest(names), either(keys({ value: bound }), keys({ valueTransformers: joined(formula(names)) }))),
        ),
      ],
    ),
    check(either(numberTest(names), condition(names))),
  );
}

const dateChain = (to) =>
  joined(pick("dotted"), fillDown, use("date", keys({ from: pick("d.M.yyyy", ["dd.MM.yyyy", "d.M.yyyy"]) }, to)));

function aggregate(names) {
  const where = { where: condition(names) };
  return use(
    "aggregate",
    either(
      keys({ of: pick("sum", "min", "max"), col: pick(...names.number) }, where),
      keys({ of: pick("count", "first", "last", "join"), col: pick(...names.text, ...names.number) }, where),
    ),
  );
}

const byPlace = (names, name) =>
  either(
    joined(oneTest(["counter", "groupCounter"], keys({}, { startAt: pick(1, 100) }))),
    joined(pick("index", "groupFirstIndex", "inputLine")),
    joined(pick(...names.text), use("oncePerGroup", keys({ name: pick(name), valueTransformers: some(plainText, 1, 2) }))),
    joined(pick(...names.number), use("oncePerGroup", keys({ name: pick(name), valueTransformers: pick(["number"]) }))),
  );

function anyChain(names, name, holding) {
  return weighted(
    [4, textChain(names)],
    [4, numberChain(names)],
    [1, dateChain({ to: pick("d/M/yyyy", "yyyyMMdd") })],
    [1, pick(["flag", "boolean"], ["flag", { boolean: { true: ["yes", "1", "true"], false: ["no"] } }])],
    [3, byPlace(names, name)],
    [holding === "aggregate" ? 8 : 0, joined(aggregate(names))],
    [holding === "groupRows" ? 8 : holding ? 1 : 0, pick(["groupRows"])],
  );
}

/** Of these, `word` and `m` hide an input column, so that the rules for names are put to work. */
const HELPERS = { label: "text", word: "text", amount: "number", m: "number", when: "date" };
const CHAINS = { text: textChain, number: numberChain, date: () => dateChain({}) };
const INPUT_NAMES = { text: ["key", "word", "tags"], number: ["n", "m", "seq"], date: ["day", "due"] };
const withName = (names, kind, name) => ({ ...names, [kind]: [...names[kind], name, name] });

const EXPANSIONS = [
  [{ col: "tags", separator: "|" }, INPUT_NAMES],
  [{ col: "tags", separator: "|", as: "tag" }, withName(INPUT_NAMES, "text", "tag")],
  ...[{ cols: ["m", "n"] }, { matching: "^[mn]$" }].map((turned) => [
    { ...turned, nameAs: "which", as: "figure" },
    { ...withName(INPUT_NAMES, "text", "which"), number: ["figure", "figure", "seq"] },
  ]),
];

function groupColumn(names, holding) {
  const text = pick("key", "key", "key", ...names.text);
  return fc
    .tuple(
      weighted(
        [3, keys({ col: text }, { type: pick("constant") })],
        [1, keys({ cols: fc.tuple(pick("key"), pick("seq", ...names.number)) })],
        [2, keys({ col: text, type: pick("filled") })],
        [2, keys({ col: pick("seq", "seq", ...names.number), type: pick("asc", "desc") })],
      ),
      holding === "aggregate" ? rarely(pick("first"), 2) : pick(undefined),
    )
    .map(([grouping, write]) => withoutUndefined({ ...grouping, write }));
}

function longForm(names) {
  const priority = pick(500, 1500, 2500);
  const step = (toCol, chain) =>
    keys({ type: pick("transformColumn", "addColumn"), chain }, { priority }).map(({ chain, ...rest }) => {
      const [fromCol, valueTransformers] = typeof chain[0] === "string" ? [chain[0], chain.slice(1)] : [undefined, chain];
      return withoutUndefined({ ...rest, fromCol, toCol, valueTransformers });
    });
  const type = pick("copyFromOriginal");
  const copy = either(
    keys({ type }, { excludeCols: pick(["tags", "euro"]), priority }),
    keys(
      { type, includeCols: pick(["word", "key"]), valueTransformers: joined(fillDown, plainText, check(textTest(names))) },
      { priority },
    ),
  );
  return some(either(copy, step("word", textChain(names)), step("extra", textChain(names)), step("net", numberChain(names))), 1, 3);
}

function mappingOf({ expansion: [expand, inputNames], helpers, outputs, holding, hasLongForm }) {
  let names = inputNames;
  const entries = {};
  for (const name of helpers) {
    entries[name] = CHAINS[HELPERS[name]](names);
    names = withName(names, HELPERS[name], name);
  }
  // A column called `tags` is read by the transformers after it, but no entry starts from it.
  const columns = outputs.map((name) => [name, name === "tags" ? textChain(names) : anyChain(names, name, holding)]);
  return fc
    .record({
      input: rarely(pick({ shortRows: "error" }), 2),
      expand: fc.constant(expand),
      filter: rarely(condition(names), 3),
      distinct: rarely(fc.uniqueArray(pick(...names.text, ...names.number), { minLength: 1, maxLength: 2 }), 4),
      groupColumn: weighted([holding ? 5 : 1, groupColumn(names, holding)], [1, fc.constant(undefined)]),
      columnMapping: hasLongForm ? longForm(inputNames) : fc.constant(undefined),
      let: helpers.length > 0 ? fc.record(entries) : fc.constant(undefined),
      columns: fc.record(Object.fromEntries(columns)),
    })
    .map((parts) => JSON.parse(JSON.stringify(parts)));
}

export const mapping = fc
  .record({
    expansion: weighted([3, fc.constant([undefined, INPUT_NAMES])], [1, pick(...EXPANSIONS)]),
    helpers: fc.shuffledSubarray(Object.keys(HELPERS), { maxLength: 2 }),
    outputs: fc.shuffledSubarray(["one", "two", "three", "four", "tags"], { minLength: 2, maxLength: 4 }),
    holding: pick(undefined, undefined, undefined, "aggregate", "aggregate", "groupRows"),
    hasLongForm: pick(false, false, false, true),
  })
  .chain(mappingOf);
