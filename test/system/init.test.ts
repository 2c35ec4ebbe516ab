import { existsSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { csvmapIn } from "../support/in-process.js";
import { folderWith } from "../support/project.js";

const SAMPLE = 'Price list\n\nUnit Price;article_no;Ship-Date;Day;"a: #b\nc";null;x;x\n1.234,50;007;31.12.2024;1/2/2024;1;n;1;2\n';

async function drafted(files, ...flags) {
  const folder = folderWith(files);
  const init = await csvmapIn(folder, "init", "s.csv", "-o", "maps/m.yaml", ...flags);
  expect(init.status, init.err).toBe(0);
  const run = async (...more) => (await folder.csvmap("run", "maps/m.yaml", "s.csv", ...more)).out;
  return { ...folder, csvmap: (...args) => csvmapIn(folder, ...args), draft: folder.read("maps/m.yaml"), run };
}

test("a draft is in the short form, passes check and changes no value", async () => {
  const { draft, run, csvmap, at } = await drafted({ "s.csv": SAMPLE });
  expect(existsSync(join(at("maps"), /\$schema=(.*)/.exec(draft)[1]))).toBe(true);
  expect(draft).toMatch(/^columns:.*decimal: ",".*d\.M\.yyyy/ms);
  expect(await csvmap("check", "maps/m.yaml", "--strict")).toMatchObject({ status: 0, err: "maps/m.yaml: ok\n" });
  expect(await run()).toBe('Unit Price,article_no,Ship-Date,Day,"a: #b\nc",null,x,x\n"1.234,50",007,31.12.2024,1/2/2024,1,n,1,2\n');
});

test("a target's columns are paired, and the rest are marked for check to warn of", async () => {
  const { draft, run, csvmap } = await drafted(
    { "s.csv": SAMPLE, "t.csv": "ArticleNo,Vendor,Price,shipDate\n" },
    "--like",
    "t.csv",
  );
  expect(draft).toMatch(/Price: Unit Price .*TODO/);
  expect(await run()).toBe('ArticleNo,Vendor,Price,shipDate\n007,,"1.234,50",31.12.2024\n');
  expect((await csvmap("check", "maps/m.yaml")).err.match(/todo-left/g)).toHaveLength(2);
});

test("a type's fields get the conversions that prove it", async () => {
  const row = "export interface Row { unitPrice: number; articleNo: string; shipDate: Date; sold?: boolean }";
  const { run, csvmap } = await drafted(
    { "s.csv": "Unit Price;article_no;Ship-Date;Sold\n1.234,50;007;31.12.2024;ja\n2,00;8;1.1.2025;nein\n", "row.ts": row },
    "--like",
    "row.ts#Row",
  );
  expect((await csvmap("check", "maps/m.yaml", "--expect", "row.ts#Row")).status).toBe(0);
  expect((await run()).split("\n")[1]).toBe("1234.50,007,2024-12-31,true");
});

test.each([
  ["a preamble", "Account:,Everyday\nBalance:,5.00\n\nDate,Text,Sum\n2025-03-04,Tea,-2.10\n", [], "2025-03-04,Tea,-2.10\n"],
  ["no header", "2025-03-04,Tea,-2.10\n2025-03-05,Bus,-3.00\n", [], "2025-03-04,Tea,-2.10\n2025-03-05,Bus,-3.00\n"],
  ["flags", "a:b\n1:2\nEnd\n", ["--delimiter", ":", "--skip-footer", "1"], "1,2\n"],
  ["Cyrillic", iconv.encode("Товар;Город\nЗелёный чай в пакетиках;Москва\n", "cp1251"), [], "Зелёный чай в пакетиках,Москва\n"],
])("a draft for a file with %s reads all of it", async (_name, sample, flags, rows) => {
  const { draft, run } = await drafted({ "s.csv": sample }, ...flags);
  expect([await run("--no-out-header"), draft.includes("Tea")]).toEqual([rows, false]);
});

test("times keep their digits, and an offset is not dropped unsaid", async () => {
  const sample = "Amount %,Amount,at,due\n5,200,2026-01-02 10:11:12.123456,2026-01-02T23:11:12+09:00\n5,1,2026-01-02,2026-01-02\n";
  const { draft, run } = await drafted(
    { "s.csv": sample, "t.ts": "export interface Row { amount: number; at: Date; due: Date }" },
    "--like",
    "t.ts#Row",
  );
  expect(await run()).toContain("200,2026-01-02T10:11:12.123456,");
  expect(draft.match(/^ *\w+(?=:.*TODO)/gm)).toEqual(["  due"]);
});

test("nothing is written for a sample that cannot be read, or over a file", async () => {
  const folder = folderWith({ "s.csv": `a,b\n${"1,2\n".repeat(5000)}1,2,3\n`, "t.csv": "a,b\n", "old.yaml": "mine" });
  expect(await folder.csvmap("init", "s.csv", "-o", "m.yaml")).toMatchObject({ status: 1, err: expect.stringContaining(":5002:") });
  expect((await folder.csvmap("init", "t.csv", "-o", "old.yaml")).status).toBe(1);
  expect([existsSync(folder.at("m.yaml")), folder.read("old.yaml")]).toEqual([false, "mine"]);
  expect((await folder.csvmap("init", "t.csv", "-o", "old.yaml", "--force")).status).toBe(0);
});
