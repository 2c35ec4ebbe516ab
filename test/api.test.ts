import { createReadStream, createWriteStream, existsSync } from "node:fs";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { parse } from "csv-parse/sync";
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { beforeAll, describe, expect, test } from "vitest";
import { cell } from "./support/arbitraries.js";
import { add, build, collect, copy, from, inChunks, thrown, until, use } from "./support/project.js";
import { strictErrors } from "./support/typescript.js";

const codes = use("lookup", {
  name: "codes",
  keyCol: "k",
  valueCol: "v",
  missingValue: "?",
  values: [
    ["k", "v"],
    ["a", "1"],
  ],
});
let mapper;
let checked;
beforeAll(async () => {
  mapper = await build([
    add("n", use("counter")),
    from("a", "big", use("upper")),
    from("a", "code", codes),
    copy(),
    { ...from("b", "only"), groups: ["extra"] },
  ]);
  checked = await build([from("a", "a", use("required"))]);
});

const textOf = (stream) => new Response(stream).text();

test("all routes give the same cells", async () => {
  const property = fc.asyncProperty(
    fc.array(fc.record({ a: cell, b: cell }), { minLength: 1 }),
    fc.integer({ min: 1, max: 40 }),
    async (records, size) => {
      const csv = stringify(
        records.map(({ a, b }) => [a, b]),
        { header: true, columns: ["a", "b"], quoted: true, quoted_empty: true },
      );
      const bytes = Buffer.from(csv);
      const expected = mapper.mapText(csv);
      const pieces = async function* () {
        for (let at = 0; at < csv.length; at += size) yield csv.slice(at, at + size);
      };
      for (const source of [csv, bytes, new Blob([bytes]), inChunks(bytes, size), pieces(), records, Readable.from(records)])
        expect(await textOf(mapper.mapStream(source))).toBe(expected);
      expect(await textOf(new Blob([bytes]).stream().pipeThrough(mapper.createTransform()))).toBe(expected);
      expect(await collect(mapper.mapRows(inChunks(bytes, size)))).toEqual(
        parse(expected, { columns: true, record_delimiter: "\n" }),
      );
      mapper.write("in.csv", bytes);
      await mapper.mapFile(mapper.at("in.csv"), mapper.at("out.csv"));
      expect(mapper.read("out.csv")).toBe(expected);
    },
  );
  await fc.assert(property, { numRuns: 60 });
});

test("createTransform fits Node's pipeline, and passes errors on", async () => {
  checked.write("good.csv", "a\nx\n");
  await pipeline(createReadStream(checked.at("good.csv")), checked.createTransform(), createWriteStream(checked.at("out.csv")));
  expect(checked.read("out.csv")).toBe("a\nx\n");
  const failing = pipeline(
    Readable.from([Buffer.from('a\n""\n')]),
    checked.createTransform(),
    createWriteStream(checked.at("out.csv")),
  );
  await expect(failing).rejects.toMatchObject({ code: "required", line: 2 });
});

test("mapFile writes a file for each group, and counts", async () => {
  mapper.write("in.csv", "a,b\nx,y\n,\n");
  const summary = await mapper.mapFile(mapper.at("in.csv"), { default: mapper.at("main.csv"), extra: mapper.at("extra.ndjson") });
  expect([summary, mapper.read("extra.ndjson")]).toEqual([
    { read: 2, written: 1, rejected: 0, filtered: 0, skipped: 1 },
    '{"only":"y"}\n',
  ]);
});

test("records may hold numbers, dates and null, and bad ones are row errors", async () => {
  const rejected = [];
  const records = [{ a: 1.5, b: null }, { b: new Date(0), a: true }, { a: {}, b: "" }, { a: 2n }];
  const rows = await collect(
    mapper.mapRows(records, { onReject: ({ code, line, column }) => rejected.push([code, line, column]) }),
  );
  expect(rows.map(({ a, b }) => [a, b])).toEqual([
    ["1.5", ""],
    ["true", "1970-01-01T00:00:00.000Z"],
    ["2", ""],
  ]);
  expect(rejected).toEqual([["bad-record", 3, "a"]]);
  await expect(collect(mapper.mapRows([{ a: "1" }, { a: "1", more: "2" }]))).rejects.toMatchObject({ code: "columns-differ" });
  expect(await textOf(checked.mapStream([]))).toBe("a\n");
});

test("a key that only later records have is still read", async () => {
  const optional = await build([from("a", "z", use("fallback", { valueTransformers: [use("column", { col: "late" })] }))]);
  expect(await collect(optional.mapRows([{ a: "1" }, { a: "2", late: "x" }]))).toEqual([{ z: "1" }, { z: "x" }]);
});

test("records may keep their columns in getters, and one that lacks a column is a short row", async () => {
  class Entity {
    get a() {
      return "got";
    }
  }
  const lines = [];
  const onWarning = ({ code, line }) => lines.push([code, line]);
  expect(await collect(checked.mapRows([new Entity(), { A: "x" }], { onWarning, disableAsserts: true }))).toEqual([
    { a: "got" },
    { a: "" },
  ]);
  expect(lines).toEqual([["short-row", 2]]);
  await expect(collect(mapper.mapRows([Buffer.from("a\n1\n")]))).rejects.toMatchObject({ code: "bad-record" });
});

test("a source is in the mapper's charge before its first read", async () => {
  const unread = Readable.from(["a\n"]);
  await checked.mapStream(unread).cancel();
  const missing = createReadStream(checked.at("missing.csv"));
  const rows = checked.mapRows(missing);
  await until(() => missing.closed);
  await expect(collect(rows)).rejects.toMatchObject({ code: "ENOENT" });
  expect(unread.destroyed).toBe(true);
});

test("a row object owns a key named __proto__", async () => {
  const [row] = await collect(mapper.mapRows("a,__proto__\nx,y\n"));
  expect([Object.getPrototypeOf(row), Object.entries(row).at(-1)]).toEqual([Object.prototype, ["__proto__", "y"]]);
});

test("rows before a bad one arrive before its error", async () => {
  const seen = [];
  const loop = async () => {
    for await (const { a } of checked.mapRows('a\n1\n2\n""\n4\n')) seen.push(a);
  };
  await expect(loop()).rejects.toMatchObject({ code: "required", line: 4 });
  expect(seen).toEqual(["1", "2"]);
});

function endless(item) {
  const source = { released: false, pulled: 0 };
  source.items = (async function* () {
    try {
      for (; ; source.pulled++) yield item;
    } finally {
      source.released = true;
    }
  })();
  return source;
}

test.each([["a\n"], [{ a: "x" }]])("leaving the loop, or cancelling, releases a source of %j", async (item) => {
  const [looped, streamed] = [endless(item), endless(item)];
  for await (const _row of checked.mapRows(looped.items)) break;
  const reader = checked.mapStream(streamed.items).getReader();
  await reader.read();
  await reader.cancel();
  await until(() => looped.released && streamed.released);
  expect(Math.max(looped.pulled, streamed.pulled)).toBeLessThan(2000);
});

test("a signal ends a run that waits for its source, and cancels the source", async () => {
  let cancelled = false;
  const stalled = new ReadableStream({
    start: (controller) => controller.enqueue(Buffer.from("a\n1\n2\n")),
    cancel() {
      cancelled = true;
    },
  });
  const controller = new AbortController();
  const loop = async () => {
    for await (const { a } of checked.mapRows(stalled, { signal: controller.signal }))
      if (a === "2") setTimeout(() => controller.abort(), 5);
  };
  await expect(loop()).rejects.toMatchObject({ name: "AbortError" });
  expect(cancelled).toBe(true);
});

test("an aborted mapFile leaves no file, and progress counts bytes", async () => {
  checked.write("big.csv", `a\n${"some text\n".repeat(400_000)}`);
  const controller = new AbortController();
  const seen = [];
  const onProgress = (progress) => seen.push(progress) === 2 && controller.abort();
  await expect(
    checked.mapFile(checked.at("big.csv"), checked.at("never.csv"), { signal: controller.signal, onProgress }),
  ).rejects.toMatchObject({ name: "AbortError" });
  expect(existsSync(checked.at("never.csv"))).toBe(false);
  expect(seen[1]).toMatchObject({ bytes: 2 ** 21, totalBytes: 4_000_002 });
});

test("many runs at once share no state", async () => {
  const run = (id) =>
    textOf(
      mapper.mapStream(inChunks(Buffer.from("a\na\na\n"), 2), {
        startIndex: id,
        lookups: { codes: id % 2 ? `v,k\n${id},a\n` : new Map([["a", String(id)]]) },
      }),
    );
  const ids = Array.from({ length: 300 }, (_, id) => id);
  expect(await Promise.all(ids.map(run))).toEqual(ids.map((id) => `n,big,code,a\n${id},A,${id},a\n${id + 1},A,${id},a\n`));
});

test.each([
  { group: "virtual" },
  { input: { delimter: ";" } },
  { output: { quoting: "some" } },
  { lookups: { other: "" } },
  { input: { delimiter: '"' } },
])("%j is a bad option", (options) => {
  expect(thrown(() => mapper.mapText("a\n", options)).code).toBe("bad-option");
});

test("types are exact", async () => {
  const small = use("lookup", {
    keyCol: 0,
    valueCol: 1,
    values: [
      ["k", "v"],
      ["a", "A"],
      ["b", "B"],
    ],
  });
  const mapping = [
    from("a", "size", use("required"), small),
    from("a", "n", use("number")),
    add("c", use("constant", { value: "EUR" })),
    from("a", "any", codes),
    copy({ groups: ["all"] }),
  ];
  const program = `import { columns, mapRows, type OutputRow } from "./mapper.js";
    type Same<A, B> = [A, B] extends [B, A] ? true : false;
    export const exact: Same<OutputRow, { size: "A" | "B"; n: number | null; c: "EUR"; any: string }> = true;
    export const order: readonly ["size", "n", "c", "any"] = columns.default;
    // @ts-expect-error
    for await (const row of mapRows("")) row.other;
    for await (const row of mapRows([{ a: 1 }], { group: "all" })) row["other"];
    // @ts-expect-error
    mapRows([{ b: "" }]);
    // @ts-expect-error
    mapRows("", { lookups: { other: "" } });`;
  expect(await strictErrors(mapping, { "use.ts": program })).toEqual([]);
});

test("calls that reuse memory show nothing of one another, also from inside one another", async () => {
  const fresh = await build("columns: { a: [a, upper], b: [b, required] }");
  const Instance = WebAssembly.Instance;
  const memories = [];
  WebAssembly.Instance = class extends Instance {
    constructor(module, imports) {
      super(module, imports);
      if (!imports) memories.push(this.exports.memory);
    }
  };
  const inner = [];
  const onReject = () => inner.push(fresh.mapText("a,b\ninner,2\n", {}));
  for (let call = 0; call < 20; call++)
    expect(fresh.mapText("a,b\nsecret,1\nx,\nlast,3\n", { onReject })).toBe("a,b\nSECRET,1\nLAST,3\n");
  for (let call = 0; call < 3; call++) expect(() => fresh.mapText("a,b\nsecret,1\nx,\n")).toThrow(/line 3|:3/);
  expect(await collect(fresh.mapRows("a,b\ns,1\n"))).toEqual([{ a: "S", b: "1" }]);
  WebAssembly.Instance = Instance;
  expect(new Set(inner)).toEqual(new Set(["a,b\nINNER,2\n"]));
  expect(memories.map(({ buffer }) => new Uint8Array(buffer).some(Boolean))).toEqual([false, false]);
});

test.each([
  ["an open copy", "columnMapping: [{ type: copyFromOriginal }, { type: addColumn, toCol: n, valueTransformers: [counter] }]"],
  [
    "row groups",
    "groupColumn: { col: a }\ncolumns: { n: { groupCounter: {} }, o: [b, oncePerGroup: { name: o, valueTransformers: [upper] }] }",
  ],
  [
    "totals as JSON",
    "output: { format: json }\ngroupColumn: { col: a, write: first }\ncolumns: { sum: { aggregate: { of: sum, col: b } } }",
  ],
  ["distinct", "distinct: a\ncolumns: { a: a }"],
  ["a column that must be there", "columns: { b: [b, number] }"],
])("with %s, a small call gives the same whatever call came before it", async (_name, mapping) => {
  const mapper = await build(mapping);
  const header = fc.constantFrom("a,b\n", "a,b\n", "a,b\n", "b,a\n", "a;b\n", "a, b\n", "List\na,b\n", "a,b,c\n", "a\n", "");
  const rows = fc.array(fc.constantFrom("k,1\n", "k,2\n", "j,3\n", "j;4\n", '"k",x\n', "1,2,3\n", "\n", "k,5", '"open'), {
    maxLength: 5,
  });
  const outcome = (text, options) => {
    try {
      return mapper.mapText(text, options);
    } catch ({ message }) {
      return message;
    }
  };
  // With options, a call has a job of its own.
  const property = fc.property(header, rows, fc.boolean(), (top, lines, followsSuccess) => {
    if (followsSuccess) outcome("a,b\nk,1\n");
    expect(outcome(top + lines.join(""))).toBe(outcome(top + lines.join(""), {}));
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 1500) });
});

test("random values differ from one small call to the next", async () => {
  const { mapText } = await build("columns: { r: { random: { size: 20, chars: abcdef } } }");
  expect(new Set([1, 2, 3].map(() => mapText("a\n1\n"))).size).toBe(3);
});

describe("a listener's promise", () => {
  // The delimiter gives a note, and the blank cell a reject.
  const TEXT = "a;b\n;1\nx;2\n";
  const mine = new Error("mine");
  const later = () => new Promise((resolve) => setTimeout(resolve, 5));
  const failLater = () => later().then(() => Promise.reject(mine));
  const ROUTES = {
    mapRows: (options) => collect(checked.mapRows(TEXT, options)),
    mapStream: (options) => textOf(checked.mapStream(TEXT, options)),
    createTransform: (options) => pipeline(Readable.from([Buffer.from(TEXT)]), checked.createTransform(options), collect),
    mapFile(options) {
      checked.write("listened.csv", TEXT);
      checked.write("kept.csv", "old");
      return checked.mapFile(checked.at("listened.csv"), checked.at("kept.csv"), options);
    },
  };

  describe.each(Object.keys(ROUTES))("in %s", (route) => {
    test.each(["onReject", "onWarning", "onProgress"])("fails the run if that of %s rejects", async (name) => {
      for (const listener of [failLater, () => Promise.reject(mine)]) {
        await expect(ROUTES[route]({ onReject() {}, [name]: listener })).rejects.toBe(mine);
        if (route === "mapFile") expect(checked.read("kept.csv")).toBe("old");
      }
    });

    test("is fulfilled before the run ends", async () => {
      const lines = [];
      await ROUTES[route](Object.create({ onReject: ({ line }) => later().then(() => lines.push(line)) }));
      expect(lines).toEqual([2]);
    });
  });

  test("ends a run that waits for its source, and cancels the source", async () => {
    let isCancelled = false;
    const source = new ReadableStream({
      start: (controller) => controller.enqueue(Buffer.from(TEXT + "x;3\n".repeat(200))),
      cancel() {
        isCancelled = true;
      },
    });
    await expect(collect(checked.mapRows(source, { onReject: failLater }))).rejects.toBe(mine);
    expect(isCancelled).toBe(true);
  });

  test("that rejects after mapText has returned is a warning", async () => {
    const messages = [];
    function onWarning({ code, message }) {
      if (code !== "bad-option") return;
      messages.push(message);
      throw mine;
    }
    expect(checked.mapText(TEXT, { onReject: failLater, onWarning })).toBe("a\nx\n");
    await until(() => messages.length > 0);
    expect(messages).toEqual([expect.stringMatching(/mine.*mapRows/s)]);
  });
});
