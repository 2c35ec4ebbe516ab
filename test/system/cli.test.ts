import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { progressText } from "../../runtime/node/command/progress.js";
import { build, CSVMAP, copy, folderWith, from, mappingText, ROOT, until, use } from "../support/project.js";

const SHOUT = { description: "Shouts.", columnMapping: [from("a", "z", use("upper")), { ...copy(), groups: ["all"] }] };
const project = (more = {}) => folderWith({ "m.yaml": mappingText(SHOUT), "in.csv": "a,b\nx,y\n", ...more });

test.each([
  [["run", "m.yaml", "in.csv", "--delimeter", ";"], /Did you mean --delimiter\?/],
  [["run", "m.yaml", "in.csv", "--excel"], /Did you mean --out-excel\?/],
  [["run", "m.yaml", "in.csv", "--max-rows", "ten"], /--max-rows must be a whole number/],
  [["run", "m.yaml", "in.csv", "-o"], /needs a value/],
  [["run", "m.yaml", "in.csv", "-o", "al=x.csv"], /no group "al"/],
  [["run", "m.yaml", "in.csv", "--max-rejects", "1"], /needs --rejects/],
  [["run", "m.yaml", "in.csv", "--lookup", "x=in.csv"], /no lookup named "x"/],
  [["run"], /needs a mapping/],
  [["compile", "m.yaml", "-o", "m.txt"], /must end in/],
  [["compile", "m.yaml", "-o", "m.mjs", "--format", "cjs"], /cannot have/],
  [["compile", "m.yaml", "-o", "m.js", "--wacth"], /--watch/],
  [["chekc"], /check/],
])("%j exits with 2", async (args, message) => {
  expect(await project().csvmap(...args)).toMatchObject({ status: 2, out: "", err: expect.stringMatching(message) });
});

test("a mapper's help tells its description, columns and groups", async () => {
  const { status, out } = await (await build(SHOUT)).run("--help");
  expect(status).toBe(0);
  expect(out).toMatch(/^Shouts\.\n.*Columns needed: a\nGroups: default, all\n.*--skip-lines.*Examples:/s);
});

test("--preview aligns wide characters, defuses control codes and writes nothing", async () => {
  const folder = project({ "in.csv": `a,b\n日本,"1\n2"\nx,\x1b[2J\n${"r,r\n".repeat(20)}too,many,cells\n` });
  const { status, out } = await folder.csvmap("run", "m.yaml", "in.csv", "--preview", "--group", "all", "-o", "out.csv");
  expect([status, existsSync(folder.at("out.csv"))]).toEqual([0, false]);
  expect(out).toBe(`a     b\n────  ────\n日本  1↵2\nx     ␛[2J\n${"r     r\n".repeat(8)}`);
});

test("--preview marks each bad row and shows the rest, and fails where a run would", async () => {
  const folder = project({ "in.csv": "a,b\n1,2,3\nx,y\n4,5,6\nz,w\n" });
  const args = ["run", "m.yaml", "in.csv", "--preview", "--group", "all", "--skip-footer", "0"];
  folder.write("open.csv", 'a,b\nx,y\nz,"w\n');
  expect(await folder.csvmap(...args.with(2, "open.csv"))).toMatchObject({ status: 1, out: "a  b\n─  ─\nx  y\n" });
  const out = "a  b\n─  ─\n✗ line 2: long-row\nx  y\n✗ line 4: long-row\nz  w\n";
  expect(await folder.csvmap(...args)).toMatchObject({
    status: 1,
    out,
    err: expect.stringMatching(/^error.*:2: .*\nerror.*:4: .*\n$/),
  });
  expect(await folder.csvmap(...args, "--rejects", "r.csv")).toMatchObject({
    status: 0,
    out,
    err: expect.stringMatching(/^warning/),
  });
});

test("--quiet keeps only errors, and --dry-run creates no file", async () => {
  const folder = project({ "in.csv": "a;b\nx\n" });
  expect(await folder.csvmap("run", "m.yaml", "in.csv", "-q", "--dry-run", "-o", "o.csv", "--rejects", "r.csv")).toMatchObject({
    status: 0,
    out: "",
    err: "",
  });
  expect(readdirSync(folder.path).sort()).toEqual(["in.csv", "m.yaml"]);
});

test("progress tells the share, the rate and the time left", () => {
  expect(progressText({ bytes: 25, totalBytes: 100, read: 4_000_000 }, 2)).toBe("25%, 4,000,000 rows, 2,000,000 rows/s, 6 s left");
});

test.skipIf(spawnSync("script", ["-qec", "true", "/dev/null"]).status !== 0)(
  "a terminal gets progress, colour and a summary, and a pipe none of them",
  async () => {
    const mapper = await build([from("a", "z", use("randomDelay", { minMs: 10, maxMs: 10 }))], {
      "in.csv": `a;b\n${"some text;more text\n".repeat(60)}`,
    });
    const inTerminal = async (settings) =>
      (await mapper.shell(`env -u NO_COLOR TERM=xterm ${settings} script -qec 'node mapper.cjs in.csv -o out.csv' /dev/null`)).out;
    const coloured = await inTerminal("");
    expect(coloured).toMatch(/%, \d+ rows, \d+ rows\/s, \d+ s left.*60 rows read, 60 written in [\d.]+ s\r\n$/s);
    expect(coloured).toContain("\x1b[1;36mnote");
    expect(await inTerminal("NO_COLOR=1")).not.toContain("\x1b[1;");
    expect((await mapper.run("in.csv", "-o", "out.csv")).err).toBe(
      'note: in.csv: the delimiter is ";". Use --delimiter if that is wrong.\n',
    );
  },
);

describe("csv-mapper", () => {
  const old = (folder, ...args) => folder.node(join(ROOT, "dist/csv-mapper.cjs"), ...args);

  test("takes the old flags", async () => {
    const folder = project({ "in.csv": "a;b\n'x;';y\n" });
    const flags = [
      "-m",
      "m.yaml",
      "--inCsv=in.csv",
      "--csvDelimiter",
      ";",
      "--csvQuote",
      "'",
      "--disableAsserts",
      "true",
      "-d=false",
      "--additionalOutCsv",
      "all:a.json,C:d.csv",
    ];
    expect(await old(folder, ...flags)).toMatchObject({ status: 0, out: "z\n'X;'" });
    expect([folder.read("a.json"), folder.read("C:d.csv")]).toEqual(["a;b\n'x;';y", "z\n'X;'"]);
  });

  test.each([[[]], [["-m", "m.yaml", "--nope"]], [["-m", "m.yaml", "--inCsv", "in.csv", "--group", "virtual"]]])(
    "exits with 1 on %j",
    async (args) => {
      expect((await old(project(), ...args)).status).toBe(1);
    },
  );
});

test("run lets the header settle a filter on a name that is also counted", async () => {
  const folder = project({
    "m.yaml": mappingText({
      filter: { col: "a", equals: "x" },
      columnMapping: [{ type: "addColumn", toCol: "a", valueTransformers: [use("counter")] }],
    }),
    "no.csv": "b\n1\n",
  });
  expect([(await folder.csvmap("run", "m.yaml", "in.csv")).out, (await folder.csvmap("run", "m.yaml", "no.csv")).status]).toEqual([
    "a\n0\n",
    1,
  ]);
});

test("csvmap test shows which cells differ", async () => {
  const tests = [
    { name: "good", input: "a\nx\n", output: "z\nX" },
    { name: "bad", input: "a\nx\ny\n", output: "z\nY\n" },
    { name: "fails", input: "b\n1\n", error: "unknown-column" },
  ];
  const { status, err } = await project({ "m.yaml": mappingText({ ...SHOUT, tests }) }).csvmap("test", "m.yaml");
  expect(status).toBe(1);
  expect(err).toMatch(
    /^ok good\nm\.yaml:\d+:\d+: error\[test-failed\]: bad\n {2}row 1, column "z": expected "Y", got "X"\n {2}row 2 is not expected: "Y"\nok fails\nm\.yaml: 2 of 3 tests pass\n$/,
  );
});

test("--watch follows the mapping and its lookup file, and outlives a mistake", async () => {
  const mapping = mappingText([from("a", "z", use("lookup", { file: "t.csv", keyCol: 0, valueCol: 1 }))]);
  const folder = folderWith({ "m.yaml": mapping, "t.csv": "x,first\n", "in.csv": "a\nx\n" });
  const { child, done, soFar } = folder.start([CSVMAP, "compile", "m.yaml", "-o", "mapper.mjs", "--watch"]);
  const holds = (word) => until(() => existsSync(folder.at("mapper.mjs")) && folder.read("mapper.mjs").includes(word));
  await holds('"first"');
  folder.write("m.yaml", "columnMapping: [");
  await until(() => soFar().err.includes("bad-yaml"));
  folder.write("m.yaml", mapping);
  await until(() => soFar().err.includes("up to date"));
  folder.write("t.csv", "x,second\n");
  await holds('"second"');
  child.kill();
  await done;
  expect((await folder.node("mapper.mjs", "in.csv")).out).toBe("z\nsecond\n");
});
