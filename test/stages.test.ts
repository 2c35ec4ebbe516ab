import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check } from "../compiler/index.js";
import { csvmapIn } from "./support/in-process.js";
import { build, collect, folderWith, thrown } from "./support/project.js";
import { strictErrors } from "./support/typescript.js";

const SEED = Number(process.env.SEED ?? 1);
const V2 = "version: 2\n";
const mapped = async (mapping, csv, options, files) => (await build(V2 + mapping, files)).mapText(csv, options);
const linesOf = (...lines) => `${lines.flat().join("\n")}\n`;

async function said(mapping) {
  const { diagnostics } = await check(folderWith({ "m.yaml": V2 + mapping }).at("m.yaml"));
  return diagnostics.map(({ line, code, message, hint }) => `${line} ${code} ${message} (${hint})`);
}

describe("sort", () => {
  test("numbers of any length are in their exact order", async () => {
    const { mapText } = await build(`${V2}sort: [{ by: = n * 1, order: desc }]\ncopy: true`);
    const units = fc.oneof(fc.bigInt(-20n, 20n), fc.bigInt(10n ** 15n - 3n, 10n ** 15n + 3n), fc.bigInt(-(10n ** 24n), 10n ** 24n));
    const spell = ([whole, scale]) => {
      const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, "0");
      return `${whole < 0n ? "-" : ""}${scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`}`;
    };
    const size = ([whole, scale]) => whole * 10n ** BigInt(20 - scale);
    const holds = (numbers) => {
      const sorted = numbers.toSorted((left, right) => Math.sign(Number(size(right) - size(left))));
      expect(mapText(linesOf("n", numbers.map(spell)))).toBe(linesOf("n", sorted.map(spell)));
    };
    const numbers = fc.array(fc.tuple(units, fc.constantFrom(0, 0, 1, 2, 20)), { minLength: 1, maxLength: 200, size: "max" });
    fc.assert(fc.property(numbers, holds), { seed: SEED, numRuns: 60 });
  });

  test("a function runs once for a row, in the file's order", async () => {
    const files = { "next.ts": "let calls = 0;\nexport const next = (): string => String(++calls);\n" };
    const mapping =
      "let:\n  n: [k, function: { module: next.ts, export: next }]\nfilter: n <> 2\nsort: [k]\ncolumns: { k: k, n: n }";
    expect(await mapped(mapping, "k\nc\nb\na\n", {}, files)).toBe("k,n\na,3\nc,1\n");
  });

  test("held rows come out in steps, so a reader can leave early", async () => {
    const { mapStream } = await build(`${V2}sort: [k]\ncopy: true`);
    const reader = mapStream(linesOf("k,v", Array(100_000).fill("a,1"))).getReader();
    let bytes = 0;
    for (let reads = 0; reads < 2; reads++) bytes += (await reader.read()).value.length;
    await reader.cancel();
    expect(bytes).toBeLessThan(100_000);
  });
});

test("groupNumber counts the groups that an item has no row in", async () => {
  const mapping = "rows:\n  - { when: x > 1, let: { g: = groupNumber() } }\n  - {}\ncolumns: { x: x, g: g }";
  expect(await mapped(mapping, "x\n1\n2\n")).toBe("x,g\n1,\n2,2\n2,\n");
});

test("times may be a number", async () => {
  expect(await mapped("expand: { times: 2, as: n }\ncopy: true", "k,x\na,2\n")).toBe("k,x,n\na,2,1\na,2,2\n");
});

describe("groupBy", () => {
  test("adding rows up as they come gives what holding them all does", async () => {
    const mapper = await build(`${V2}let:
  third: = x / 3
filter: k <> "out"
groupBy: [k, = number(j)]
columns:
  k: k
  line: = inputLine()
  n: = count()
  filled: = count(x)
  sum: = sum(x)
  least: = min(x)
  most: = max(x * 2)
  thirds: = fixed(sum(third), 4)
  mean: = fixed(avg(x), 6)`);
    const x = fc.constantFrom("", " ", "1", "-2.5", "0.125", "4000000000000000", "-99999999999999999999.5", "+7");
    const row = fc.tuple(fc.constantFrom("a", "b", "", " ", "out", '"q,"'), fc.constantFrom("1", "1.0", "2", ""), x);
    const holds = (rows) => {
      const csv = linesOf(
        "k,j,x",
        rows.map((cells) => cells.join()),
      );
      const held = mapper.mapText(csv, { onReject: () => expect.unreachable() });
      expect(mapper.mapText(csv, {})).toBe(held);
    };
    const rows = fc.array(row, { minLength: 1, maxLength: 1500, size: "max" });
    fc.assert(fc.property(rows, holds), { seed: SEED, numRuns: 20 });
  });

  test("keys of any length are told apart, however many there are", async () => {
    const { mapText } = await build(`${V2}groupBy: [k]\ncolumns:\n  k: k\n  n: = count()`);
    const keys = Array.from({ length: 30_000 }, (_, index) =>
      `${"é\0".repeat(index % 4)}${index % 10_007}`.padEnd(index % 9, "\0"),
    );
    const counts = new Map();
    for (const key of [...keys, ...keys]) counts.set(key, (counts.get(key) ?? 0) + 1);
    const csv = linesOf(
      "k,x",
      [...keys, ...keys].map((key) => `${key},1`),
    );
    expect(mapText(csv, { input: { encoding: "utf-8" } })).toBe(
      linesOf(
        "k,n",
        [...counts].map((pair) => pair.join()),
      ),
    );
  });

  test("the repeat of a rejected row is rejected too", async () => {
    const lines = [];
    const mapping = "distinct: [id]\ngroupBy: [k]\ncolumns:\n  k: k\n  total: = sum(x)";
    const csv = "id,k,x\n1,a,bad\n1,b,5\n2,b,1\n2,b,9\n";
    expect(await mapped(mapping, csv, { onReject: ({ line }) => void lines.push(line) })).toBe("k,total\nb,1\n");
    expect(lines).toEqual([2, 3]);
  });
});

test("a group that goes on into an input with other columns leaves that input's rows whole", async () => {
  const later = Array.from({ length: 200 }, (_, index) => `${index},k${index}`);
  const folder = folderWith({
    "m.yaml": `${V2}groupColumn: { col: k, write: first }\ncolumns: { k: k, v: v }`,
    "a.csv": "k,v\nk0,first\n",
    "b.csv": linesOf("v,k", later),
  });
  await csvmapIn(folder, "run", "m.yaml", "a.csv", "b.csv", "-o", "out.csv");
  expect(folder.read("out.csv")).toBe(
    linesOf(
      "k,v",
      "k0,first",
      later.slice(1).map((line) => line.split(",").reverse().join()),
    ),
  );
});

describe("later stages", () => {
  const TYPED = `columns:
  n: [n, number]
  tags: [tags, list: { separator: "|", outSeparator: "," }]
  day: [day, date, as: date]
  note: [a, nullable]
then:
  sort: [n]
outputs:
  counted:
    nest: true
    expand: { times: n, as: i }
    copy: { includeCols: [i, tags], rename: { i: at.i } }`;
  const CSV = 'n,a,tags,day\n2,"x,y","x,y|z",2024-01-02\n1,,w,2024-01-01\n';

  test("get the types of the columns, lists too", async () => {
    const { mapRows } = await build(V2 + TYPED);
    expect(await collect(mapRows(CSV))).toEqual([
      { n: 1, tags: ["w"], day: new Date("2024-01-01"), note: null },
      { n: 2, tags: ["x,y", "z"], day: new Date("2024-01-02"), note: "x,y" },
    ]);
    expect((await collect(mapRows(CSV, { group: "counted" }))).at(1)).toEqual({ tags: ["x,y", "z"], at: { i: 2 } });
  });

  test("pass the strictest compiler flags", async () => {
    const layout = 'layout: { before: "{p}", beforeGroup: "{n}", row: [{ when: n > 1, text: "{note}" }], after: "{written}" }';
    expect(await strictErrors(`${V2}params: { p: { default: x } }\n${TYPED}\n${layout}`)).toEqual([]);
    expect(await strictErrors(`${V2}filter: x > 0\ngroupBy: [k]\ncolumns:\n  s: = sum(x)\n  n: = count()`)).toEqual([]);
    expect(await strictErrors(`${V2}groupBy: []\nrows: [{ when: sum(x) > 0 }]\ncolumns:\n  s: = previous(idOf(x), 0)`)).toEqual([]);
  });

  test("run only if they are asked for", async () => {
    const { mapText } = await build(`${V2}columns: { a: a }\noutputs: { bad: { columns: { z: = 1 / a } } }`);
    expect(mapText("a\n0\n")).toBe("a\n0\n");
    expect(thrown(() => mapText("a\n1\n0\n", { group: "bad", onReject() {} }))).toMatchObject({
      line: 3,
      message: expect.stringContaining("move this check to the first stage"),
    });
  });

  test("read let after an open copy, unless the copy brings that name", async () => {
    const { mapText } = await build(`${V2}let:\n  twice: = a * 2\ncopy: true\nthen: { sort: [twice] }`);
    expect(mapText("a,b\n10,x\n9,y\n")).toBe("a,b\n9,y\n10,x\n");
    expect(thrown(() => mapText("a,twice\n1,x\n")).code).toBe("repeated-column");
  });
});

describe("layouts", () => {
  const FRAMED = 'columns: { a: a }\nlayout: { before: "<\\n", after: \'{= pad(written, 3, "0")}{a}>\' }';

  test("are written without rows too, and not in another format", async () => {
    const { mapText } = await build(V2 + FRAMED);
    expect(mapText("a\n")).toBe("<\na\n000>");
    expect(mapText("a\nx\ny\n", { output: { format: "csv" } })).toBe("<\na\nx\ny\n002y>");
    expect(mapText("a\nx\n", { output: { format: "ndjson" } })).toBe('{"a":"x"}\n');
  });

  test("are in each file of a split output, whose totals are warned of", async () => {
    const mapping = `${V2}columns:\n  a: a\n  total: = runningSum(a)\nlayout: { row: "{a};", after: "{written}:{total}" }`;
    const folder = folderWith({ "m.yaml": mapping, "in.csv": "a\n1\n2\n4\n" });
    const { err } = await csvmapIn(folder, "run", "m.yaml", "in.csv", "--split-rows", "2", "-o", "p{}.json");
    expect([folder.read("p1.json"), folder.read("p2.json")]).toEqual(["1;2;2:3", "4;1:7"]);
    expect(err).toContain("warning[split-totals]");
  });

  test.each([
    ["xml", "a\u0001", "XML cannot hold"],
    ["json", "東", "windows-1252"],
  ])("under %s refuse %j", async (escaping, cell, cause) => {
    const mapping = `output: { encoding: windows-1252 }\ncolumns: { a: a }\nlayout: { escape: ${escaping}, row: "{a}" }`;
    const messages = [];
    expect(await mapped(mapping, `a\n${cell}\nok\n`, { onReject: ({ message }) => void messages.push(message) })).toBe("ok");
    expect(messages).toEqual([expect.stringContaining(cause)]);
  });

  test("are compared by lines in a mapping's tests", async () => {
    const tests =
      'tests:\n  - { name: frames, input: "a\\n\\"", error: unclosed-quote }\n  - { name: counts, input: "a\\nx", output: "<\\na\\nx\\n001x>" }';
    const { out, err } = await csvmapIn(folderWith({ "m.yaml": `${V2}${FRAMED}\n${tests}` }), "test", "m.yaml");
    expect(out + err).toContain("2 of 2 tests pass");
  });
});

test.each([
  ["expand: { times: n }\nsort: [a]\ncopy: true", /^3 conflicting-keys .*under then/],
  ["groupBy: [a]\ngroupColumn: { col: a }\ncopy: true", /conflicting-keys/],
  ["columns:\n  t: = sum(a)", /missing-key .*groupBy: \[\] for all/],
  ["groupBy: [a]\nfilter: sum(b) > 1\ncopy: true", /calls sum, which the filter cannot depend on.*under then/],
  ["groupBy: [a]\ncolumns:\n  t: = sum(count())", /calls count, which an aggregate cannot/],
  ["let:\n  n: = rowNumber()\nsort: [n]\ncopy: true", /depends-on-position sort cannot read "n"/],
  ["let:\n  n: = rowNumber()\nrows: [{ when: n > 1 }]\ncopy: true", /depends-on-position/],
  ["columns:\n  z: [a, '= previous({})']", /gives \{\} to previous/],
  ["columns:\n  z: [= previous(a), fillDown]", /fillDown cannot read/],
  ["expand: { times: = n + 1, as: n }\ncopy: true", /depends on "n", which expand makes/],
  ['columns: { a: a }\nlayout: { before: "{a}" }', /before cannot read "a"/],
  ['columns: { total: a }\nlayout: { row: "{totl}" }', /unknown-column.*total/],
  ["columns: { a: a }\noutputs: { default: {} }", /cannot be called "default"/],
  ["sort: [day]\ncolumns: { booked: [day, date: d.M.yyyy] }", /sorted-as-text .*a date/],
  ['let:\n  day: = formatDate(d, "dd.MM.yyyy")\nsort: [day]\ncopy: true', /sorted-as-text .*a date/],
  ["groupBy: []\ncolumns:\n  n: = count(x > 5)", /counts every row/],
  ["input: { columns: [k, x] }\ngroupBy: [k]\nsort: [t]\ncolumns:\n  t: = sum(x)", /unknown-column.*under then/],
  ["columns: { k: k }\nlayout: { row: '{k}\\n' }", /taken-literally.*double quotes/],
  ["sort: [n]\ncolumns:\n  twice: = n * 2", /sorted-as-text .*number\(x\)/],
])("%j is told", async (mapping, told) => expect(await said(mapping)).toEqual([expect.stringMatching(told)]));

test.each([
  "sort: [= text(n)]\ncolumns:\n  twice: = n * 2",
  'let:\n  month: = formatDate(d, "yyyy-MM")\nsort: [month]\ncopy: true',
  "filter: km > 0\ngroupBy: [lorry]\ncolumns:\n  km: = sum(km)",
])("%j gets no warning", async (mapping) => expect(await said(mapping)).toEqual([]));
