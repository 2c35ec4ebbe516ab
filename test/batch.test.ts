// A batch gives what the row code does. Chunks of a few rows never make a batch, so those are the plain twin.
import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { batchTable, mapping } from "./interpreter/arbitraries.js";
import { compileInMemory } from "./support/in-memory.js";
import { inChunks } from "./support/project.js";

const SEED = Number(process.env.SEED ?? 1);
const RUNS = Number(process.env.RUNS ?? 30);
const SMALL_CHUNK = 60;
const LARGE_CHUNK = 9000;

async function outcomeOf(mapStream, text, size, { collectsRejects = true, ...options }) {
  const outcome = { written: "", told: [], counts: undefined };
  const tell = ({ code, line, message, cells }) => outcome.told.push({ code, line, message, cells });
  const onProgress = ({ bytes: _, ...counts }) => (outcome.counts = counts);
  const stream = mapStream(inChunks(Buffer.from(text), size), {
    ...options,
    onReject: collectsRejects ? tell : undefined,
    onWarning: tell,
    onProgress,
  });
  try {
    outcome.written = await new Response(stream).text();
  } catch (error) {
    if (error.code === undefined) throw error;
    tell(error);
    outcome.counts = undefined;
  }
  return outcome;
}

/** Returns how many rows the batches have finished, and how many cells their kernels have declined. */
async function expectTwins(mapStream, table, options = {}, label = "") {
  const text = stringify(table);
  const open = vi.spyOn(mapStream.Batch.prototype, "open");
  const plain = await outcomeOf(mapStream, text, SMALL_CHUNK, options);
  expect(open).not.toHaveBeenCalled();
  expect(await outcomeOf(mapStream, text, LARGE_CHUNK, options), label).toEqual(plain);
  const [batch] = open.mock.contexts;
  open.mockRestore();
  return { plain, declined: batch?.declined };
}

describe("random mappings", () => {
  const goesInBatches = (one) => !/"fillDown"/.test(JSON.stringify(one));
  const holdsGroups = (one) =>
    !one.distinct && /"aggregate"|"first"/.test(JSON.stringify(one)) && !/counter|groupRows|unique/i.test(JSON.stringify(one));
  const kinds = fc.oneof({ arbitrary: mapping, weight: 2 }, { arbitrary: mapping.filter(holdsGroups), weight: 1 });
  const mappings = fc.sample(kinds.filter(goesInBatches), { seed: SEED, numRuns: RUNS, unbiased: true });
  const options = fc.record({
    collectsRejects: fc.constantFrom(true, true, true, false),
    disableAsserts: fc.boolean(),
    output: fc.constantFrom({}, {}, { format: "ndjson" }, { encoding: "windows-1252" }),
  });
  let batched = 0;

  test.for(mappings.map((one, number) => [number, one]))("mapping %d", async ([number, one], { skip }) => {
    const mapStream = await compileInMemory(one);
    if (!mapStream) skip();
    for (const [table, chosen] of fc.sample(fc.tuple(batchTable, options), { seed: SEED + number, numRuns: 3, unbiased: true })) {
      const { declined } = await expectTwins(mapStream, table, chosen, JSON.stringify(one));
      if (declined !== undefined) batched++;
    }
  });

  test("many of those runs had batches", () => expect(batched).toBeGreaterThan(RUNS / 2));
});

const rowsOf = (header, cell, count = 3000) => [
  header,
  ...fc.sample(fc.tuple(...header.map(() => cell)), { seed: SEED, numRuns: count, unbiased: true }),
];
/** A first column keeps rows from being empty, and its shape keeps the last ones from being a footer. */
const numbered = (table) => table.map((cells, index) => [index === 0 ? "row" : `r${index}`, ...cells]);

describe("kernels", () => {
  const digits = (most) => fc.stringMatching(new RegExp(`^[0-9]{1,${most}}$`));
  const plainNumber = (most) =>
    fc
      .tuple(fc.constantFrom("", "-"), digits(most), fc.option(digits(most >> 1), { freq: 3 }))
      .map(([sign, whole, decimals]) => sign + whole + (decimals ? `.${decimals}` : ""));
  const number = fc.oneof(
    { arbitrary: plainNumber(4), weight: 20 },
    { arbitrary: plainNumber(14), weight: 5 },
    {
      arbitrary: fc.constantFrom("", " ", "0", "-0.00", "0.5", "2.5", "-2.5", "4503599627370495", "+1", "1.", ".5", "1e3", "5-"),
      weight: 3,
    },
  );
  const ROUNDINGS = ["halfUp", "halfEven", "down", "up", "floor", "ceil"];

  test.for(ROUNDINGS)("arithmetic, rounded %s", async (rounding) => {
    const formula = (value, more = {}) => ({ formula: { value, blank: "zero", rounding, scale: 2, ...more } });
    const mapStream = await compileInMemory({
      columns: {
        sum: { formula: { value: "a + b - 0.125", blank: "keep" } },
        product: formula("a * b * 1.19", { scale: 0 }),
        quotient: formula("a / (abs(b) + 3) + 1 / 7", { scale: 7, outDecimal: "," }),
        bounded: formula("max(min(a, b), -a) + round(b, 1)"),
        scaled: ["a", { number: { multiply: "1.50", add: "-0.001" } }],
        rounded: ["b", { number: { scale: 1, rounding } }],
        order: {
          case: {
            cases: [
              { when: { col: "a", lt: { col: "b" } }, value: "less" },
              { when: { col: "a", lte: { col: "b" } }, value: "same" },
            ],
            else: { value: "more" },
          },
        },
      },
    });
    const { plain, declined } = await expectTwins(mapStream, numbered(rowsOf(["a", "b"], number)));
    expect(plain.counts.written).toBeGreaterThan(2500);
    expect(declined).toBeLessThan(0.4 * 7 * 3000);
  });

  test("numbers with groups and a decimal comma", async () => {
    const mapStream = await compileInMemory({ columns: { a: ["a", { number: { decimal: ",", thousands: "." } }] } });
    const cell = fc.oneof(
      fc.stringMatching(/^-?[0-9]{1,3}(\.[0-9]{3}){0,4}(,[0-9]{1,3})?$/),
      fc.stringMatching(/^[-0-9.,]{1,8}$/),
      plainNumber(2),
    );
    const { plain } = await expectTwins(mapStream, numbered(rowsOf(["a"], cell)));
    expect(plain.counts.written).toBeGreaterThan(1000);
  });

  test("text of any script, with any white space", async () => {
    const spaces = [..." \t\v\u00a0\u1680\u2000\u200a\u200b\u2028\u2029\u202f\u205f\u3000\ufeff\u0085"];
    const unit = fc.oneof(
      fc.constantFrom(..."abAB-_ 09"),
      fc.constantFrom(...spaces),
      fc.constantFrom(..."äßİıΣσςЖжǅ東ẞⓐ📦\0"),
      fc.string({ unit: "binary", minLength: 1, maxLength: 1 }),
    );
    const cell = fc.oneof(
      fc.string({ unit, maxLength: 3 }),
      fc.string({ unit: fc.constantFrom(..."abAB -éЖ"), maxLength: 70, size: "max" }),
    );
    const testing = (when) => ({ case: { cases: [{ when: { col: "a", ...when }, value: "yes" }], else: { value: "no" } } });
    const mapStream = await compileInMemory({
      columns: {
        ...Object.fromEntries(["upper", "lower", "trim", "slugify"].map((name) => [name, ["a", name]])),
        filled: ["a", { default: "none" }],
        joined: { template: "{a}·{b}" },
        padded: { multipartString: { parts: [{ fromCol: "a", size: 70, pad: "é" }, { fromCol: "b" }] } },
        same: testing({ equals: { col: "b" }, ignoreCase: true }),
        ...Object.fromEntries(["contains", "startsWith", "endsWith"].map((where) => [where, testing({ [where]: ["ab", "Ж"] })])),
      },
    });
    const { plain } = await expectTwins(mapStream, numbered(rowsOf(["a", "b"], cell)));
    expect(plain.counts.written).toBe(3000);
  });

  test.for([true, false])("aggregates, where only the first row is written: %s", async (writesFirst) => {
    const aggregate = (of, where) => ({ aggregate: { of, col: "a", where } });
    const mapStream = await compileInMemory({
      filter: { not: { col: "b", endsWith: "7" } },
      groupColumn: { cols: ["key", "kind"], ...(writesFirst && { write: "first" }) },
      columns: {
        key: "key",
        ...Object.fromEntries(["sum", "min", "max", "count", "first", "last"].map((of) => [of, aggregate(of)])),
        positive: [aggregate("sum", { col: "b", gt: 0 }), { number: { scale: 1 } }],
      },
    });
    const keys = (index) => (index === 0 ? ["key", "kind"] : [`k${Math.floor(index / 7) % 300}`, `c${Math.floor(index / 5) % 2}`]);
    const { plain, declined } = await expectTwins(
      mapStream,
      numbered(rowsOf(["a", "b"], number).map((cells, index) => [...keys(index), ...cells])),
    );
    expect(plain.told.map(({ code }) => code)).toContain("repeated-group");
    expect(declined).toBeDefined();
  });

  test.for([3, 100, 2000])("the rest of an open group stays in the batch, with groups of %d rows", async (size) => {
    const aggregate = (of) => [of, { aggregate: { of, col: "a", where: { col: "b", blank: false } } }];
    const mapStream = await compileInMemory({
      filter: { not: { col: "b", endsWith: "7" } },
      groupColumn: { col: "key", write: "first" },
      columns: { key: "key", ...Object.fromEntries(["sum", "min", "max", "count", "first", "last"].map(aggregate)) },
    });
    const cell = fc.oneof(
      { arbitrary: plainNumber(4), weight: 2000 },
      { arbitrary: fc.constant(""), weight: 200 },
      fc.constant("+1"),
    );
    const table = rowsOf(["a", "b"], cell, 5000).map((cells, index) => [index ? `k${Math.floor(index / size)}` : "key", ...cells]);
    for (let short = 700; short < table.length; short += 700) table[short].pop();
    const queue = vi.spyOn(mapStream.Batch.prototype, "queue");
    const { plain } = await expectTwins(mapStream, numbered(table), { collectsRejects: false });
    expect(plain.counts.read).toBe(5000);
    expect(queue.mock.calls.reduce((rows, [from], call) => rows + queue.mock.results[call].value - from, 0)).toBeGreaterThan(1500);
  });
});

test.for([
  ["pieces", { col: "a", separator: ", ", as: "piece" }],
  ["pieces in their column's place", { col: "a", separator: "·" }],
  ["columns", { cols: ["a", "b"], nameAs: "from", as: "piece" }],
])("rows that are made from %s", async ([_name, expand]) => {
  const piece = expand.as ?? "a";
  const mapStream = await compileInMemory({
    expand,
    filter: { not: { col: piece, equals: "b" } },
    columns: { row: "row", piece: [piece, { assert: { not: { equals: "bbb" } } }, "upper"] },
  });
  const cell = fc.string({
    unit: fc.constantFrom("a", "b", "b", ", ", "·", ",", " ", "\u3000", "é", "a long stretch of words"),
    maxLength: 9,
  });
  const table = numbered(rowsOf(["a", "b"], cell));
  table[2000][1] = "a, ·".repeat(700);
  const { plain, declined } = await expectTwins(mapStream, table);
  expect(plain.counts.rejected).toBeGreaterThan(0);
  expect(declined).toBeGreaterThan(0);
});

test("in a wide mapping, a row that a kernel declines leaves the batch", async () => {
  const columns = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`c${index}`, { formula: `a + ${index}` }]));
  const cell = fc.oneof({ arbitrary: fc.nat(999).map(String), weight: 20 }, { arbitrary: fc.constantFrom("+1", "x"), weight: 1 });
  const { plain, declined } = await expectTwins(await compileInMemory({ columns }), numbered(rowsOf(["a"], cell)));
  expect(Math.min(plain.counts.written, plain.counts.rejected, declined)).toBeGreaterThan(10);
});

test("a wide mapping keeps its batches if a few columns lack kernels", async () => {
  const columns = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`c${index}`, { formula: `a + ${index}` }]));
  columns.pattern = ["a", { regexp: { find: "^(\\d)\\d+$", replace: "$1", onMismatch: "error" } }];
  const { plain, declined } = await expectTwins(
    await compileInMemory({ columns }),
    numbered(rowsOf(["a"], fc.nat(99).map(String))),
  );
  expect(Math.min(plain.counts.written, plain.counts.rejected, declined)).toBeGreaterThan(10);
});

test.for([200, 20_000])("lookups in a table of %d rows", async (size) => {
  const key = fc.oneof(fc.nat(size).map(String), fc.constantFrom("", " ", "Ä", "ä", "a\\b", "a\tb", "a\nb"));
  const entries = rowsOf(["key", "other", "value"], key, size).map(([one, other, value]) => [one, other.slice(-1), value || null]);
  const table = { values: entries, valueCol: "value" };
  const mapStream = await compileInMemory({
    columns: {
      plain: ["a", { lookup: { ...table, keyCol: "key", missingValue: "none" } }],
      caseless: ["b", { lookup: { ...table, keyCol: "key", ignoreCase: true } }],
      pair: { lookup: { ...table, keyCols: ["key", "r"], fromCols: ["a", "b"], missingValue: null } },
    },
  });
  const { plain, declined } = await expectTwins(mapStream, numbered(rowsOf(["a", "b"], key)), { output: { format: "ndjson" } });
  expect(Math.min(plain.counts.written, plain.counts.rejected)).toBeGreaterThan(300);
  expect(declined).toBeLessThan(2 * 3000);
});

test("a rejected row claims no key of distinct", async () => {
  const mapStream = await compileInMemory({ distinct: ["a", "b"], columns: { row: "row", c: ["c", "number"] } });
  const cell = fc.oneof({ arbitrary: fc.nat(30).map(String), weight: 9 }, { arbitrary: fc.constantFrom("", "x"), weight: 1 });
  const { plain, declined } = await expectTwins(mapStream, numbered(rowsOf(["a", "b", "c"], cell)));
  expect(Math.min(plain.counts.filtered, plain.counts.rejected, declined)).toBeGreaterThan(10);
});

describe("a step without kernels", () => {
  const dated = compileInMemory({ columns: { day: ["a", { date: "d.M.yyyy" }] } });

  test("runs once for each different cell", async () => {
    const table = numbered(rowsOf(["a"], fc.constantFrom("1.2.2024", "29.02.2024", "")));
    const { declined } = await expectTwins(await dated, table);
    // The first batch has nothing to go by.
    expect(declined).toBeLessThan(600);
  });

  test("is right when there are more cells than it can remember", async () => {
    const day = fc.tuple(fc.integer({ min: 1, max: 31 }), fc.integer({ min: 1, max: 12 }), fc.integer({ min: 1000, max: 3000 }));
    const { plain } = await expectTwins(
      await dated,
      numbered(
        rowsOf(
          ["a"],
          day.map((parts) => parts.join(".")),
          15_000,
        ),
      ),
    );
    expect(plain.counts.rejected).toBeGreaterThan(100);
  });
});

test("an error stands though a later transformer has no use for the value", async () => {
  const chosen = { case: { cases: [{ when: { col: "row", blank: true }, value: "none" }], else: { value: "some" } } };
  const mapStream = await compileInMemory({ columns: { kind: ["a", "number", "trim", chosen] } });
  const { plain } = await expectTwins(mapStream, numbered(rowsOf(["a"], fc.constantFrom("1", "2", "3", "4", "x"), 300)));
  expect(plain.counts.rejected).toBeGreaterThan(20);
});

test("where most rows leave, batches are tried ever more rarely", async () => {
  const mapStream = await compileInMemory({ columns: { a: ["a", "number"] } });
  const open = vi.spyOn(mapStream.Batch.prototype, "open");
  const { counts } = await outcomeOf(mapStream, `a\n${"x\n".repeat(40 * 512)}`, 1 << 20, {});
  expect(counts.rejected).toBe(40 * 512);
  expect(open.mock.calls.length).toBeLessThan(8);
});
