import { describe, expect, test } from "vitest";
import { check } from "../compiler/index.js";
import { build, collect, folderWith, thrown } from "./support/project.js";
import { strictErrors } from "./support/typescript.js";

const V2 = "version: 2\n";
const mapped = async (mapping, csv, options, files) => (await build(V2 + mapping, files)).mapText(csv, options);
const rowsOf = async (mapping, csv) => collect((await build(V2 + mapping)).mapRows(csv));

async function said(mapping, files = {}) {
  const folder = folderWith({ "m.yaml": mapping, ...files });
  const { diagnostics } = await check(folder.at("m.yaml"));
  return diagnostics.map(({ file, line, column, code, message, hint }) =>
    `${file}:${line}:${column} ${code} ${message} (${hint})`.replaceAll(`${folder.path}/`, ""),
  );
}

test("not in leaves a blank number out, as <> does, and keeps blank text", async () => {
  const csv = "id,q\n1,\n2,5\n3,1.0\n";
  expect(await mapped("filter: q not in (0, 1)\ncolumns: { id: id }", csv)).toBe("id\n2\n");
  expect(await mapped('filter: q not in ("5")\ncolumns: { id: id }', csv)).toBe("id\n1\n3\n");
});

test("zeros go after a minus sign, in batches too", async () => {
  const padded = await mapped('columns:\n  z: = pad(a, 4, "0")', `a\n${"-5\n5\n".repeat(200)}`);
  expect(padded).toBe(`z\n${"-005\n0005\n".repeat(200)}`);
});

test("nullable before the end of a chain is warned of", async () => {
  expect(await said(`${V2}columns: { z: [a, nullable, upper] }`)).toEqual([expect.stringContaining("put nullable last")]);
});

describe("names", () => {
  test("a name that let changes further down is warned of", async () => {
    const told = await said(`${V2}let:\n  net: = price * qty\n  price: = input.price / 100\ncolumns: { net: net, unit: price }`);
    expect(told).toEqual([expect.stringMatching(/^m.yaml:3:10 made-again .* line 4 .*input\.price/)]);
  });

  test("a file cannot change what a name means", async () => {
    const mapping =
      'params: { p: { default: P } }\nlet:\n  l: = "L"\nfilter: l = "L"\ncolumns:\n  c: = "C"\n  all: = p & l & input.c & output.c & input.l & index';
    expect(await mapped(mapping, "p,l,c,index\n1,2,3,4\n")).toBe("c,all\nC,PL3C24\n");
  });

  test("a missing column is an error inside fallback, unless it is optional", async () => {
    const columns = "columns: { z: { fallback: [column: note, column: a] } }";
    const { mapText } = await build(V2 + columns);
    expect(thrown(() => mapText("a\n1\n")).code).toBe("unknown-column");
    expect(await mapped(`input: { optional: [note], columns: [a] }\n${columns}`, "a\n1\n")).toBe("z\n1\n");
  });

  test.each([
    ["[A, trim, required, number]", 0],
    ["= trim(a)", 0],
    ["[a, number: { scale: 2 }]", 1],
    ['[a, number: { decimal: "," }]', 1],
    ["b", 1],
  ])("after A: %s, a bare name gets %d warnings in each place", async (entry, count) => {
    const told = await said(
      `${V2}filter: { col: a, blank: false }\ndistinct: a\ncolumns:\n  A: ${entry}\n  x: = a & input.a\n  y: { template: "{a}" }\n  z: a`,
    );
    expect(told.filter((some) => some.includes("made-again"))).toHaveLength(4 * count);
  });
});

describe("types", () => {
  test("they are handed on by names, choices and what keeps a value for other rows", async () => {
    const mapping = `let:
  n: [a, number]
  d: [b, date, as: date]
columns:
  filled: [n, fillDown]
  chosen: { case: { cases: [{ when: n > 1, valueTransformers: [column: c] }, { when: blank(n), value: 0 }], else: { valueTransformers: [column: n] } } }
  first: { fallback: [column: n, column: c] }
  day: d
  object: [d, as: date]
  text: = if(n > 1, n, "none")
  grouped: [c, number: { outThousands: "'" }]`;
    expect(await rowsOf(mapping, "a,b,c\n2,2024-01-02,1234.50\n,,7\n")).toEqual([
      { filled: 2, chosen: 1234.5, first: 2, day: "2024-01-02", object: new Date("2024-01-02"), text: "2", grouped: 1234.5 },
      { filled: 2, chosen: 0, first: 7, day: null, object: null, text: "none", grouped: 7 },
    ]);
  });

  test("a quotient stays exact under let and along a chain", async () => {
    const mapping = `let:
  third: = a / 3
  either: = if(a > 5, a, third)
filter: { col: third, gt: 0.3 }
columns:
  whole: = third * 3
  rounded: [third, required, number: { multiply: 2, scale: 2 }]
  chained:
    - = a / 7
    - = {} * 14
  digits: = if(a > 5, either)`;
    expect(await mapped(mapping, "a\n1\n0.5\n6.50\n")).toBe("whole,rounded,chained,digits\n1,0.67,2,\n6.5,4.33,13,6.50\n");
    const { mapText } = await build(`${V2}let:\n  third: = a / 3\ncolumns: { z: [third, upper] }`);
    expect(thrown(() => mapText("a\n1\n")).message).toMatch(/never ends.*fixed/);
  });

  test("the input's format holds for what is cut from its cells, and for nothing else", async () => {
    const mapping = `params: { p: { default: "1.500" } }
input: { numbers: { decimal: ",", thousands: ".", negativeUnits: S } }
let:
  own: [b, number: { decimal: "." }]
columns:
  cut: = split(a, "/", 0) * 1
  signed: = split(a, "/", 1) + p + own
  comma: [c, number: { scale: 3, outDecimal: "," }, number]
  chosen: = coalesce(c, 0)`;
    expect(await mapped(mapping, "a;b;c\n1.500/2,5 S;0.250;1.000,50\n")).toBe(
      "cut,signed,comma,chosen\n1500,-0.75,1000.500,1000.50\n",
    );
  });

  test.each([
    ["zero", "5\n2\n\n"],
    ["keep", "5\n\n\n"],
  ])("formula keeps its keys, with blank: %s", async (blank, result) => {
    const mapping = `columns:\n  z: { formula: { value: "(a + 1) * b / 2", blank: ${blank}, scale: 0, rounding: floor } }`;
    expect((await mapped(mapping, "a,b,c\n2,3.5,x\n,4,x\n,,x\n")).replaceAll('""', "")).toBe(`z\n${result}`);
  });

  test("a row's type is as exact as can be known, and options that must be given are", async () => {
    const mapping = `${V2}params: { since: { type: date }, unit: { in: [kg, g], default: g } }
tables: { stock: { key: sku } }
columns:
  day: = addDays(since, n)
  left: = coalesce(stock[sku].qty, 0)
  unit: unit
  note: [note, nullable]
  big: = n > 5`;
    const use = `import { mapRows, type OutputRow } from "./mapper.js";
      type Same<A, B> = [A, B] extends [B, A] ? true : false;
      export const fits: Same<OutputRow, { day: string; left: number; unit: "kg" | "g"; note: string | null; big: boolean }> = true;
      mapRows("", { params: { since: new Date() }, lookups: { stock: "sku,qty" } });
      // @ts-expect-error
      mapRows("");
      // @ts-expect-error
      mapRows("", { params: { since: "2024-01-01" } });
      // @ts-expect-error
      mapRows("", { params: { since: "2024-01-01", unit: "t" }, lookups: { stock: "" } });`;
    expect(await strictErrors(mapping, { "use.ts": use })).toEqual([]);
  });
});

describe("parameters", () => {
  const mapper = build(`${V2}params:
  n: { type: number, description: A factor }
  d: { type: date, default: 2024-01-31 }
  b: { type: boolean, default: false }
  rate: { type: number, in: [7, 19.0], default: 19 }
columns:
  z: = join("|", a * n, addMonths(d, 1), b, rate)`);

  test("they may be given in their own types, or as text", async () => {
    const { mapText } = await mapper;
    expect(mapText("a\n2\n", { params: { n: 1e21, d: new Date(0), b: true, rate: "7.00" } })).toBe(
      "z\n2000000000000000000000|1970-02-01T00:00:00.000Z|true|7\n",
    );
    expect(mapText("a\n2\n", { params: { n: "0.5", b: undefined } })).toBe("z\n1|2024-02-29|false|19.0\n");
  });

  test.each([
    {},
    { n: "1,5" },
    { n: Number.NaN },
    { n: {} },
    { n: 1, d: "31.1.2024" },
    { n: 1, b: "yes" },
    { n: 1, rate: 8 },
    { n: 1, other: 1 },
  ])("%j is refused before any row", async (params) => {
    const { mapText } = await mapper;
    expect(thrown(() => mapText("", { params })).code).toBe("bad-option");
  });

  test("the help lists them, and threads and parts get them", async () => {
    const folder = await mapper;
    expect((await folder.run("--help")).out).toMatch(/--param n=NUMBER {2}A factor \(must be given\)\n.*\n.*\n.*rate=7\|19.0/);
    folder.write("in.csv", `a\n${Array.from({ length: 30_000 }, (_, index) => `${index}\n`).join("")}`);
    const run = (...args) => folder.run("in.csv", "--param", "n=1.5", ...args);
    const [whole, parts] = await Promise.all([run(), run("--cut", "100k"), run("-o", "out.csv", "--threads", "3")]);
    const pieces = await Promise.all(
      parts.out
        .trim()
        .split("\n")
        .map((part) => run("--part", part)),
    );
    expect(whole.out).toMatch(/\n44998.5\|2024-02-29\|false\|19.0\n$/);
    expect([folder.read("out.csv"), pieces.map(({ out }) => out).join("")]).toEqual([whole.out, whole.out]);
  });
});

describe("tables", () => {
  const mapping = `tables:\n  fees: { file: fees.csv, key: code, ignoreCase: true }\ncolumns:\n  z: = fees[a].name & fees[a].fee`;
  const files = { "fees.csv": "secret,fee,code,name\nhidden,4,de,Berlin\n" };

  test("only the columns that are read are compiled, and any table can be swapped", async () => {
    const { mapText, read } = await build(V2 + mapping, files);
    expect([mapText("a\nDE\n"), read("mapper.cjs").includes("hidden,")]).toEqual(["z\nBerlin4\n", false]);
    expect(mapText("a\nde\n", { lookups: { fees: "Name;Code;Fee\nBonn;DE;5\n" } })).toBe("z\nBonn5\n");
    expect(thrown(() => mapText("a\nde\n", { lookups: { fees: "code,name\n" } })).column).toBe("fee");
    expect(thrown(() => mapText("a\nde\n", { lookups: { fees: { de: "x" } } })).code).toBe("bad-option");
    expect(thrown(() => mapText("a\nde \n")).message).toMatch(/"de " is not in the table "fees".*trim/);
  });

  test("a pattern that is given at run time is checked before any row", async () => {
    const { mapText } = await build(`${V2}tables: { rules: { key: p, match: regexp } }\nfilter: a in rules\ncolumns: { a: a }`);
    expect(mapText("a\nx1\ny\n", { lookups: { rules: "p\n\\d\n" } })).toBe("a\nx1\n");
    expect(thrown(() => mapText("", { lookups: { rules: "p\n(\n" } })).message).toMatch(/"\(".*regular expression/);
  });
});

describe("extends", () => {
  test("maps merge by key, a shared base counts once, and paths are those of each file", async () => {
    const files = {
      "lib/root.yaml": `${V2}tables: { t: { file: t.csv, key: k } }\nfilter: a > 5\noutput: { delimiter: ";" }\ncolumns:\n  x: a\n  y: = t[a].v\ntests: [{ name: t, input: a, output: b }]`,
      "lib/t.csv": "k,v\n1,one\n",
      "lib/left.yaml": `${V2}extends: root.yaml\ncolumns: { x: { constant: left } }`,
      "right.yaml": `${V2}extends: lib/root.yaml\nfilter: a < 5\ncolumns: { z: a }`,
    };
    const folder = await build(`${V2}extends: [lib/left.yaml, right.yaml]\noutput: { header: false }`, files);
    expect(folder.mapText("a\n1\n9\n")).toBe("left;one;1\n");
    expect(thrown(() => folder.mapText("a\n2\n")).mapping).toBe("lib/root.yaml:7:6");
    expect((await folder.csvmap("test", "m.yaml")).err).toContain("no tests");
  });

  test.each([
    [{ "a.yaml": `${V2}extends: m.yaml` }, /^a.yaml:2:10 bad-base .*m.yaml, a.yaml, m.yaml/],
    [{ "a.yaml": "columns: { a: a }" }, /^m.yaml:2:10 bad-base .*version: 2/],
    [{}, /^m.yaml:2:10 unreadable-mapping/],
    [{ "a.yaml": `${V2}columns:\n  z: = 1 +` }, /^a.yaml:3:11 bad-formula/],
  ])("a mistake is told in the file that has it: %j", async (files, expected) => {
    expect(await said(`${V2}extends: a.yaml`, files)).toEqual([expect.stringMatching(expected)]);
  });
});

test.each([
  ["columns: { z: = max(a, b) }", /2:15 bad-yaml .*inside \[ \] or \{ \}.*quotes/],
  ["columns:\n  z: [a, = t[b].c]", /bad-yaml .*a line of its own/],
  ['columns:\n  z: = a & ": " & b', /bad-yaml .*colon.*single quotes/],
  ['columns:\n  z:\n    - = a & ": x" & b', /bad-yaml .*colon/],
  ['columns:\n  z: = "No #" & a', /bad-yaml .*comment/],
  ['filter: a <> "No #1"\ncopy: true', /bad-yaml .*comment/],
  ["filter: {Net price} > 0\ncopy: true", /bad-yaml .*needs = and a space/],
  ["filter: ! blank(a)\ncopy: true", /2:9 unknown-tag .*write not/],
  ["columns:\n  z: [a, default: = b]", /taken-literally .*coalesce/],
  ["columns:\n  z: = IF(a, 1, 2)", /3:8 bad-formula .*write if\(/],
  ["columns:\n  z: = a AND b", /3:10 bad-formula .*small letters/],
  ["columns:\n  z: = Net price", /braces/],
  ['columns:\n  z: = a * "2"', /3:12 .*leave the quotes out/],
  ["columns:\n  z: = date(a) + 1", /addDays/],
  ["columns:\n  z: = round(a, b)", /3:17 .*written out/],
  ["columns:\n  z: = pad(a)", /1 argument.*pad\(x, size, with\?\)/],
  ['columns:\n  z: = formatDate(a, "YYYY")', /3:22 bad-date-pattern/],
  ["tables: { t: { values: [[k, v]], key: k } }\ncolumns:\n  z: = t[a].w", /4:13 bad-lookup-column/],
  ["filter: output.n > 1\ncolumns: { n: { counter: {} } }", /depends-on-position .*then/],
  ["columnMapping: [{ type: copyFromOriginal }]\ncopy: true", /version 2 has no key "columnMapping"/],
])("%j", async (mapping, expected) => {
  expect(await said(V2 + mapping)).toEqual([expect.stringMatching(expected)]);
});

test.each([
  "params: {}",
  "copy: true",
  "input: { optional: [a] }",
  "filter: a > 1",
  "let: { b: [a, nullable] }",
  "let: { b: [a, number: { outThousands: _ }] }",
])("in version 1, %s names version 2", async (key) =>
  expect(await said(`${key}\ncolumns: { z: b }`)).toEqual([expect.stringContaining("version: 2")]),
);
