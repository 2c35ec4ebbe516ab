import { closeSync, constants, existsSync, openSync, readFileSync, writeSync } from "node:fs";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { build, CSVMAP, copy, from, until, use } from "../support/project.js";

let mapper;

beforeAll(async () => {
  mapper = await build([copy(), from("b", "b", use("required"), use("upper"))]);
});

test("a shell's pipe, which is read in place, gives what the file gives", async () => {
  const rows = fc.array(fc.constantFrom("k,x\n", "é,ü\r\n", 'j,"two\nlines"\n', "no,\n", `long,${"y".repeat(900)}\n`), {
    minLength: 3,
    maxLength: 9,
  });
  const blockBytes = fc.integer({ min: 500, max: 100_000 });
  const property = fc.asyncProperty(rows, blockBytes, fc.boolean(), async (lines, size, isPacked) => {
    const text = `a,b\n${lines.map((line, index) => `${index}${line}`.repeat(1500)).join("")}`;
    mapper.write("in", isPacked ? gzipSync(text, { level: 0 }) : text);
    const outcome = async (feed) => {
      const { status, out } = await mapper.shell(`${feed} node mapper.cjs --rejects bad.csv`);
      return JSON.stringify([status, out, mapper.read("bad.csv")]);
    };
    expect((await outcome(`dd if=in bs=${size} 2>/dev/null |`)) === (await outcome("<in"))).toBe(true);
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 8) });
});

test.each([
  ["enough rows", ["--max-rows", "1"], "1,x\n", { status: 0, out: "a,b\n1,X\n" }],
  ["a bad row", [], "1,\n", { status: 1, err: expect.stringContaining("stdin:2:") }],
  ["a signal", [], "1,x\n", { signal: "SIGTERM" }],
])("a pipe that stays open does not keep a run from ending at %s", async (_name, flags, row, result) => {
  await mapper.shell("rm -f pipe; mkfifo pipe");
  const pipe = openSync(mapper.at("pipe"), "r+");
  const { child, done, soFar } = mapper.start(["mapper.cjs", ...flags], { stdio: [pipe, "pipe", "pipe"] });
  writeSync(pipe, `a,b\n${row.repeat(20)}`);
  if (result.signal) {
    await until(() => soFar().out.includes("1,X"));
    child.kill(result.signal);
  }
  expect(await done).toMatchObject(result);
  closeSync(pipe);
});

const isBlocking = (descriptor) => {
  const [, flags] = /flags:\s*(\d+)/.exec(readFileSync(`/proc/self/fdinfo/${descriptor}`, "utf8"));
  return (Number.parseInt(flags, 8) & constants.O_NONBLOCK) === 0;
};

test.skipIf(!existsSync("/proc/self/fdinfo")).each([
  ["SIGINT", ["mapper.cjs"]],
  ["SIGHUP", [CSVMAP, "run", "m.yaml"]],
  ["SIGTERM", ["mapper.cjs", "--max-rows", "20", "-", "silent"]],
  ["SIGTERM", ["-r", "./logs-later.cjs", "mapper.cjs"]],
])("%s leaves the pipes of %j blocking for those who share them", async (signal, args) => {
  await mapper.shell("rm -f source sink silent; mkfifo source sink silent");
  mapper.write("logs-later.cjs", 'process.on("SIGTERM", () => process.stdout.write(""));');
  const pipes = ["source", "sink", "silent"].map((name) => openSync(mapper.at(name), "r+"));
  const { child, done } = mapper.start(args, { stdio: [pipes[0], pipes[1], "pipe"] });
  writeSync(pipes[0], `a,b\n${"1,x\n".repeat(30)}`);
  await mapper.shell("head -c 1 sink");
  child.kill(signal);
  await done;
  expect(pipes.map(isBlocking)).toEqual([true, true, true]);
  pipes.forEach(closeSync);
});

test("a folder as standard input is not taken for an empty file", async () => {
  expect(await mapper.shell("node mapper.cjs < .")).toMatchObject({ status: 1, err: expect.stringContaining("EISDIR") });
});

test("a million empty lines above the header are passed over, and counted", async () => {
  mapper.write("in", `${"\n\r\n".repeat(500_000)}a,b\n1,x\n2,\n`);
  const { out } = await mapper.shell("cat in | node mapper.cjs --rejects bad.csv");
  expect([out, mapper.read("bad.csv")]).toEqual(["a,b\n1,X\n", expect.stringContaining("\n1000003,required,")]);
});

test("a library call goes on from what its program has put back into standard input", async () => {
  mapper.write(
    "host.cjs",
    `process.stdin.once("readable", () => {
      process.stdin.unshift(process.stdin.read());
      require("./mapper.cjs").mapFile("-", "out.csv");
    });`,
  );
  await mapper.shell("printf 'a,b\\n1,x\\n' | node host.cjs");
  expect(mapper.read("out.csv")).toBe("a,b\n1,X\n");
});
