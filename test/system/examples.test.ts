import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { connect, createServer } from "node:net";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import * as bank from "../../generated/bank.js";
import * as shop from "../../generated/shop.js";
import { CSVMAP, collect, folderWith, ROOT, start, until } from "../support/project.js";

const example = (name) => readFileSync(join(ROOT, "examples", name), "utf8");
const MODULES = join(ROOT, "examples/recipes/node_modules");
const hasSqlite = existsSync(join(MODULES, "better-sqlite3"));
if (!hasSqlite && process.env.CSVMAP_ALL_TESTS) throw new Error("better-sqlite3 is missing");
if (!hasSqlite)
  process.stderr.write("The SQLite recipes are skipped. `npm ci --prefix examples/recipes` installs what they need.\n");

const hasRedis = hasSqlite && spawnSync("redis-server", ["--version"]).status === 0;
if (!hasRedis && process.env.CSVMAP_ALL_TESTS) throw new Error("redis-server is missing");
if (!hasRedis) process.stderr.write("The queue recipe is skipped, as it needs redis-server.\n");

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return String(port);
}

test("the committed modules map their examples", async () => {
  expect(shop.mapText(example("shop/supplier.csv")).split("\n")[4]).toBe(
    'backpack-15-laptop,1,BP-310-S,"Backpack 15"" laptop",navy,Portugal,69.90',
  );
  expect((await collect(bank.mapRows(example("bank/export.csv")))).at(-1)).toEqual({
    date: "2026-11-05",
    payee: "Papier & Büro",
    amount: -63.49,
    kind: "expense",
    directDebit: false,
    invoice: "RE-8812",
  });
});

describe("recipes", () => {
  const folder = folderWith();
  const openDatabase = (name) => new (createRequire(`${MODULES}/`)("better-sqlite3"))(folder.at(name));

  beforeAll(async () => {
    cpSync(join(ROOT, "examples"), folder.at("examples"), { recursive: true, filter: (path) => path !== MODULES });
    symlinkSync(join(ROOT, "dist"), folder.at("dist"));
    if (hasSqlite) symlinkSync(MODULES, folder.at("examples/recipes/node_modules"));
    expect(await folder.shell("cd examples/recipes && npm run mappers")).toMatchObject({ status: 0 });
  });

  async function serve(...args) {
    const { child, soFar } = folder.start([...args, "0"]);
    onTestFinished(() => child.kill());
    await until(() => soFar().out.endsWith("\n"));
    return soFar().out.trim();
  }

  async function startRedis() {
    const port = await freePort();
    const redis = start("redis-server", ["--bind", "127.0.0.1", "--port", port, "--save", ""], { cwd: folder.path });
    onTestFinished(() => redis.child.kill());
    await until(() => redis.soFar().out.includes("Ready to accept"));
    const keys = () => spawnSync("redis-cli", ["-p", port, "keys", "*"], { encoding: "utf8" }).stdout.split("\n");
    return { ...redis, port, jobs: () => keys().filter((key) => /:[\da-f-]{36}$/.test(key)) };
  }

  test.skipIf(!hasSqlite)("SQLite gets all rows or none", async () => {
    folder.write("bad.csv", `${example("bank/export.csv")}31.11.2026;Gebucht;x;y;1;ja\n`);
    const load = (file) => folder.node("examples/recipes/load-sqlite.mjs", file, "bank.db");
    expect([(await load("examples/bank/export.csv")).status, (await load("bad.csv")).status]).toEqual([0, 1]);
    expect(openDatabase("bank.db").prepare("select amount, direct_debit from bookings").raw().all()).toEqual([
      [-184, 1],
      [2380.95, 0],
      [-63.49, 0],
    ]);
  });

  test.skipIf(!hasSqlite)("a cursor becomes a download", async () => {
    openDatabase("shop.db").exec(`create table articles (Product, Article, Name, Colour, Origin, "Net price");
      with recursive numbers(n) as (select 1 union all select n + 1 from numbers where n < 5000)
      insert into articles select n, 'a' || n, 'Mug', null, 'DE', 10 from numbers`);
    const lines = (await (await fetch(await serve("examples/recipes/download-server.mjs", "shop.db"))).text()).split("\r\n");
    expect([lines.length, lines[5000]]).toEqual([5002, "mug,1,A5000,Mug,natural,Germany,11.90"]);
  });

  test.skipIf(!hasSqlite)("the download outlives a query that fails, and keeps long integers", async () => {
    const database = openDatabase("late.db").exec("create table other (a)");
    const url = await serve("examples/recipes/download-server.mjs", "late.db");
    expect((await fetch(url)).status).toBe(500);
    database.exec(`create table articles (Product, Article, Name, Colour, Origin, "Net price");
      insert into articles values (1, 9223372036854775807, 'Mug', null, 'DE', 10)`);
    expect(await (await fetch(url)).text()).toContain(",9223372036854775807,");
  });

  test.skipIf(!hasRedis)("a queue's result equals a single run's, though a worker is killed", async () => {
    const { port } = await startRedis();
    const row = (_, index) =>
      `${Math.floor(index / 7)},a-${index},"Mug ${index},\nlarge",,${index % 997 === 0 ? "XX" : "DE"},9.5,1 pcs\n`;
    folder.write("large.csv", example("shop/supplier.csv") + Array.from({ length: 150_000 }, row).join(""));

    const env = { ...process.env, PATIENCE_MS: "2000", PART_SIZE: "512KiB" };
    // Each is a process group, so that its mapper dies with it.
    const workers = [1, 2, 3].map(() => folder.start(["examples/recipes/queue-worker.mjs", port], { env, detached: true }));
    onTestFinished(() => {
      for (const { child } of workers) child.kill();
    });
    const queued = folder.start(["examples/recipes/queue-file.mjs", "large.csv", "joined.csv", "joined-bad.csv", port], { env });
    await until(() => workers[0].soFar().out.includes("mapping"));
    process.kill(-workers[0].child.pid, "SIGKILL");
    expect(await queued.done).toMatchObject({ status: 0, err: "" });
    const lost = workers[0].soFar().out.trim().split("\n").at(-1);
    expect(workers[1].soFar().out + workers[2].soFar().out).toContain(`${lost}\n`);

    await folder.node(
      "examples/recipes/mappers/shop.mjs",
      folder.at("large.csv"),
      "-o",
      "single.csv",
      "--rejects",
      "single-bad.csv",
    );
    expect(folder.read("joined-bad.csv")).toBe(folder.read("single-bad.csv"));
    expect(folder.read("single-bad.csv").match(/lookup-miss/g)).toHaveLength(151);
    expect(folder.read("joined.csv") === folder.read("single.csv")).toBe(true);
  });

  describe.skipIf(!hasRedis)("the queue", () => {
    const SUPPLIER = example("shop/supplier.csv");
    const recipe = (name) => folder.at(`examples/recipes/${name}.mjs`);
    const queueIn = (files, args, env = {}) => files.start([recipe("queue-file"), ...args], { env: { ...process.env, ...env } });

    function startWorker(port, ...nodeFlags) {
      const { child } = folder.start([...nodeFlags, recipe("queue-worker"), port]);
      onTestFinished(() => child.kill());
    }

    test.each([
      ["in.csv", "bad.csv"],
      ["out.csv", "link.csv"],
      ["out.csv", "./out.csv"],
    ])("refuses to write %s and %s", async (...outputs) => {
      const files = folderWith({ "in.csv": SUPPLIER });
      symlinkSync("in.csv", files.at("link.csv"));
      const { status, err } = await queueIn(files, ["in.csv", ...outputs, (await startRedis()).port]).done;
      expect([status, err, files.read("in.csv")]).toEqual([1, expect.stringContaining("different files"), SUPPLIER]);
    });

    test.skipIf(!existsSync("/dev/shm"))("writes to two file systems, and leaves nothing else", async () => {
      const [files, far, redis] = [folderWith({ "in.csv": SUPPLIER }), mkdtempSync("/dev/shm/csvmap-"), await startRedis()];
      onTestFinished(() => rmSync(far, { recursive: true }));
      startWorker(redis.port);
      expect(await queueIn(files, ["in.csv", "out.csv", join(far, "bad.csv"), redis.port]).done).toMatchObject({ status: 0 });
      expect([readdirSync(files.path), readdirSync(far), redis.jobs()]).toEqual([["in.csv", "out.csv"], ["bad.csv"], []]);
    });

    test.skipIf(process.getuid?.() !== 0)("has workers that are another user", async () => {
      const [files, { port }] = [folderWith({ "in.csv": SUPPLIER }), await startRedis()];
      // The test's own Node may lie where that user cannot start it.
      cpSync(process.execPath, files.at("node"));
      files.write(
        "other.cjs",
        `process.execPath = __dirname + "/node";
        const { log } = console;
        console.log = (line) => (process.getuid() === 0 && (process.setgid(4321), process.setuid(4321)), log(line));`,
      );
      for (const { path } of [files, folder]) chmodSync(path, 0o755);
      startWorker(port, "-r", files.at("other.cjs"));
      expect(await queueIn(files, ["in.csv", "out.csv", "bad.csv", port]).done).toMatchObject({ status: 0, err: "" });
      expect(files.read("out.csv")).toBe(shop.mapText(SUPPLIER));
    });

    test("leaves no parts or jobs after a part has failed", async () => {
      const files = folderWith({ "in.csv": `${SUPPLIER}${"9,a,Mug,,DE,1,1 pcs\n8,a,Mug,,DE,1,1 pcs\n".repeat(20_000)}9,"open\n` });
      const redis = await startRedis();
      startWorker(redis.port);
      const { status, err } = await queueIn(files, ["in.csv", "out.csv", "bad.csv", redis.port], { PART_SIZE: "256KiB" }).done;
      expect([status, err, readdirSync(files.path), redis.jobs()]).toEqual([1, expect.stringContaining("quote"), ["in.csv"], []]);
    });

    test("leaves no parts or jobs after a signal", async () => {
      const [files, redis] = [folderWith({ "in.csv": SUPPLIER }), await startRedis()];
      const { child, done } = queueIn(files, ["in.csv", "out.csv", "bad.csv", redis.port]);
      await until(() => redis.jobs().length > 0);
      child.kill("SIGINT");
      expect([(await done).status, readdirSync(files.path), redis.jobs()]).toEqual([1, ["in.csv"], []]);
    });

    test("gives up when Redis goes, or is not there", async () => {
      const [files, redis] = [folderWith({ "in.csv": SUPPLIER }), await startRedis()];
      const run = () => queueIn(files, ["in.csv", "out.csv", "bad.csv", redis.port], { PATIENCE_MS: "2000" }).done;
      const gaveUp = { status: 1, err: expect.stringMatching(/^Redis at .* has not answered[^\n]*\n$/) };
      const first = run();
      await until(() => redis.jobs().length > 0);
      redis.child.kill("SIGKILL");
      expect([await first, await run(), readdirSync(files.path)]).toMatchObject([gaveUp, gaveUp, ["in.csv"]]);
    });
  });

  test.each(["keep-alive", "close"])("a refusal reaches a %s client that reads only once it has sent all", async (connection) => {
    const { port } = new URL(await serve("examples/recipes/upload-server.mjs"));
    const body = `a,b\n${"1,2\n".repeat(8e6)}`;
    const socket = connect(port, "127.0.0.1").pause();
    onTestFinished(() => socket.destroy());
    const request = `POST / HTTP/1.1\r\nHost: test\r\nConnection: ${connection}\r\nContent-Length: ${body.length}\r\n\r\n${body}`;
    await new Promise((resolve, reject) =>
      socket.on("error", reject).write(request, (error) => (error ? reject(error) : resolve())),
    );
    expect(String(await once(socket.resume(), "data"))).toMatch(/^HTTP\/1.1 422/);
  });

  test("an upload is mapped, and a wrong file is refused", async () => {
    const url = await serve("examples/recipes/upload-server.mjs");
    const { rows, rejected } = await (
      await fetch(url, { method: "POST", body: `${example("shop/supplier.csv")}1,,x,,DE,1,1 pcs\n` })
    ).json();
    expect([rows.length, rows[0].price, rejected]).toMatchObject([6, 19.99, [{ line: 8, code: "required" }]]);
    const refused = await fetch(url, { method: "POST", body: "a,b\n1,2\n" });
    expect([refused.status, (await refused.json()).code]).toEqual([422, "unknown-column"]);
  });

  test("the workflow passes until a lookup table changes", async () => {
    const repository = folderWith({
      "package.json": "{}",
      "csvmap.yaml": "mappers: [{ mapping: shop.yaml, output: src/shop.mjs }]",
      "shop.yaml": example("shop/shop.yaml"),
      "countries.csv": example("shop/countries.csv"),
    });
    mkdirSync(repository.at("node_modules/.bin"), { recursive: true });
    symlinkSync(CSVMAP, repository.at("node_modules/.bin/csvmap"));
    const commands = parse(example("recipes/keep-fresh.yml")).jobs.fresh.steps.flatMap(({ run }) =>
      run?.includes("csvmap") ? run : [],
    );
    await repository.csvmap("build");
    expect(await repository.shell(commands.join(" && "))).toMatchObject({ status: 0 });
    repository.write("countries.csv", `${example("shop/countries.csv")}IT,Italy\n`);
    expect(await repository.shell(commands.join(" && "))).toMatchObject({ status: 1, err: expect.stringContaining("stale") });
  });
});
