import { cpSync, existsSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { folderWith, ROOT, until } from "../support/project.js";

const MODULES = join(ROOT, "examples/recipes/node_modules");
const executablePath = [process.env.CHROMIUM, "/usr/bin/chromium", "/usr/bin/chromium-browser"].find(
  (path) => path && existsSync(path),
);
const canRun = executablePath && existsSync(join(MODULES, "better-sqlite3"));
if (!canRun && process.env.CSVMAP_ALL_TESTS) throw new Error("Chromium or better-sqlite3 is missing");
if (!canRun) process.stderr.write("The importer recipe is skipped, as it needs Chromium and better-sqlite3.\n");

describe.skipIf(!canRun)("the importer recipe", () => {
  const folder = folderWith({ "list.csv": "Price list\n\nArticle;Cost;States\nA1;10;A\nA1;lots;X\nsubtotal;;\nC3;0;D\n" });
  let server;
  let url;

  function stored() {
    const database = new (createRequire(`${MODULES}/`)("better-sqlite3"))(folder.at("app.db"));
    onTestFinished(() => database.close());
    return database.prepare("select sku, gross, state from products order by sku").raw().all();
  }

  beforeAll(async () => {
    cpSync(join(ROOT, "examples"), folder.at("examples"), { recursive: true, filter: (path) => path !== MODULES });
    symlinkSync(join(ROOT, "dist"), folder.at("dist"));
    symlinkSync(MODULES, folder.at("examples/recipes/node_modules"));
    expect(await folder.shell("cd examples/recipes && npm run mappers")).toMatchObject({ status: 0 });
    server = folder.start(["examples/recipes/importer/server.mjs", "app.db", "0"]);
    await until(() => server.soFar().out.endsWith("\n"));
    url = server.soFar().out.trim();
  });
  afterAll(() => server.child.kill());

  test("the server checks the file itself", async () => {
    const body = new FormData();
    body.set("file", new Blob(["sku,price,state\nA,1,A\nB,0,A\n"]));
    body.set("choices", JSON.stringify({ disableAsserts: true }));
    const response = await fetch(`${url}/import`, { method: "POST", body });
    expect([response.status, await response.json()]).toEqual([422, { message: "Line 3: Give a price above zero." }]);
    expect(stored()).toEqual([]);
  });

  test("a user matches the columns, corrects every problem and imports", async () => {
    const browser = await chromium.launch({ executablePath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const says = (text) => page.getByRole("status").getByText(text).waitFor();
    async function correct(label, text) {
      await page.getByLabel(label).fill(text);
      await page.keyboard.press("Enter");
      await page.getByLabel(label).waitFor({ state: "detached" });
    }
    await page.goto(url, { waitUntil: "networkidle" });
    await page.getByLabel("File").setInputFiles(folder.at("list.csv"));
    await says("Choose a column for sku.");
    await page.getByRole("combobox").first().selectOption("Article");
    await says("Good rows: 1. Rows to correct: 3.");
    expect(await page.getByLabel("Line 5,").count()).toBe(3);
    await correct("Line 5, Article", "B2");
    await correct("Line 5, Cost", "20");
    await correct("Line 5, States", "D");
    await correct("Line 7, Cost: Give a price above zero.", "1");
    await page.getByRole("button", { name: "Leave line 6 out" }).first().click();
    await page.getByRole("button", { name: "Import", exact: true }).click();
    await says("Imported: 3.");
    expect(stored()).toEqual([
      ["A1", 11.9, "active"],
      ["B2", 23.8, "draft"],
      ["C3", 1.19, "draft"],
    ]);
  });
});
