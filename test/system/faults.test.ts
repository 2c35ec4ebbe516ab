import { chmodSync, createReadStream, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { gunzipSync, gzipSync } from "node:zlib";
import { beforeAll, beforeEach, expect, test } from "vitest";
import { add, build, copy, from, until, use } from "../support/project.js";

const ROWS = "A1,some text that takes a little room\n".repeat(100_000);
const PIPED = { stdio: ["pipe", "pipe", "pipe"] };
let mapper;

beforeAll(async () => {
  mapper = await build([copy(), from("name", "name", use("required")), { ...add("n", use("counter")), groups: ["extra"] }], {
    "big.csv": `sku,name\n${ROWS}`,
    "in.csv": "sku,name\nA1,x\n",
  });
});
beforeEach(() => mapper.write("out.csv", "old\n"));

const temporaries = () => readdirSync(mapper.path).filter((name) => name.endsWith(".tmp"));

function expectFailure({ status, err }, cause) {
  expect([status, mapper.read("out.csv"), temporaries()]).toEqual([1, "old\n", []]);
  expect(err).toMatch(cause);
  expect(err).not.toMatch(/^\s+at /m);
}

test.each(["SIGINT", "SIGTERM", "SIGQUIT", "SIGKILL"])("%s in mid-run leaves the earlier output", async (signal) => {
  const { child, done } = mapper.start(["mapper.cjs", "-o", "out.csv"], PIPED);
  child.stdin.write(`sku,name\n${ROWS}`);
  await until(() => temporaries().some((name) => statSync(mapper.at(name)).size > 0));
  child.kill(signal);
  const result = await done;
  expect([result.signal, mapper.read("out.csv")]).toEqual([signal, "old\n"]);
  if (signal === "SIGKILL") await mapper.shell("rm .*.tmp");
  else expect([result.err, temporaries()]).toEqual([expect.stringContaining(signal), []]);
});

test.each([1, 2])("a disk that fills up, on %s threads", async (threads) => {
  expectFailure(
    await mapper.shell(`trap '' XFSZ; ulimit -f 2000; node mapper.cjs big.csv -o out.csv --threads ${threads}`),
    /out\.csv: cannot be written: file too large/,
  );
});

test.skipIf(!existsSync("/dev/full"))("a second output with no space left", async () => {
  expectFailure(await mapper.run("big.csv", "-o", "out.csv", "-o", "extra=/dev/full"), /\/dev\/full: .*no space left/);
});

test("a second output that cannot be created", async () => {
  expectFailure(await mapper.run("in.csv", "-o", "out.csv", "-o", "extra=nowhere/x.csv"), /nowhere\/x\.csv: .*no such file/);
  expectFailure(await mapper.run("in.csv", "-o", "out.csv", "-o", "extra=."), /directory/);
});

test("a truncated gzip, a missing input and a late bad row", async () => {
  const packed = gzipSync(`sku,name\n${ROWS}`);
  mapper.write("cut.gz", packed.subarray(0, packed.length - 9));
  mapper.write("late.csv", `sku,name\n${ROWS}A2,\n`);
  expectFailure(await mapper.run("cut.gz", "-o", "out.csv"), /cut\.gz: the gzip data is cut short/);
  expectFailure(await mapper.run("in.csv", "gone.csv", "-o", "out.csv"), /gone\.csv: cannot be read/);
  expectFailure(await mapper.run("late.csv", "-o", "out.csv"), /error\[required\]: late\.csv:100002: column "name"/);
});

test("a quote left open at the top of a 1 GB stream fails soon, under a memory cap", async () => {
  const source = `(printf 'sku,name\\nA1,"open\\n'; yes 'A2,plain' | head -c 1000000000)`;
  expectFailure(
    await mapper.shell(`ulimit -d 400000; ${source} | node --max-old-space-size=32 mapper.cjs -o out.csv`),
    /stdin:2: .*close the quote.*--max-record-size/,
  );
});

test("a slow consumer slows the reader", async () => {
  const { child, done } = mapper.start(["mapper.cjs"], PIPED);
  child.stdout.pause();
  child.stdin.write(`sku,name\n${ROWS.repeat(4)}`);
  await until(() => child.stdout.readableLength > 0);
  await new Promise((resolve) => setTimeout(resolve, 300));
  expect(child.stdin.writableLength).toBeGreaterThan(0);
  child.stdin.end();
  child.stdout.resume();
  expect((await done).out === `sku,name\n${ROWS.repeat(4)}`).toBe(true);
});

test("a closed pipe ends the run quietly, but other outputs are finished", async () => {
  expect(await mapper.shell(`(echo sku,name; yes A1,x) | node mapper.cjs | head -2; exit \${PIPESTATUS[1]}`)).toMatchObject({
    status: 0,
    out: "sku,name\nA1,x\n",
    err: "",
  });
  await mapper.shell("node mapper.cjs big.csv -o extra=out.csv | head -1");
  expect(mapper.read("out.csv")).toMatch(/\n99999\n$/);
});

test("rows come out of a pipe while the input is still open", async () => {
  const { child, done, soFar } = mapper.start(["mapper.cjs"], PIPED);
  child.stdin.write("sku,name\nA1,x\n");
  await until(() => soFar().out.includes("A1,x"));
  child.stdin.end();
  expect((await done).status).toBe(0);
});

test("an output keeps its link and its permissions, and may be the input", async () => {
  mapper.write("real.csv", "sku;name\nA1;x\n");
  chmodSync(mapper.at("real.csv"), 0o600);
  symlinkSync("real.csv", mapper.at("link.csv"));
  await mapper.run("link.csv", "-o", "link.csv");
  expect([
    mapper.read("real.csv"),
    statSync(mapper.at("real.csv")).mode & 0o777,
    lstatSync(mapper.at("link.csv")).isSymbolicLink(),
  ]).toEqual(["sku,name\nA1,x\n", 0o600, true]);
  expect(await mapper.run("in.csv", "-o", "real.csv", "-o", "extra=./link.csv")).toMatchObject({
    status: 2,
    err: expect.stringContaining("same path"),
  });
});

test("gzip goes in through a pipe, and out by the file's ending", async () => {
  mapper.write("big.gz", gzipSync(`sku,name\n${ROWS}`));
  const { child, done } = mapper.start(["mapper.cjs", "-o", "out.tsv.gz"], PIPED);
  createReadStream(mapper.at("big.gz")).pipe(child.stdin);
  await done;
  expect(gunzipSync(readFileSync(mapper.at("out.tsv.gz"))).toString() === `sku,name\n${ROWS}`.replaceAll(",", "\t")).toBe(true);
});

test("rejects can be mended and fed back, and the counts add up", async () => {
  const strict = await build({
    input: { delimiter: ";", encoding: "windows-1250", skipLines: 1, skipRows: 1 },
    filter: { not: { col: "sku", equals: "no" } },
    columnMapping: [copy(), from("name", "name", use("required"))],
  });
  strict.write("in.csv", Buffer.from("title\nsku;name\nunit;unit\nA1;x\n\xa3;\nno;x\n;\nA3;Bolt;zinc\n", "latin1"));
  strict.write("2.csv", "title\nname;sku\nunit;unit\n;B1\n");
  const first = await strict.run("in.csv", "2.csv", "--rejects", "bad.csv", "--summary", "s.json");
  expect(first).toMatchObject({ status: 0, out: "sku,name\nA1,x\n", err: expect.stringContaining("3 of 8 rows rejected") });
  expect(JSON.parse(strict.read("s.json"))).toEqual({ read: 8, written: 1, rejected: 3, filtered: 1, skipped: 3 });
  expect(strict.read("bad.csv")).toMatch(
    /^_line,_code,_error,sku,name\n5,required,".*",Ł,\n8,long-row,".*",A3,Bolt,zinc\n4,required,"2\.csv.*",B1,\n$/,
  );
  strict.write("bad.csv", strict.read("bad.csv").replace(/,\n/g, ",mended\n").replace("Bolt,zinc", "Bolt"));
  expect((await strict.run("bad.csv")).out).toBe("sku,name\nŁ,mended\nA3,Bolt\nB1,mended\n");
  expect(await strict.run("in.csv", "--rejects", "never.csv", "--max-rejects", "1")).toMatchObject({
    status: 1,
    err: expect.stringContaining("too-many-rejects"),
  });
  expect(existsSync(strict.at("never.csv"))).toBe(false);
});

test("an input is neither read without end nor lost to a side file", async () => {
  await mapper.shell("cp big.csv twice.csv; ulimit -f 40000; node mapper.cjs twice.csv >> twice.csv");
  expect(statSync(mapper.at("twice.csv")).size).toBe(2 * statSync(mapper.at("big.csv")).size);
  expect([(await mapper.run("in.csv", "--rejects", "in.csv")).status, mapper.read("in.csv")]).toEqual([2, "sku,name\nA1,x\n"]);
});

test("several inputs of an open copy need the same columns", async () => {
  mapper.write("more.csv", "sku,name,more\n1,2,3\n");
  expectFailure(await mapper.run("in.csv", "more.csv", "-o", "out.csv"), /more\.csv:1: .*adds "more"/);
});

test("a held-back row group has a limit", async () => {
  const holder = await build({ groupColumn: { col: "a", type: "constant" }, columnMapping: [from("groupRows", "n")] });
  expect(await holder.shell(`(echo a,b; yes x,${"y".repeat(1000)}) | node mapper.cjs`)).toMatchObject({
    status: 1,
    err: expect.stringMatching(/group-too-large\]: stdin:2:/),
  });
});
