import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import * as bank from "../../generated/bank.js";
import * as shop from "../../generated/shop.js";
import { CSVMAP, collect, folderWith, ROOT, until } from "../support/project.js";

const example = (name) => readFileSync(join(ROOT, "examples", name), "utf8");
const MODULES = join(ROOT, "examples/recipes/node_modules");
const hasSqlite = existsSync(join(MODULES, "better-sqlite3"));
if (!hasSqlite && process.env.CSVMAP_ALL_TESTS) throw new Error("better-sqlite3 is missing");
if (!hasSqlite)
  process.stderr.write("The SQLite recipes are skipped. `npm ci --prefix examples/recipes` installs what they need.\n");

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
