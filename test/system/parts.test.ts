import fc from "fast-check";
import { expect, test } from "vitest";
import { build } from "../support/project.js";

const LINES = ["k,1\n", "k,2\r\n", "j,3\r", '"i\nk,9\n",4\n', "i,0\n", "\n", ",5\n", "é,6\n"];
const ODD = ["k,bad\n", "short\n", "a,b\n", "Total,7\n"];
const NUMBER = "b: [b, number]";

async function joined(mapper, size, flags) {
  const parts = (await mapper.run("in.csv", "--cut", String(size), ...flags)).out.trim().split("\n");
  const whole = { out: "", rejects: "", warnings: [] };
  for (const part of parts) {
    const { status, out, err } = await mapper.run("in.csv", "--part", part, "--rejects", "bad.csv", ...flags);
    expect(status, err).toBe(0);
    whole.out += out;
    whole.rejects += mapper.read("bad.csv");
    whole.warnings.push(...(err.match(/^warning\[(?!rejected).*/gm) ?? []));
  }
  return { whole, count: parts.length };
}

test.each([
  ["rows", `columns: { a: a, ${NUMBER}, line: inputLine }`],
  [
    "row groups",
    `groupColumn: { col: a }\nfilter: { not: { col: b, equals: 0 } }\ncolumns: { a: a, ${NUMBER}, n: { groupCounter: {} } }`,
  ],
  ["totals", "groupColumn: { col: a, type: filled, write: first }\ncolumns: { a: a, sum: { aggregate: { of: sum, col: b } } }"],
])("the parts of a file with %s join into a single run's output, rejects and warnings", async (_name, mapping) => {
  const mapper = await build(mapping);
  const line = fc.oneof({ arbitrary: fc.constantFrom(...LINES), weight: 30 }, { arbitrary: fc.constantFrom(...ODD), weight: 1 });
  const flags = fc.constantFrom([], ["--out-excel"], ["--out-format", "ndjson"], ["--skip-rows", "90", "--threads", "2"]);
  const lines = fc.array(line, { minLength: 300, maxLength: 400 });
  const property = fc.asyncProperty(lines, flags, fc.integer({ min: 250, max: 400 }), async (rows, chosen, size) => {
    mapper.write("in.csv", `\ufeffList\n\na,b\n${rows.join("")}`);
    const { whole, count } = await joined(mapper, size, chosen);
    const { out, err } = await mapper.run("in.csv", "--rejects", "bad.csv", ...chosen);
    expect(whole).toEqual({ out, rejects: mapper.read("bad.csv"), warnings: err.match(/^warning\[(?!rejected).*/gm) ?? [] });
    expect(count).toBeGreaterThan(1);
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 5) });
});

test("from where a file turns out to be Windows-1252, the rest is one part", async () => {
  const plain = "k,1\n".repeat(500);
  const mapper = await build("columns: { a: a }", { "in.csv": Buffer.from(`a,b\n${plain}caf\xe9,2\n${plain}`, "latin1") });
  const { whole, count } = await joined(mapper, 600, []);
  expect([whole.out, count]).toEqual([(await mapper.run("in.csv")).out, 4]);
});

test("what would not join is refused", async () => {
  const files = { "in.csv": `a,b\n${"k,1\n".repeat(500)}`, "other.csv": "a,b\n1,2\n" };
  const [mapper, counting] = await Promise.all([
    build("columns: { a: a }", files),
    build("columns: { n: { counter: {} } }", files),
  ]);
  const [, part] = (await mapper.run("in.csv", "--cut", "500")).out.split("\n");
  const runs = [
    counting.run("in.csv", "--cut", "500"),
    counting.run("in.csv", "--part", part),
    mapper.run("other.csv", "--part", part),
    mapper.run("in.csv", "--part", "2"),
    mapper.run("in.csv", "--part", part, "--out-format", "json"),
    mapper.run("in.csv", "--part", part, "-o", "in.csv"),
    mapper.run("in.csv", "--cut", "500", "--max-rows", "5"),
  ];
  expect((await Promise.all(runs)).map(({ status, out }) => [status, out])).toEqual(runs.map(() => [2, ""]));
  expect(mapper.read("in.csv")).toBe(files["in.csv"]);
});
