import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { build, collect, inChunks, thrown } from "./support/project.js";

const key = fc.constantFrom("a", "b", "c");
const piece = fc.oneof({ weight: 12, arbitrary: fc.constantFrom("0", "1", "2", "3", "40") }, fc.constant("x"));
const rowsOf = (cell) => fc.array(fc.tuple(key, cell), { maxLength: 14 });
const pieces = fc.array(piece, { minLength: 1, maxLength: 3 }).map((some) => some.join("/"));

function runsOf(rows) {
  const runs = [];
  for (const [index, [k, n]] of rows.entries()) {
    if (runs.at(-1)?.[0].k !== k) runs.push([]);
    runs.at(-1).push({ k, n, line: index + 2 });
  }
  return runs;
}
const sum = (numbers) => numbers.reduce((total, n) => total + Number(n), 0);

/** Each model gives the rows that are written and the lines that are rejected. */
const MODELS = {
  "expand, filter and distinct": {
    mapping:
      "expand: { col: n, separator: / }\nfilter: { not: { col: n, equals: 0 } }\ndistinct: [k, n]\ncolumns: { k: k, v: [n, number], i: { counter: }, j: { groupCounter: } }",
    rows: rowsOf(pieces),
    model(rows) {
      const [written, rejected, seen] = [[], [], new Set()];
      for (const [index, [k, cell]] of rows.entries()) {
        const kept = [...new Set(cell.split("/"))].filter((n) => n !== "0" && !seen.has(k + n));
        if (kept.includes("x")) rejected.push(index + 2);
        else for (const [j, n] of kept.entries()) seen.add(k + n) && written.push([k, n, written.length, j]);
      }
      return { written, rejected };
    },
  },
  "totals over the pieces of a row": {
    mapping: "expand: { col: n, separator: / }\ncolumns: { n: n, all: { aggregate: { of: sum, col: n } }, size: groupRows }",
    rows: rowsOf(pieces),
    model: (rows) => ({
      written: rows.flatMap(([, cell]) =>
        cell.includes("x") ? [] : cell.split("/").map((n, _, all) => [n, sum(all), all.length]),
      ),
      rejected: rows.flatMap(([, cell], index) => (cell.includes("x") ? index + 2 : [])),
    }),
  },
  "one row for each group": {
    mapping: `groupColumn: { col: k, write: first }
let: { twice: { formula: n * 2 } }
columns:
  k: k
  n: { aggregate: { of: sum, col: twice } }
  big: { aggregate: { of: join, col: n, separator: +, where: { gt: 1 } } }
  last: { aggregate: { of: last, col: n } }
  i: { counter: }`,
    rows: rowsOf(piece),
    model(rows) {
      const isBad = (run) => run.some(({ n }) => n === "x");
      const cells = runsOf(rows)
        .filter((run) => !isBad(run))
        .map((run) => [run[0].k, run.map(({ n }) => n)]);
      return {
        written: cells.map(([k, all], i) => [k, 2 * sum(all), all.filter((n) => n > 1).join("+"), all.at(-1), i]),
        rejected: runsOf(rows)
          .filter(isBad)
          .flatMap((run) => run.map(({ line }) => line)),
      };
    },
  },
  unique: {
    mapping: "columns: { k: [k, unique], n: [n, number] }",
    rows: rowsOf(piece),
    model(rows) {
      const [written, rejected] = [[], []];
      for (const [index, [k, n]] of rows.entries()) {
        if (n === "x" || written.some(([other]) => other === k)) rejected.push(index + 2);
        else written.push([k, n]);
      }
      return { written, rejected };
    },
  },
};

describe.each(Object.entries(MODELS))("%s", (_, { mapping, rows: arbitrary, model }) => {
  test("equals a plain model in chunks of any size, and its counts add up", async () => {
    const mapper = await build(mapping);
    const property = fc.asyncProperty(arbitrary, fc.constantFrom(1, 5, 17, 1000), async (rows, size) => {
      const rejected = [];
      let counts;
      const options = {
        output: { header: false },
        onReject: ({ line }) => rejected.push(line),
        onProgress: (progress) => (counts = progress),
      };
      const bytes = Buffer.from(["k,n", ...rows, ""].join("\n"));
      const text = await new Response(mapper.mapStream(inChunks(bytes, size), options)).text();
      const expected = model(rows);
      expect({ text, rejected }).toEqual({ text: expected.written.map((row) => `${row}\n`).join(""), rejected: expected.rejected });
      expect(counts.read + (counts.expanded ?? 0)).toBe(counts.written + counts.rejected + counts.filtered);
    });
    await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 300) });
  });
});

test("wide to long takes records, and keeps the other columns", async () => {
  const mapper = await build(
    "expand: { matching: '^\\d+$', nameAs: year, as: n }\ncolumnMapping: [{ type: copyFromOriginal }]\ncolumns: { n: [n, number] }",
  );
  const rows = await collect(mapper.mapRows([{ land: "X", 2020: 1, 2021: null }]));
  expect(rows).toEqual([
    { land: "X", year: "2020", n: 1 },
    { land: "X", year: "2021", n: null },
  ]);
});

test("rejected groups can be mended and fed back, and keys and groups last across inputs", async () => {
  const files = { "1.csv": "k,n\na,1\nb,2\nb,x\nc,3\n", "2.csv": "n,k\n3,c\n4,c\n" };
  const mapper = await build(
    "distinct: [k, n]\ngroupColumn: { col: k, write: first }\ncolumns: { k: k, n: { aggregate: { of: sum, col: n } } }",
    files,
  );
  expect((await mapper.run("1.csv", "2.csv", "--rejects", "bad.csv")).out).toBe("k,n\na,1\nc,7\n");
  mapper.write("bad.csv", mapper.read("bad.csv").replace(/,x$/m, ",5"));
  expect((await mapper.run("bad.csv")).out).toBe("k,n\nb,7\n");
});

test("a row whose group cannot be told stops the run", async () => {
  const mapper = await build("groupColumn: { col: k, write: first }\ncolumns: { k: k }");
  expect(thrown(() => mapper.mapText("k,n\na,1\na,1,2\n", { onReject() {} }))).toMatchObject({ line: 3 });
});

test("an aggregate computes only the cells that count, and only for outputs that are asked for", async () => {
  const mapper = await build(`
groupColumn: { col: k, write: first }
columnMapping: [{ type: addColumn, toCol: gone, groups: [other], valueTransformers: [aggregate: { of: sum, col: missing }] }]
let: { amount: [n, number] }
columns: { fees: { aggregate: { of: sum, col: amount, where: { col: kind, equals: fee } } } }`);
  expect(mapper.mapText("k,kind,n\na,fee,1\na,note,text\na,fee,2\n")).toBe("fees\n3\n");
});

test("aggregates of one column each keep their own figure and their own rows", async () => {
  const mapper = await build(`
groupColumn: { col: k, write: first }
columns:
  total: { aggregate: { of: sum, col: n } }
  other: { aggregate: { of: sum, col: m } }
  least: { aggregate: { of: min, col: n } }
  small: { aggregate: { of: max, col: n, where: { lt: 3 } } }
  most: { aggregate: { of: max, col: n } }`);
  const input = "k,n,m\na,2.5,1\na,,1\na,-1,1\na,4,1\nb,7,\n";
  expect(mapper.mapText(input)).toBe("total,other,least,small,most\n5.5,4,-1,2.5,4\n7,,7,,7\n");
});

describe("while groups are held, a key of distinct is free for a later row", () => {
  async function mapped(mapping, input) {
    const rejected = [];
    const text = (await build(mapping)).mapText(input, { onReject: ({ line }) => rejected.push(line) });
    return { text, rejected };
  }

  test("if its row failed before it had a group", async () => {
    const mapping = "distinct: [id]\nlet: { key: [k, number] }\ngroupColumn: { col: key }\ncolumns: { id: id, size: groupRows }";
    expect(await mapped(mapping, "k,id\n1,a\nx,b\n1,b\n")).toEqual({ text: "id,size\na,2\nb,2\n", rejected: [3] });
  });

  test("if its group was rejected, even for the row that ends that group", async () => {
    const mapping = "distinct: [id]\ngroupColumn: { col: k }\ncolumns: { id: id, total: { aggregate: { of: sum, col: n } } }";
    const input = "k,id,n\n1,a,1\n1,b,x\n2,a,2\n2,b,3\n";
    expect(await mapped(mapping, input)).toEqual({ text: "id,total\na,5\nb,5\n", rejected: [2, 3] });
  });

  test("if its row failed only when the group was written", async () => {
    const mapping = "distinct: [id]\ngroupColumn: { col: k }\ncolumns: { id: id, n: [n, number], size: groupRows }";
    const input = "k,id,n\n1,a,x\n2,b,1\n3,a,2\n";
    expect(await mapped(mapping, input)).toEqual({ text: "id,n,size\nb,1,1\na,2,1\n", rejected: [2] });
  });
});
