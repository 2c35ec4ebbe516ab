// Random mappings of version 2, whose formulas are of the right types, and rows for them.
import fc from "fast-check";

const TABLES = {
  codes: {
    key: "code",
    values: [
      ["code", "label", "rate"],
      ["ab", "First\\one", "1.50"],
      ["Öl", "", "0.125"],
      ["a b", "Third", ""],
      ["ab", "Late", "9"],
    ],
  },
  pairs: {
    key: ["code", "other"],
    ignoreCase: true,
    values: [
      ["code", "other", "label", "rate"],
      ["AB", "öl", "Pair", "2"],
      ["ab", "", "Half", "-1"],
    ],
  },
  words: {
    key: "code",
    match: "contains",
    ignoreCase: true,
    values: [
      ["code", "label", "rate"],
      ["B-", "Dash", "3"],
      ["a", "Letter", "0.5"],
    ],
  },
  rules: {
    key: "code",
    match: "regexp",
    values: [
      ["code", "label", "rate"],
      ["^a.$", "Short", "7"],
      ["\\d", "Digit", "10.0"],
    ],
  },
};

const PARAMS = {
  rate: { type: "number", default: "7.50" },
  since: { type: "date", default: "2024-02-29" },
  flag: { type: "boolean", default: "true" },
  label: { default: "a b" },
};

export const HEADER = ["row", "n", "Net price", "k", "t", "u", "d", "e", "b"];

/** Draws the parts of one mapping. `pick(n)` gives a number below n. */
export class Drawing {
  /** The names that have been made so far, by their types. */
  names = {
    number: [{ name: "n" }, { name: "Net price" }, { name: "n", side: "input" }, { name: "rate" }],
    text: [{ name: "t" }, { name: "u" }, { name: "label" }],
    date: [{ name: "d" }, { name: "e" }, { name: "since" }],
    boolean: [{ name: "b" }, { name: "flag" }],
  };

  constructor(pick) {
    this.pick = pick;
  }

  oneOf(...options) {
    return options[this.pick(options.length)];
  }

  formula(type, depth) {
    const makers =
      depth > 0 && this.pick(5) > 0 ? [...this.calls(type, depth - 1), ...this.choices(type, depth - 1)] : this.leaves(type);
    return this.oneOf(...makers)();
  }

  leaves(type) {
    const name = () => ({ ...this.oneOf(...this.names[type]) });
    const constant = {
      number: () => ({ digits: this.oneOf("1", "2", "3", "-4", "0.5", "1.19", "2.50", "100") }),
      text: () => ({ quoted: this.oneOf("ab", "a", "-", "Öl", 'say "x"') }),
      date: () => ({ op: "date", args: [{ quoted: this.oneOf("2024-01-31", "2024-03-01T12:00:00") }] }),
      boolean: () => ({ op: this.oneOf("true", "false") }),
    };
    return [name, name, name, constant[type]];
  }

  choices(type, depth) {
    const [own, test] = [() => this.formula(type, depth), () => this.formula("boolean", depth)];
    // Beside a computed branch, so that the choice has a type and one format.
    const typed = () =>
      ({ number: { op: "abs", args: [own()] }, date: { op: "date", args: [own()] }, boolean: { op: "not", args: [own()] } })[
        type
      ] ?? own();
    return [
      () => ({ op: "if", args: [test(), typed(), ...this.oneOf([], [own()], [test(), own(), { quoted: "" }])] }),
      () => ({ op: this.oneOf("coalesce", "coalesce", "nth"), args: [own(), typed()] }),
    ].map((make) => () => {
      const choice = make();
      return choice.op === "nth" ? { ...choice, args: [this.count(), ...choice.args] } : choice;
    });
  }

  count() {
    return this.oneOf({ digits: "1" }, { digits: "2" }, { name: "k" });
  }

  tableCell(column, depth) {
    const table = this.oneOf(...Object.keys(TABLES));
    return { table, column, args: [TABLES[table].key].flat().map(() => this.formula("text", depth)) };
  }

  calls(type, depth) {
    const [number, text, date, test] = ["number", "text", "date", "boolean"].map((kind) => () => this.formula(kind, depth));
    const any = () => this.oneOf(number, text, text, date, test)();
    const quoted =
      (...texts) =>
      () => ({ quoted: this.oneOf(...texts) });
    const digits =
      (...texts) =>
      () => ({ digits: this.oneOf(...texts) });
    const count = () => this.count();
    const call =
      (names, ...args) =>
      () => ({ op: this.oneOf(...names.split(" ")), args: args.map((draw) => draw()) });
    const forgiven = (column, otherwise) => call("coalesce", () => this.tableCell(column, depth), otherwise);
    return {
      number: [
        call("+ - *", number, number),
        call("+ - * / mod min max", number, number),
        call("/", number, number),
        call("negate abs floor ceil number", number),
        call("round", number, digits("0", "2", "-1")),
        call("fixed", number, digits("0", "2", "3")),
        call("days seconds", date, date),
        call("length", text),
        call("weekday", date),
        forgiven("rate", digits("0", "1.0")),
        call("abs", () => this.tableCell("rate", 0)),
      ],
      text: [
        call("&", any, any),
        call("upper lower trim", text),
        call("text", any),
        call("substring", text, this.oneOf(count, digits("0", "-2")), count),
        call("split", text, quoted("-", " "), this.oneOf(count, digits("0", "-1"))),
        call("replace", text, text, text),
        call("regexp", text, quoted("[a-z]+", "(\\d)"), quoted("<$&>", "")),
        call("pad padEnd", text, digits("8", "30"), quoted(" ", "0", "é")),
        call("pad", text, count),
        call("join", quoted(", "), any, text, text),
        forgiven("label", text),
        () => this.tableCell("label", 0),
      ],
      date: [
        call("date", date),
        call("addDays addMonths addSeconds", date, this.oneOf(count, digits("-13", "31"))),
        call("startOf", date, quoted("day", "week", "month", "quarter", "year")),
      ],
      boolean: [
        call("< <= > >=", number, number),
        call("= <>", call("abs", number), number),
        call("= <>", text, text),
        call("< <= > >= = <>", call("date", date), date),
        call("< >=", date, quoted("2024-02-29")),
        call("= <>", call("not", test), test),
        call("= <>", any, quoted("")),
        call("and or", test, test),
        call("not", test),
        call(
          "blank",
          this.oneOf(any, () => this.tableCell("label", 0)),
        ),
        call("in", text, quoted("ab", "a"), quoted("Öl", "")),
        call("in", call("abs", number), digits("1", "2.0"), number),
        call("contains startsWith endsWith", text, text),
        call("matches", text, quoted("^a", "\\d+$")),
        () => ({ op: "inTable", table: this.oneOf("codes", "words", "rules"), args: [text()] }),
      ],
    }[type];
  }

  /** Each is then a name for those that follow. */
  entries(prefix, count, side) {
    const entries = {};
    for (let index = 0; index < count; index++) {
      const [name, type] = [`${prefix}${index}`, this.oneOf("number", "number", "text", "text", "date", "boolean")];
      const formula = this.formula(type, 1 + this.pick(3));
      // Most quotients never end, so one that is written is mostly rounded.
      entries[name] = side && type === "number" && this.pick(3) > 0 ? { op: "fixed", args: [formula, { digits: "2" }] } : formula;
      this.names[type].push({ name, side });
    }
    return entries;
  }

  mapping(columnCount = 1 + this.pick(3)) {
    const numbers = this.oneOf(undefined, { decimal: ",", thousands: "." });
    const helpers = this.entries("helper", this.pick(3));
    const columns = { row: { name: "row" }, ...this.entries("column", columnCount, "output") };
    const filter = this.pick(3) === 0 ? this.formula("boolean", 2) : undefined;
    const distinct = this.pick(5) === 0 ? [this.formula("text", 0), { op: "round", args: [this.formula("number", 1)] }] : undefined;
    return { version: 2, input: { numbers }, params: PARAMS, tables: TABLES, let: helpers, columns, filter, distinct };
  }
}

export const drawn = (draw) => fc.gen().map((gen) => draw(new Drawing((count) => gen(fc.nat, count - 1))));

export function tableFor({ input }, length) {
  const mostly = (good, ...bad) =>
    fc.oneof({ arbitrary: good, weight: 14 }, { arbitrary: fc.constantFrom("", "", " ", ...bad), weight: 1 });
  const plain = fc.oneof(
    { arbitrary: fc.stringMatching(/^-?[0-9]{1,3}(\.[0-9]{1,2})?$/), weight: 12 },
    fc.constantFrom("0", "1", "2.50", "12345678901234567.5"),
  );
  const number = mostly(
    input.numbers ? fc.oneof({ arbitrary: plain.map((some) => some.replace(".", ",")), weight: 9 }, fc.constant("1.234,5")) : plain,
    "x",
  );
  const text = mostly(fc.constantFrom("ab", "AB", "a b", "Öl", "öl", "a", "b-12", " ab ", "x-y-z", "📦9"));
  const date = mostly(
    fc.constantFrom("2024-02-29", "2023-12-31", "2024-03-01T12:00:00", "2024-01-31 23:59", "2025-06-09"),
    "2023-02-29",
  );
  const cells = fc.tuple(
    number,
    number,
    mostly(fc.constantFrom("1", "2", "3"), "-1"),
    text,
    text,
    date,
    date,
    mostly(fc.constantFrom("true", "false"), "yes"),
  );
  return fc
    .array(cells, { minLength: length, maxLength: length })
    .map((rows) => [HEADER, ...rows.map((row, index) => [`r${index}`, ...row])]);
}
