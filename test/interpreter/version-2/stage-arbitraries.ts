// Random mappings with stages, and tables for them. One bad cell may reject a whole group, so the formulas seldom fail by themselves.

/** Gives `pick(n)`, a number below n. */
export function seeded(seed) {
  let state = Math.imul(seed, 0x9e3779b1);
  return (count) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return Math.floor((((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32) * count);
  };
}

const call = (op, ...args) => ({ op, args });
const named = (name) => ({ name });
const digits = (some) => ({ digits: String(some) });
const quoted = (some) => ({ quoted: some });

/** What a formula may depend on: its own row, also its group, or also the rows before it. */
const [ROW, GROUP, RUN] = [0, 1, 2];
const TYPES = ["number", "number", "text", "text", "date", "boolean"];

/** A `key` has few values and never fails. A `quotient` may have no last digit. */
const INPUT = {
  number: [call("number", named("n")), call("*", named("n"), digits(1)), call("number", named("m")), call("number", named("k"))],
  quotient: [call("/", named("m"), digits(7)), call("/", digits(1), named("m"))],
  text: ["t", "t", "g", "u", "r"].map(named),
  date: [call("date", named("d"))],
  boolean: [call("not", named("b"))],
  key: [named("g"), named("g"), named("r"), named("k"), call("number", named("k")), call("lower", named("g"))],
};

class StageDrawing {
  /** `known` has the formulas that read the stage's input, by their types. */
  constructor(pick, known, depth) {
    Object.assign(this, { pick, depth });
    this.known = Object.entries(known).flatMap(([type, all]) => all.map((formula) => ({ type, formula, level: ROW })));
  }

  oneOf(...options) {
    return options[this.pick(options.length)];
  }

  maybe(share, make) {
    return this.pick(100) < share ? make() : undefined;
  }

  some(most, make) {
    return Array.from({ length: 1 + this.pick(most) }, (_, at) => make(at));
  }

  leaf(type, level) {
    const fitting = this.known.filter((one) => one.type === type && one.level <= level);
    // The names that the stage has made are the last ones, and are preferred.
    return structuredClone(this.oneOf(...fitting, ...fitting.slice(-2)).formula);
  }

  formula(type, level, depth = 2) {
    if (depth === 0 || type === "key") return this.leaf(type, level);
    const of = (kind, most = level) => this.formula(kind, most, this.pick(depth));
    const any = (most) => of(this.oneOf(...TYPES), most);
    const orZero = () => call("coalesce", of("number"), digits(0));
    const makers = {
      number: [
        () => call("*", of("number"), digits(this.oneOf(-1, 2, 0.5, 1.19))),
        () => call(this.oneOf("+", "-"), orZero(), orZero()),
        () => call("fixed", of(this.oneOf("number", "quotient")), digits(this.oneOf(0, 2))),
      ],
      quotient: [() => call("/", of("number"), digits(this.oneOf(3, -7)))],
      text: [() => call("&", of("text"), any()), () => call("upper", of("text"))],
      date: [() => call("startOf", of("date"), quoted("month")), () => call("addDays", of("date"), digits(31))],
      boolean: [
        () => call(this.oneOf("<", ">="), of("number"), digits(this.oneOf(0, 2, 50))),
        () => call("not", call("blank", any())),
        () => call("<>", of("text"), quoted("a")),
      ],
    }[type];
    makers.push(
      () => of(type),
      () => call("if", of("boolean"), of(type), ...this.oneOf([], [of(type)])),
    );
    const overGroup = [
      () => call(this.oneOf("first", "last"), of(type, ROW)),
      ...{
        number: [
          () => call(this.oneOf("sum", "sum", "min", "max"), of("number", ROW)),
          () => call("fixed", call(this.oneOf("avg", "sum", "max"), of(this.oneOf("number", "quotient"), ROW)), digits(3)),
          () => call("count", ...this.oneOf([], [any(ROW)])),
        ],
        quotient: [() => call("avg", of("number", ROW))],
        text: [() => call("substring", call("joined", any(ROW), quoted(this.oneOf("|", ", ", ""))), digits(-300))],
        date: [() => call(this.oneOf("min", "max"), of("date", ROW))],
        boolean: [],
      }[type],
    ];
    const running = [
      () => call("previous", of(type, GROUP), ...this.oneOf([], [of(type, ROW)])),
      ...(type === "number"
        ? [
            () => call(this.oneOf("rowNumber", "groupNumber", "rowInGroup")),
            () => call(this.oneOf("rowNumber", "groupNumber", "rowInGroup")),
            () => call("runningSum", of("number", GROUP)),
            () => call("if", of("boolean", ROW), call("runningSum", of("number", GROUP))),
            () => call("idOf", any(GROUP)),
          ]
        : []),
    ];
    const kinds = [makers, ...(level >= GROUP && this.aggregates ? [overGroup] : []), ...(level === RUN ? [running] : [])];
    return this.oneOf(...this.oneOf(...kinds))();
  }

  /** Makes a name known to the formulas that follow, and to the next stage. */
  define(name, type, level) {
    this.known.push({ type, formula: named(name), level });
    this.handed.push({ name, type });
  }

  entries() {
    const entries = {};
    const add = (type, level, entry) => {
      const name = `let${this.depth}_${Object.keys(entries).length}`;
      entries[name] = entry;
      this.define(name, type, level);
    };
    const cell = this.known.findLast(({ type, formula }) => type === "text" && formula.name).formula;
    this.maybe(30, () => add("text", ROW, [this.depth === 0 ? named("u") : { ...cell }, "fillDown"]));
    // One of each type, so that the next stage has them all.
    for (const type of ["key", "number", "quotient", "text", "date", "boolean"]) {
      if (!this.isRead && this.pick(3) > 0) continue;
      const level = type === "key" ? ROW : this.oneOf(ROW, ROW, GROUP, RUN);
      add(type, level, this.formula(type, level, this.pick(3)));
    }
    return entries;
  }

  sort() {
    return this.some(3, () => {
      const isInstant = this.depth === 0 && this.pick(8) === 0;
      const by = isInstant ? call("date", named("z")) : this.formula(this.oneOf(...TYPES, "key", "quotient"), ROW, this.pick(2));
      return this.oneOf(by, { by, order: "asc" }, { by, order: "desc" }, { by, order: "desc" });
    });
  }

  items(entries) {
    const names = this.some(2, (at) => ({ name: `item${this.depth}_${at}`, type: this.oneOf(...TYPES) }));
    const level = this.oneOf(GROUP, RUN);
    const items = this.some(3, (at) => ({
      when: this.maybe(60, () => this.formula("boolean", GROUP, 1)),
      let: Object.fromEntries(
        names.filter(() => at === 0 || this.pick(4) > 0).map(({ name, type }) => [name, this.formula(type, level)]),
      ),
    }));
    // An entry of an item may read one above it.
    const [above, below] = names;
    for (const { let: own } of items) {
      if (below?.type === "text" && above.name in own && below.name in own)
        own[below.name] = call("&", named(above.name), own[below.name]);
    }
    for (const { name, type } of names) {
      this.maybe(25, () => Object.assign(entries, { [name]: this.formula(type, ROW, 1) }));
    }
    for (const { name, type } of names) this.define(name, type, level);
    return items.map((item) => (Object.keys(item.let).length > 0 ? item : { ...item, let: { [names[0].name]: quoted("") } }));
  }

  layout(columns) {
    const names = [...columns, ...this.handed.filter(({ type }) => type !== "quotient").map(({ name }) => name), "label"];
    const field = (all) =>
      `${this.oneOf("", "<a>", "{{", "é=", '"')}{${this.oneOf(...all, "written")}}${this.oneOf("", "}} ", ";")}`;
    const template = (all) => `${this.some(3, () => field(all)).join("")}${this.oneOf("\n", "\n", "\r\n", "")}`;
    const when = () => call("not", call("blank", named(this.oneOf(...names))));
    const part = () => this.oneOf(template(names), [template(names), { when: when(), text: template(names) }]);
    return {
      before: this.maybe(60, () => template(["label"])),
      beforeGroup: this.maybe(50, part),
      row: this.maybe(75, part),
      afterGroup: this.maybe(50, part),
      after: this.maybe(60, part) ?? "end\n",
      escape: this.oneOf(undefined, "xml", "json"),
    };
  }

  /** `columns` has the names and types that a later stage hands on if it has none of its own. */
  stage(columns = [], later = this.oneOf(0, 0, 1, 1, 2)) {
    const hasOutputs = this.depth === 0 && this.pick(4) === 0;
    Object.assign(this, { handed: [], isRead: later > 0 || hasOutputs });
    const keys = {};
    if (this.pick(6) === 0) {
      const count = call("mod", call("length", this.leaf("text", ROW)), digits(3));
      keys.expand = { times: this.depth === 0 ? this.oneOf(named("q"), named("q"), count, 2) : count, as: `copy${this.depth}` };
      this.known.push({ type: "number", formula: named(keys.expand.as), level: ROW });
    }
    const grouping = this.oneOf(...(keys.expand ? [] : ["groupBy", "groupBy"]), "groupColumn", "");
    const hasItems = this.pick(4) === 0;
    this.aggregates = (grouping || keys.expand || hasItems) && this.pick(4) > 0;
    keys.let = this.entries();
    keys.filter = this.maybe(35, () => call("or", this.formula("boolean", ROW, 1), this.formula("boolean", ROW, 1)));
    keys.sort = this.maybe(keys.expand ? 0 : 55, () => this.sort());
    keys.distinct = this.maybe(25, () => [this.leaf("key", ROW), this.formula(this.oneOf(...TYPES), ROW, 0)]);
    const cols = this.some(2, () => this.leaf(this.pick(8) > 0 ? "key" : this.oneOf("date", "boolean"), ROW));
    if (grouping === "groupColumn") keys.groupColumn = { cols, write: this.oneOf(undefined, "first"), repeats: "allow" };
    if (keys.groupColumn && !keys.distinct && !keys.expand && this.pick(3) === 0)
      keys.groupColumn = { col: this.depth === 0 ? named("u") : cols[0], type: "filled", write: keys.groupColumn.write };
    if (grouping === "groupBy")
      keys.groupBy = this.oneOf(
        cols,
        cols,
        { cols, write: "all" },
        { cols, write: "all" },
        this.oneOf([], { cols: [], write: "all" }),
      );
    if (hasItems) keys.rows = this.items(keys.let);
    let own = columns;
    if (this.depth === 0 || this.pick(5) > 0) {
      own = this.some(5, (at) => ({ name: `column${this.depth}_${at}`, type: this.oneOf(...TYPES, "number", "key") }));
      keys.columns = Object.fromEntries(own.map(({ name, type }) => [name, this.formula(type, RUN, this.oneOf(0, 1, 2, 2))]));
      // It shows the order of the rows.
      if (this.depth === 0 || columns.some(({ name }) => name === "row")) {
        keys.columns.row = named("row");
        own.push({ name: "row" });
      }
    }
    const next = (count) => {
      const known = {};
      for (const { name, type } of [...this.handed, ...own]) if (type) known[type] = [...(known[type] ?? []), named(name)];
      return new StageDrawing(this.pick, known, this.depth + 1).stage(own, count);
    };
    // biome-ignore lint/suspicious/noThenProperty: it is a key of the language
    if (later > 0) keys.then = next(later - 1);
    else if (!hasOutputs) keys.layout = this.maybe(40, () => this.layout(own.map(({ name }) => name)));
    // Beside `then`, it serves the last stage too.
    if (keys.then?.layout && this.pick(2) === 0) [keys.layout, keys.then.layout] = [keys.then.layout, undefined];
    if (hasOutputs) keys.outputs = Object.fromEntries(this.some(2, (at) => [`extra${at}`, next(this.oneOf(0, 0, 1))]));
    if (Object.keys(keys.let).length === 0) keys.let = undefined;
    return keys;
  }
}

export const stagedMapping = (pick) => ({
  version: 2,
  params: { label: { default: 'a<b & "c"' } },
  ...new StageDrawing(pick, INPUT, 0).stage(),
});

const HEADER = ["row", ..."grknmtudzbq"];
const WORDS = [
  "a",
  "A",
  "B",
  "ab",
  "a b",
  "Öl",
  "öl",
  "z",
  "10",
  "9",
  "é",
  "～",
  "📦",
  "日本",
  " a",
  "a,b",
  'say "x"',
  "<&'>",
  "a\\b",
];
const NUMBERS = ["0", "0.00", "1", "1.0", "2.50", "2.5", "-2.5", "-0.001", "9007199254740993", "9007199254740992"];
const LONG_NUMBERS = ["12345678901234567890", "12345678901234567891", "-12345678901234567890.5", "0.00000000000000000001"];
const INSTANTS = ["T00:00:00Z", "T01:00:00+01:00", "T23:30:00-05:00", "T12:00:00", "T12:00:00+05:30", "T00:00:00", ""];
const BAD_CELLS = { n: ["x", "1,5"], d: ["2023-02-29"], b: ["yes"], q: ["", "-1", "1.5", "x"], t: ["two\nlines", "bell\u0007"] };

/** A header and rows, of which `badCount` have a cell that some mappings refuse. */
export function stagedTable(pick, length, badCount) {
  const oneOf = (...options) => options[pick(options.length)];
  const orBlank = (cell) => (pick(10) === 0 ? oneOf("", "", " ") : cell);
  const decimal = () => `${oneOf("", "", "-")}${1 + pick(oneOf(9, 999))}${oneOf("", `.${pick(10)}`, `.${pick(10)}${pick(10)}`)}`;
  const day = () => `${oneOf(1969, 2023, 2024, 2024)}-${oneOf("01", "02", "12")}-${10 + pick(4)}`;
  const isOdd = pick(3) > 0;
  let run = "a";
  const rows = Array.from({ length }, (_, at) => {
    if (pick(4) === 0) run = orBlank(oneOf(...WORDS));
    const long = `${"long é".repeat(oneOf(37, 50))}${pick(3)}`;
    return {
      row: `r${at}`,
      g: orBlank(oneOf(...WORDS) + oneOf("", "1", "2")),
      r: run,
      k: orBlank(`${pick(12) - 2}${oneOf("", "", ".0", ".5", ".50")}`),
      n: orBlank(pick(8) > 0 ? decimal() : oneOf(...NUMBERS, ...(isOdd ? LONG_NUMBERS : []))),
      m: decimal(),
      t: orBlank(isOdd && pick(40) === 0 ? long : oneOf(...WORDS) + oneOf("", "", "12345678", oneOf(...WORDS))),
      u: pick(3) === 0 ? oneOf(...WORDS) : "",
      d: orBlank(day() + oneOf("", "", "T12:00:00", " 23:59")),
      z: orBlank(day() + oneOf(...INSTANTS)),
      b: orBlank(oneOf("true", "false")),
      q: oneOf("0", "1", "1", "2", "3", "2.0"),
    };
  });
  for (let count = 0; count < badCount; count++) {
    const name = oneOf("n", ...Object.keys(BAD_CELLS));
    oneOf(...rows)[name] = oneOf(...BAD_CELLS[name]);
  }
  return [HEADER, ...rows.map((row) => HEADER.map((name) => row[name]))];
}

/** The same rows as three tables, each with its own order of columns. */
export function divided(pick, [header, ...rows]) {
  const cuts = [0, ...[pick(rows.length), pick(rows.length)].sort((a, b) => a - b), rows.length];
  return cuts.slice(1).map((end, at) => {
    const left = [...header.keys()];
    const places = header.map(() => left.splice(pick(left.length), 1)[0]);
    return [header, ...rows.slice(cuts[at], end)].map((cells) => places.map((place) => cells[place]));
  });
}
