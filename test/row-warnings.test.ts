import { describe, expect, test } from "vitest";
import { check } from "../compiler/index.js";
import { build, folderWith } from "./support/project.js";

function outcome(mapper, input) {
  const [warnings, rejected] = [[], []];
  const out = mapper.mapText(input, {
    onWarning: ({ level, code, message }) => level === "warning" && warnings.push(`${code}: ${message}`),
    onReject: ({ line, code }) => rejected.push(`${line} ${code}`),
  });
  return { out, warnings, rejected };
}

async function said(mapping, sample, options = {}) {
  const folder = folderWith({ "m.yaml": mapping, "in.csv": sample ?? "" });
  const { diagnostics } = await check(folder.at("m.yaml"), { ...options, sample: sample && folder.at("in.csv") });
  return diagnostics.map(({ code, message, hint }) => `${code}: ${message}; ${hint}`);
}

const saying = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

describe("an input column with the name of one that the mapping makes", () => {
  const input = "Email,address\na,Mill Lane\nb,Mill Lane\n";

  test.each([
    ["distinct: [address]", "address\nA\n"],
    ["filter: { col: address, equals: A }", "address\n"],
    ["groupColumn: { col: address, write: first }", "address\nA\n"],
  ])("wins in %s, with a warning", async (stage, out) => {
    const mapping = `${stage}\ncolumns: { address: [Email, upper] }`;
    const mapper = await build(mapping);
    expect(outcome(mapper, input)).toMatchObject({ out, warnings: saying(/^hidden-column.*"address".*m\.yaml:1/) });
    expect(await said(mapping, input)).toEqual(saying(/^hidden-column.*line 2/));
    expect(outcome(mapper, "Email,Address\na,b\n").warnings).toEqual([]);
    expect(await said(mapping, "Email,Address\na,b\n")).toEqual([]);
  });

  test.each([
    ["columns: { address: [address, upper] }", "address\nMILL LANE\n"],
    ["let: { street: [address, trim] }\ncolumns: { address: { join: [Email, street] } }", "address\na Mill Lane\n"],
    ["columns: { address: [Address, upper] }", "address\nMILL LANE\n"],
  ])("gets no warning from %j", async (columns, out) => {
    const mapping = `distinct: [address]\n${columns}`;
    expect(outcome(await build(mapping), input)).toMatchObject({ out, warnings: [] });
    expect((await said(mapping, input)).filter((text) => text.startsWith("hidden"))).toEqual([]);
  });

  test.each([
    ["[Email, upper]", "address\nA\nB\n"],
    ["address", "address\nA\n"],
  ])("is settled by a helper of %s", async (helper, out) => {
    const mapper = await build(`distinct: [key]\nlet: { key: ${helper} }\ncolumns: { address: [Email, upper] }`);
    expect(outcome(mapper, input)).toMatchObject({ out, warnings: [] });
  });
});

describe("a group's key that comes back", () => {
  const totals = (keys) => `groupColumn: { ${keys} }\ncolumns: { total: { aggregate: { of: sum, col: n } } }`;
  const input = "k,n\na,1\na,1\nb,2\na,3\nb,4\n";

  test("gets one warning, with both lines", async () => {
    expect(outcome(await build(totals("col: k, write: first")), input)).toMatchObject({
      out: "total\n2\n2\n3\n4\n",
      warnings: saying(/^repeated-group.*"a".*line 2.*line 5.*groupColumn\.repeats: allow/),
    });
  });

  test.each([
    totals("col: k, repeats: allow"),
    totals("cols: [k, n]"),
    totals("col: k, type: filled"),
    "groupColumn: { col: k }\ncolumns: { place: { groupCounter: {} } }",
  ])("gets none from %j", async (mapping) => {
    expect(outcome(await build(mapping), input).warnings).toEqual([]);
  });

  test("is told from long keys that are nearly the same", async () => {
    const mapper = await build(totals("col: k"));
    const rows = Array.from({ length: 3000 }, (_, row) => `${"k".repeat(300)}${row},1\n`);
    expect(outcome(mapper, `k,n\n${rows.join("")}`).warnings).toEqual([]);
    expect(outcome(mapper, `k,n\n${rows.join("")}${rows[7]}`).warnings).toEqual(saying(/line 9,/));
  });

  test("names the earlier input, and a group that runs on into the next is no repeat", async () => {
    const mapper = await build(totals("col: k"), { "1.csv": "k,n\na,1\nb,1\n", "2.csv": "k,n\nb,1\na,1\n" });
    expect((await mapper.run("1.csv", "2.csv")).err).toMatch(/2\.csv:3.*line 2 of 1\.csv/);
  });

  test.each([
    [19_999, /line 5002, and line 20001/],
    [20_000, /^$/],
  ])("after %d groups is told alike on any number of threads", async (groups, warning) => {
    const rows = (from, to) => Array.from({ length: to - from }, (_, row) => `k${from + row},1,${"x".repeat(200)}\n`).join("");
    const mapper = await build(totals("col: k"), {
      "in.csv": `k,n,x\n${rows(0, groups)}${rows(5000, 5001)}${rows(groups, 30_000)}`,
    });
    for (const threads of ["1", "3"])
      expect((await mapper.run("in.csv", "-o", "out.csv", "--threads", threads)).err).toMatch(warning);
  });
});

describe.each(["{ groupCounter: {} }", "groupRows"])("the first row of a filled group, beside %s", (extra) => {
  const mapping = `
filter: { col: qty, gt: 0 }
groupColumn: { col: order, type: filled }
let: { extra: ${extra} }
columns:
  once: [order, oncePerGroup: { name: o, valueTransformers: [trim] }]
  item: [item, assert: { col: extra, blank: false }]`;

  test("takes its other rows with it, and no others", async () => {
    const mapper = await build(mapping);
    const around = (row) => outcome(mapper, `order,item,qty\nA,tent,1\n${row}\n,lamp,1\n,free,0\nC,pan,1\n,lid,1\n`);
    const lost = (code) => ({ out: "once,item\nA,tent\nC,pan\nC,lid\n", rejected: [`3 ${code}`, "4 group-rejected"] });
    expect(around("B,mug, blue,1")).toMatchObject(lost("long-row"));
    expect(around('B,"mug"x,1')).toMatchObject(lost("bad-quote"));
    expect(around("B,mug,many")).toMatchObject(lost("bad-number"));
    for (const member of [",mug, blue,1", ",mug,many"])
      expect(around(member).out).toBe("once,item\nA,tent\nA,lamp\nC,pan\nC,lid\n");

    expect(outcome(mapper, "order,item,qty\nA,tent,x\n,lamp,1\nC,pan,1\n").out).toBe("once,item\nC,pan\n");
    const moved = outcome(mapper, "item,qty,order\ntent,1,A\nmug,1,,B\nlamp,1,\n");
    expect(moved).toMatchObject({ out: "once,item\nA,tent\n", rejected: ["3 long-row", "4 group-rejected"] });
  });
});

describe("a rejects file that is fed back", () => {
  const rejects = "_line,_code,_error,k,n\n3,x,y,a,1\n";

  test.each([
    ["groupColumn: { col: k }\ncolumns: { i: { groupCounter: {} } }", "row groups"],
    ["groupColumn: { col: k }\ncolumns: { i: groupRows }", "row groups"],
    ["groupColumn: { col: k }\ncolumns: { i: { aggregate: { of: sum, col: n } } }", "row groups"],
    ["groupColumn: { col: k, write: first }\ncolumns: { k: k }", "row groups"],
    ["columns: { i: { counter: {} } }", "counters"],
    ["columns: { i: index }", "counters"],
    ["distinct: k\ncolumns: { k: [k, unique] }", "distinct and unique"],
    ["columns: { k: [k, fillDown] }", "fillDown"],
  ])("to %j gets a warning", async (mapping, tie) => {
    const mapper = await build(mapping);
    expect(outcome(mapper, rejects).warnings).toEqual(
      saying(new RegExp(`^rows-out-of-place.*for ${tie}\\. Mend them in the input`)),
    );
    expect(outcome(mapper, "k,n\na,1\n").warnings).toEqual([]);
  });

  test.each([
    "filter: { col: n, gt: 0 }\ngroupColumn: { col: k }\ncolumns: { k: k }",
    "expand: { col: n, separator: / }\ncolumns: { i: { groupCounter: {} }, all: { aggregate: { of: sum, col: n } } }",
  ])("to %j gets none", async (mapping) => {
    expect(outcome(await build(mapping), rejects).warnings).toEqual([]);
  });

  test("keeps a narrow input's long row long, and its short row short", async () => {
    const files = { "1.csv": "name,city\nRoe, Ann,Leeds\nPoe\n", "2.csv": "name,city,note\nAda,York,\n" };
    const mapper = await build("input: { shortRows: error }\ncolumns: { name: name, city: city }", files);
    await mapper.run("1.csv", "2.csv", "--rejects", "bad.csv");
    expect(outcome(mapper, mapper.read("bad.csv")).rejected).toEqual(["2 long-row", "3 short-row"]);
    const mended = mapper.read("bad.csv").replace("note,Roe, Ann", 'note,"Roe, Ann"').replace("note,Poe", "note,Poe,Hull");
    expect(outcome(mapper, mended)).toEqual({
      out: 'name,city\n"Roe, Ann",Leeds\nPoe,Hull\n',
      rejected: [],
      warnings: saying(/^mixed-rejects/),
    });
  });

  test("expands only the columns of each row's own input, in every round", async () => {
    const mapper = await build(
      "expand: { matching: '^(?!land)', nameAs: year, as: n }\ncolumnMapping: [{ type: copyFromOriginal }]\ncolumns: { n: [n, number] }",
      { "1.csv": "land,2020,2021\nX,bad,\n", "2.csv": "2022,land\nbad,Y\n" },
    );
    await mapper.run("1.csv", "2.csv", "--rejects", "bad.csv");
    await mapper.run("bad.csv", "--rejects", "again.csv");
    for (const name of ["bad.csv", "again.csv"])
      expect(outcome(mapper, mapper.read(name).replace(/,bad(?!-)/g, ",1")).out).toBe("land,year,n\nX,2020,1\nX,2021,\nY,2022,1\n");
  });

  test("from inputs that differ only in order is a plain one", async () => {
    const mapper = await build("columns: { k: k, n: [n, number] }", { "1.csv": "k,n\na,x\n", "2.csv": "n,k\nx,b\n" });
    await mapper.run("1.csv", "2.csv", "--rejects", "bad.csv");
    expect(outcome(mapper, mapper.read("bad.csv").replace(/x$/gm, "1"))).toMatchObject({ out: "k,n\na,1\nb,1\n", warnings: [] });
  });
});

describe("a number that is compared as text", () => {
  const filtered = (test, entry) => `filter: { ${test} }\ncolumns: { n: ${entry}, m: [b, number: { scale: 2 }] }`;

  test.each([
    ["col: n, equals: 0", "[a, number: { scale: 2 }]", /"0" does not match "0.00".*gte: 0 and lte: 0/],
    ["col: n, in: ['', 1.5]", "[a, number, required]", /"1.5" does not match "1.50"/],
    ["col: n, equals: 1.50", "{ formula: a * 2 }", /"1.50" does not match "1.5"/],
    ["col: n, equals: 1.5", "[a, number: { scale: 1, outDecimal: ',' }]", /"1,5"/],
    ["col: a, equals: '1,5'", "[a, number: { decimal: ',' }]", /"1,50".*gte: 1.5/],
    ["col: n, equals: { col: m }", "[a, number]", /gte: { col: "m" }/],
  ])("is warned of in %s with %s", async (test, entry, words) => {
    for (const sample of [undefined, "a,b\n1,2\n"]) expect(await said(filtered(test, entry), sample)).toEqual(saying(words));
  });

  test.each([
    ["col: n, equals: 0.00", "[a, number: { scale: 2 }]"],
    ["col: n, equals: 0", "[a, number: { scale: 0 }]"],
    ["col: n, equals: 0", "{ formula: a * 2 }"],
    ["col: n, in: ['', none]", "[a, number]"],
    ["col: n, equals: 0", "[a, trim]"],
    ["col: n, equals: { col: m }", "[a, number: { scale: 2 }]"],
  ])("is fine in %s with %s", async (test, entry) => {
    expect(await said(filtered(test, entry))).toEqual([]);
  });

  test("is found by the advice", async () => {
    const mapper = await build("filter: { col: a, gte: 0, lte: 0 }\ncolumns: { a: [a, number: { decimal: ',' }] }");
    expect(mapper.mapText("a;b\n0;x\n0,00;x\n1;x\n;x\n")).toBe("a\n0\n0.00\n");
  });
});

describe("braces around a column's name", () => {
  const checked = (transformer) => said(`columns: { z: [a, ${transformer}] }`, "a,zip,2,L\nx,y,z,w\n");

  test.each([
    "replace: { find: '{zip}', replace: '' }",
    "replace: { find: x, replace: '{zip}' }",
    "regexp: { find: '^{zip} ', replace: '' }",
    "regexp: { find: x, replace: '$& {zip}' }",
    "lookup: { values: { a: b }, missingValue: '{zip}' }",
    "assert: { that: { blank: false }, message: 'none for {zip}' }",
    "assert: { startsWith: '{zip}' }",
    "assert: { in: [x, '{zip}'] }",
    "assert: { matches: '^{zip}' }",
  ])("are warned of in %s", async (transformer) => {
    expect(await checked(transformer)).toEqual(saying(/^taken-literally: {zip}/));
  });

  test.each([
    "replace: { find: '{other}', replace: '' }",
    "regexp: { find: '\\{zip\\}', replace: '' }",
    "regexp: { find: '\\p{L}{2}', replace: '', flags: u }",
  ])("are not seen in %s", async (transformer) => {
    expect(await checked(transformer)).toEqual([]);
  });

  test("are not needed for a column's value on a miss", async () => {
    const mapper = await build("columns: { z: [a, fallback: [lookup: { values: { x: found } }, column: zip]] }");
    expect(mapper.mapText("a,zip\nx,1\ny,2\n")).toBe("z\nfound\n2\n");
  });
});

test("under compat none of this is detected", async () => {
  const mapping = `
distinct: [k, n]
groupColumn: { col: k, write: first }
columns:
  k: [n, number, assert: { not: { equals: 0 } }, replace: { find: '{n}', replace: '' }]`;
  expect(await said(mapping, "k,n\na,1\n", { compat: true })).toEqual([]);
  const mapper = await build(mapping, {}, { compat: true });
  expect(outcome(mapper, "_line,_code,_error,k,n\n,,,a,1\n,,,b,2\n,,,a,3\n").warnings).toEqual([]);
});
