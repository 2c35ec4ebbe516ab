// Values that are worked out before their row's turn, and rows that are held for their group.
import { describe, expect, test } from "vitest";
import { build, collect, inChunks } from "./support/project.js";

/** The output without its header, and each rejected row as its line and code. The size of the chunks must not matter. */
async function outcome(mapper, text, options = {}) {
  const outcomes = [];
  for (const size of [text.length, 1]) {
    const rejected = [];
    const onReject = ({ line, code }) => rejected.push(`${line} ${code}`);
    const stream = mapper.mapStream(inChunks(Buffer.from(text), size), { output: { header: false }, onReject, ...options });
    outcomes.push({ out: await new Response(stream).text(), rejected });
  }
  expect(outcomes[1]).toEqual(outcomes[0]);
  return outcomes[0];
}

const COUNTING = `export const seen = (value: string): string => {
  (globalThis as unknown as { calls: string[] }).calls.push(value);
  if (value === "bad") throw new Error("no");
  return value;
};`;

test.each([
  ["a filter", "filter: { col: v, blank: false }", ""],
  ["every row key", "filter: { col: v, blank: false }\ndistinct: [v, n]\ngroupColumn: { col: v }", ""],
  [
    "aggregates",
    "groupColumn: { col: v, repeats: allow }",
    "all: { aggregate: { of: join, col: v } }, big: { aggregate: { of: count, col: v, where: { col: n, gt: 1 } } }",
  ],
  ["fillDown", "filter: { col: n, gt: 1 }", "filled: [v, fillDown]"],
  ["a held group with fillDown", "distinct: v\ngroupColumn: { col: k }", "filled: [v, fillDown], size: groupRows"],
])("with %s, a function runs once for a row", async (_name, top, more) => {
  const mapping = `${top}\nlet: { v: [a, function: { module: ./f.ts, export: seen }] }\ncolumns: { out: v, n: [n, number], ${more} }`;
  const mapper = await build(mapping, { "f.ts": COUNTING });
  const text = `k,a,n\n1,p,1\n1,q,2\n2,r,x\n2,s,3\n${top.includes("col: v }") || top.includes("repeats") ? "" : "3,bad,2\n"}3,t,2\n`;
  for (const size of [text.length, 1]) {
    globalThis.calls = [];
    await collect(mapper.mapRows(inChunks(Buffer.from(text), size), { onReject() {} }));
    expect(globalThis.calls).toEqual(text.match(/(?<=^\d,)\w+/gm));
  }
});

test("the checks of a value that the filter reads count only for rows that are written, and in their turn", async () => {
  const mapper = await build(`
filter: { not: { col: v, equals: SKIP } }
columns:
  n: [n, number]
  v: [a, required, unique, assert: { col: m, gt: 0 }, upper]`);
  const text = "n,a,m\n1,skip,x\n1,skip,0\nx,,1\n1,,1\n1,p,0\n1,p,x\n1,p,1\n1,p,1\n";
  const rejected = ["4 bad-number", "5 required", "6 assert-failed", "7 bad-number", "9 not-unique"];
  expect(await outcome(mapper, text)).toEqual({ out: "1,P\n", rejected });
});

test("a list and an absent cell stay what they are while their row is held", async () => {
  const mapper = await build(`
input: { nullValues: [NULL] }
filter: { col: sizes, blank: false }
groupColumn: { col: k }
columns:
  sizes: [s, list: { separator: /, outSeparator: ".", valueTransformers: [number] }]
  rows: groupRows
  part: { multipartString: { parts: [{ fromCol: p, size: 1, pad: "0" }] } }`);
  const { out, rejected } = await outcome(mapper, "k,s,p\n1,1.5/2,\n1,3,NULL\n", { output: { format: "ndjson" } });
  expect([out, rejected]).toEqual(['{"sizes":[1.5,2],"rows":"2","part":"0"}\n', ["3 part-size"]]);
});

describe("a row that repeats the distinct key of a rejected one", () => {
  const columns = "columns: { g: g, total: { aggregate: { of: sum, col: n } }, m: [m, number] }";

  test.each(["x,1", "1,x"])("is written in its own group, whichever cell was bad: %s", async (cells) => {
    const mapper = await build(`distinct: id\ngroupColumn: { col: g }\n${columns}`);
    expect(await outcome(mapper, `g,id,n,m\na,1,${cells}\nb,1,2,2\nb,2,3,3\n`)).toEqual({
      out: "b,5,2\nb,5,3\n",
      rejected: ["2 bad-number"],
    });
    expect(await outcome(mapper, `g,id,n,m\na,1,1,1\na,1,1,1\nb,1,2,2\nc,1,3,3\na,2,${cells}\n`)).toEqual({
      out: "b,2,2\n",
      rejected: ["2 group-rejected", "3 group-rejected", "6 bad-number"],
    });
  });

  test.each(["x,1", "1,x"])("takes its place where rows are rejected one by one: %s", async (cells) => {
    const mapper = await build(
      "filter: { col: n, gt: 0 }\ndistinct: id\ngroupColumn: { col: g }\ncolumns: { g: g, size: groupRows, m: [m, number] }",
    );
    const text = `g,id,n,m\na,1,${cells}\na,1,2,2\nb,2,${cells}\nc,2,3,3\n`;
    expect(await outcome(mapper, text)).toEqual({ out: "a,1,2\nc,1,3\n", rejected: ["2 bad-number", "4 bad-number"] });
  });

  test("may be of a later input, and one of very many", async () => {
    const files = {
      "1.csv": "g,id,n,m\na,1,1,x\n",
      "2.csv": `id,g,n,m\n${Array.from({ length: 3000 }, (_, g) => `1,g${g},1,x\n`).join("")}1,z,4,4\n`,
    };
    const mapper = await build(`distinct: id\ngroupColumn: { col: g }\n${columns}`, files);
    const { out } = await mapper.run("1.csv", "2.csv", "--rejects", "bad.csv", "--summary", "counts.json");
    expect([out, JSON.parse(mapper.read("counts.json"))]).toMatchObject([
      "g,total,m\nz,4,4\n",
      { written: 1, rejected: 3001, filtered: 0 },
    ]);
  });
});

test("a group of 1.5 million short rows is held under a small JavaScript heap", async () => {
  const mapping = "groupColumn: { col: k }\ncolumns: { n: [n, number], total: { aggregate: { of: sum, col: n } } }";
  const mapper = await build(mapping, { "in.csv": `k,n\n${"a,1\n".repeat(1_500_000)}` });
  const flags = ["in.csv", "-o", "out.csv", "--rejects", "bad.csv", "-q"];
  expect(await mapper.node("--max-old-space-size=32", "mapper.cjs", ...flags)).toMatchObject({ status: 0, err: "" });
  expect(mapper.read("out.csv") === `n,total\n${"1,1500000\n".repeat(1_500_000)}`).toBe(true);
});
