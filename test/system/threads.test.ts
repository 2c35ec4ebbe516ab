import { createHash } from "node:crypto";
import { createRequire } from "node:module";
import { join } from "node:path";
import fc from "fast-check";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { threadChooser } from "../../runtime/node/threads/chooser.js";
import { processorQuota, usableProcessors } from "../../runtime/node/threads/processors.js";
import { add, build, CSVMAP, copy, folderWith, from, mappingText, ROOT, use } from "../support/project.js";

const WATCH_WORKERS = join(ROOT, "test/support/watch-workers.cjs");
const { takeWorkerWrites, SHARE_OF_WRITES } = createRequire(import.meta.url)(WATCH_WORKERS);
beforeEach(() => void takeWorkerWrites());

const OUTPUT_AND_REJECTS = { "-o": "out.csv", "--rejects": "bad.csv" };
const hashOf = (text) => createHash("sha1").update(text).digest("hex");

/** Runs a command on one thread and on three. Gives what each run did, and how often the workers of the second wrote. */
async function aloneAndShared(folder, command, files) {
  async function run(threads) {
    const paths = Object.keys(files).map((flag) => [flag, `${threads}-${files[flag]}`]);
    const env = { ...process.env, WORKER_WRITES_FILE: `${threads}-writes` };
    const { status, err } = await folder.start(["-r", WATCH_WORKERS, ...command, ...paths.flat(), "--threads", threads], { env })
      .done;
    return { status, err: err.replaceAll(`${threads}-bad`, "bad"), files: paths.map(([, path]) => hashOf(folder.read(path))) };
  }
  const [alone, shared] = await Promise.all(["1", "3"].map(run));
  return { alone, shared, workerWrites: Number(folder.read("3-writes")) };
}

const steps = [
  copy(),
  add("r", use("random", { size: 4, chars: "abc" })),
  from("b", "b", use("assert", { that: { not: { equals: "bad" } } }), use("upper")),
  { ...add("n", use("counter")), groups: ["default", "extra"] },
];
const PLAIN = [
  "k,x\n",
  "k,y\r\n",
  'j,"two\nlines"\n',
  '"j","""\n, """\r',
  'k,5" wide\n',
  ",\n",
  "\n",
  "k,\n",
  "#,x\n",
  "j,1\n",
  "j,2\n",
];
const ODD = [
  "a,b\n",
  "Total,5\n",
  "k,bad\n",
  "short\n",
  "k,too,long\n",
  "k,\xc3\xa9\n",
  "k,\xe9\n",
  'k,"x"y\n',
  `k,${"long ".repeat(200)}\n`,
];

async function outcome(mapper, options) {
  const said = [];
  const note = ({ message }) => said.push(message);
  const outputs = { default: mapper.at("out.csv"), extra: mapper.at("out.json") };
  try {
    const summary = await mapper.mapFile(mapper.at("in.csv"), outputs, {
      ...options,
      seed: 7,
      onWarning: note,
      onReject: options.rejects ? note : undefined,
    });
    return {
      said,
      summary,
      files: ["out.csv", "out.json"].map((name) => hashOf(mapper.read(name))),
    };
  } catch (error) {
    return { said, error: error.message };
  }
}

test.each([
  ["counters and random values", steps],
  ["a filter", { filter: { col: "a", equals: "k" }, columnMapping: [copy({ groups: ["default", "extra"] })] }],
  ...["constant", "filled", "asc"].map((type) => [
    `row groups of the type ${type}`,
    {
      groupColumn: { col: type === "asc" ? "b" : "a", type },
      columnMapping: [
        ...steps,
        add("g", use("groupCounter")),
        from("groupFirstIndex", "first"),
        from("b", "o", use("oncePerGroup", { name: "o", valueTransformers: [use("lower")] })),
      ],
    },
  ]),
  [
    "aggregates, a filter and one row for each group",
    {
      filter: { not: { col: "b", equals: "y" } },
      groupColumn: { col: "a", write: "first" },
      columnMapping: [
        copy({ groups: ["default", "extra"] }),
        steps[2],
        add("all", use("aggregate", { of: "join", col: "b" })),
        from("groupRows", "size"),
      ],
    },
  ],
  [
    "expand",
    { expand: { col: "b", separator: " " }, columnMapping: [steps[2], { ...add("g", use("groupCounter")), groups: ["extra"] }] },
  ],
  [
    "row groups and fillDown",
    {
      groupColumn: { col: "a", type: "constant" },
      columnMapping: [...steps, from("b", "f", use("fillDown")), from("groupRows", "size")],
    },
  ],
])("every thread count gives the same result on tiny splits, with %s", async (name, mapping) => {
  const mapper = await build(mapping);
  const line = fc.oneof({ arbitrary: fc.constantFrom(...PLAIN), weight: 150 }, { arbitrary: fc.constantFrom(...ODD), weight: 1 });
  const options = fc.record({
    rejects: fc.boolean(),
    maxRejects: fc.option(fc.nat(6), { nil: undefined, freq: 2 }),
    startIndex: fc.nat(5),
    output: fc.record({ finalNewline: fc.boolean() }),
    input: fc.record({ comment: fc.constant("#"), skipRows: fc.nat(60) }, { requiredKeys: [] }),
  });
  const property = fc.asyncProperty(
    fc.array(line, { minLength: 100, maxLength: 600, size: "max" }),
    options,
    async (lines, chosen) => {
      mapper.write("in.csv", Buffer.from(`a,b\n${lines.join("")}`, "latin1"));
      expect(await outcome(mapper, { ...chosen, threads: 2 })).toEqual(await outcome(mapper, { ...chosen, threads: 1 }));
    },
  );
  // Each run starts a thread, which makes shrinking take minutes.
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 15), endOnFailure: true });
  // fillDown ties each row to those above it, so such a run keeps to one thread.
  expect(takeWorkerWrites() > 0).toBe(!name.includes("fillDown"));
});

test.each([
  ["rows", [copy(), steps[2]]],
  [
    "row groups",
    { groupColumn: { col: "a" }, columnMapping: [copy(), steps[2], add("g", use("groupCounter")), from("groupRows", "size")] },
  ],
  ["a counter", [copy(), steps[2], add("n", use("counter"))]],
])("workers go on past rejects and warnings, with %s", async (name, mapping) => {
  const mapper = await build(mapping);
  // Workers give up if most chunks must be counted again, so a counter gets fewer rejects.
  const block = fc
    .sample(fc.constantFrom(...PLAIN), 500)
    .join("")
    .repeat(name === "a counter" ? 30 : 1);
  const bad = "k,bad\nshort\nk,too,long\n";
  mapper.write("in.csv", `a,b\n${`${block}${bad}`.repeat(Math.ceil(1e6 / block.length))}`);
  const { alone, shared, workerWrites } = await aloneAndShared(mapper, ["mapper.cjs", "in.csv"], OUTPUT_AND_REJECTS);
  expect(shared).toEqual(alone);
  expect(workerWrites).toBeGreaterThanOrEqual(SHARE_OF_WRITES);
});

test("threads give the same rows and counts under expand", async () => {
  const mapper = await build(
    "expand: { col: n, separator: / }\ncolumns: { k: k, n: { formula: n / 4 }, file: inputName, line: inputLine }",
  );
  mapper.write("in.csv", `k,n\n${Array.from({ length: 30_000 }, (_, row) => `k${row},${row}/1/2\n`).join("")}`);
  const files = { "-o": "out.csv", "--summary": "counts.json" };
  const { alone, shared, workerWrites } = await aloneAndShared(mapper, ["mapper.cjs", "in.csv"], files);
  expect(shared).toEqual(alone);
  expect(JSON.parse(mapper.read("3-counts.json"))).toMatchObject({ read: 30_000, expanded: 60_000, written: 90_000 });
  expect(workerWrites).toBeGreaterThan(0);
});

test("unique finds the same repeats under --threads 3", async () => {
  const mapper = await build("columns: { id: [id, unique] }");
  const ids = Array.from({ length: 20_000 }, (_, row) => `k${row}\n`).join("");
  mapper.write("in.csv", `id\n${ids}${ids}`);
  const { alone, shared } = await aloneAndShared(mapper, ["mapper.cjs", "in.csv"], OUTPUT_AND_REJECTS);
  expect(shared).toEqual(alone);
  expect(shared.files[0]).toBe(hashOf(`id\n${ids}`));
});

test.each([
  [{ "proc/self/cgroup": "0::/\n", "sys/fs/cgroup/cpu.max": "150000 100000\n" }, 1.5],
  [
    { "proc/self/cgroup": "0::/a/b\n", "sys/fs/cgroup/a/b/cpu.max": "max 100000\n", "sys/fs/cgroup/a/cpu.max": "200000 100000\n" },
    2,
  ],
  [
    {
      "proc/self/cgroup": "3:cpu,cpuacct:/docker/x\n",
      "sys/fs/cgroup/cpu/cpu.cfs_quota_us": "50000\n",
      "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n",
    },
    0.5,
  ],
  [{ "sys/fs/cgroup/cpu/cpu.cfs_quota_us": "-1\n", "sys/fs/cgroup/cpu/cpu.cfs_period_us": "100000\n" }, Infinity],
  [{}, Infinity],
])("the CPU quota of %j is %d", (files, quota) => {
  expect(processorQuota(folderWith(files).path)).toBe(quota);
});

test.each([
  ["a long run is shared", 1e9, 1, 4],
  ["a short run is not shared", 3000, 1, 1],
  ["a run with frequent rejects is not shared", 1e9, 100, 1],
])("%s", (_name, size, rejected, most) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const choose = threadChooser({ lookups: { bytes: 0 } }, { read: 1000, rejected }, size);
  const answers = [1000, 2000].map((offset) => {
    vi.advanceTimersByTime(300);
    return choose(offset);
  });
  expect(answers).toEqual([undefined, Math.min(most, usableProcessors())]);
});

test("workers share a large file, and a late bad row has its true line", async () => {
  const mapper = await build(steps);
  const body = fc
    .sample(fc.constantFrom(...PLAIN), 5000)
    .join("")
    .repeat(300);
  mapper.write("in.csv", `a,b\n${body}k,bad\n${body.slice(0, body.indexOf("k,x\n", 9000))}`);
  const alone = await outcome(mapper, { threads: 1, rejects: true });
  expect(alone.said).toEqual([expect.stringContaining(`in.csv:${body.match(/\r\n|\r|\n/g).length + 2}:`)]);
  expect(await outcome(mapper, { threads: 4, rejects: true })).toEqual(alone);
  expect(takeWorkerWrites()).toBeGreaterThan(0);
});

test("csvmap run shares each of several inputs", async () => {
  const body = fc
    .sample(fc.constantFrom(...PLAIN), 5000)
    .join("")
    .repeat(10);
  const folder = folderWith({ "m.yaml": mappingText(steps), "in.csv": `a,b\n${body}k,bad\n${body}` });
  const command = [CSVMAP, "run", "m.yaml", "in.csv", "in.csv", "--disable-asserts", "--seed", "1"];
  const { alone, shared, workerWrites } = await aloneAndShared(folder, command, { "-o": "out.csv" });
  expect(shared).toEqual({ ...alone, status: 0, err: "" });
  expect(workerWrites).toBeGreaterThanOrEqual(2 * SHARE_OF_WRITES);
});

test.each([[[]], [["--out-excel", "--no-out-final-newline"]], [["--out-format", "ndjson"]]])(
  "shards join into exactly the single run's output with %j",
  async (flags) => {
    const rows = ["k,1\n", "k,2\n", "k,3\n", "k,4\n"];
    const mapper = await build(steps, {
      "all.csv": `a,b\n${rows.join("")}`,
      "1.csv": `a,b\n${rows[0]}`,
      "2.csv": rows.slice(1).join(""),
    });
    const run = async (...args) => (await mapper.run(...args, ...flags, "--seed", "3")).out;
    expect(
      (await run("1.csv")) + (await run("2.csv", "--no-header", "--columns", "a,b", "--no-out-header", "--start-index", "1")),
    ).toBe(await run("all.csv"));
  },
);
