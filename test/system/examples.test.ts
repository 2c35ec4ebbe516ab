import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { createServer } from "node:net";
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

  test.skipIf(!hasSqlite)("a workbook's sheet is mapped as records", async () => {
    const header = ["Product", "Article", "Name", "Colour", "Origin", "Net price"];
    const { default: writeWorkbook } = await import(join(MODULES, "write-excel-file/node/index.js"));
    await writeWorkbook([header, [1, "007", "Café Mug", null, "DE", 0.1 + 0.2], [], [2, "b", "Pan", "red", "FR", 10]]).toFile(
      folder.at("list.xlsx"),
    );
    expect(await folder.node("examples/recipes/read-workbook.mjs", "list.xlsx")).toMatchObject({
      status: 0,
      out: "handle,variant,sku,title,colour,country,price\ncafe-mug,1,007,Café Mug,natural,Germany,0.36\npan,1,B,Pan,red,France,11.90\n",
    });
    expect((await folder.node("examples/recipes/mappers/shop.mjs", "list.xlsx")).err).toContain("read-workbook.mjs");
  });

  test.skipIf(!hasRedis)("a queue's result equals a single run's, though a worker is killed", async () => {
    const port = await freePort();
    const redis = start("redis-server", ["--bind", "127.0.0.1", "--port", port, "--save", ""], { cwd: folder.path });
    onTestFinished(() => redis.child.kill());
    await until(() => redis.soFar().out.includes("Ready to accept"));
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
