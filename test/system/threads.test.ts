import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { threadChooser } from "../../runtime/node/threads/chooser.js";
import { processorQuota, usableProcessors } from "../../runtime/node/threads/processors.js";
import { add, build, copy, folderWith, from, use } from "../support/project.js";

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
      files: ["out.csv", "out.json"].map((name) => createHash("sha1").update(mapper.read(name)).digest("hex")),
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
])("every thread count gives the same result on tiny splits, with %s", async (_name, mapping) => {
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
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 40) });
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
  const block = fc.sample(fc.constantFrom(...PLAIN), name === "a counter" ? 400_000 : 500).join("");
  mapper.write("in.csv", `a,b\n${`${block}k,bad\nshort\nk,too,long\n`.repeat(Math.ceil(2e7 / block.length))}`);
  // A worker that writes leaves a file behind.
  mapper.write(
    "spy.cjs",
    `const fs = require("fs"), threads = require("worker_threads"), { Worker } = threads;
    if (threads.isMainThread) threads.Worker = class extends Worker { constructor(code, options) { super(code, { ...options, execArgv: ["-r", __filename] }); } };
    else { const { writeSync } = fs; let count = 0; fs.writeSync = (...args) => { if (++count === 3) fs.mkdirSync("worked", { recursive: true }); return writeSync(...args); }; }`,
  );
  async function run(threads) {
    const { status, err } = await mapper.node(
      "-r",
      "./spy.cjs",
      "mapper.cjs",
      "in.csv",
      "-o",
      "out.csv",
      "--rejects",
      "bad.csv",
      "--threads",
      threads,
    );
    return [
      status,
      err,
      createHash("sha1")
        .update(mapper.read("out.csv") + mapper.read("bad.csv"))
        .digest("hex"),
    ];
  }
  expect(await run("3")).toEqual(await run("1"));
  expect(existsSync(mapper.at("worked"))).toBe(true);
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
    vi.advanceTimersByTime(100);
    return choose(offset);
  });
  expect(answers).toEqual([undefined, Math.min(most, usableProcessors())]);
});

test("workers share a large file, and a late bad row has its true line", async () => {
  const mapper = await build(steps);
  const body = fc
    .sample(fc.constantFrom(...PLAIN), 5000)
    .join("")
    .repeat(600);
  mapper.write("in.csv", `a,b\n${body}k,bad\n${body.slice(0, body.indexOf("k,x\n", 9000))}`);
  const alone = await outcome(mapper, { threads: 1, rejects: true });
  expect(alone.said).toEqual([expect.stringContaining(`in.csv:${body.match(/\r\n|\r|\n/g).length + 2}:`)]);
  expect(await outcome(mapper, { threads: 4, rejects: true })).toEqual(alone);
  const runs = await Promise.all(
    ["1", "3"].map((threads) =>
      mapper.csvmap(
        "run",
        "m.yaml",
        "in.csv",
        "in.csv",
        "--disable-asserts",
        "--seed",
        "1",
        "--threads",
        threads,
        "-o",
        `${threads}.csv`,
      ),
    ),
  );
  expect([runs[1].status, runs[1].err, mapper.read("1.csv") === mapper.read("3.csv")]).toEqual([0, "", true]);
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
