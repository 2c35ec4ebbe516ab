import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import iconv from "iconv-lite";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { compile } from "../../compiler/index.js";
import { copy, folderWith, mappingText, ROOT } from "../support/project.js";

const executablePath = [process.env.CHROMIUM, "/usr/bin/chromium", "/usr/bin/chromium-browser"].find(
  (path) => path && existsSync(path),
);
if (!executablePath && process.env.CSVMAP_ALL_TESTS) throw new Error("Chromium is missing");
if (!executablePath)
  process.stderr.write("No Chromium found, so the browser tests are skipped. Install it, or set CHROMIUM to its path.\n");

describe.skipIf(!executablePath)("in Chromium", () => {
  const shop = join(ROOT, "examples/shop/shop.yaml");
  const supplier = readFileSync(join(ROOT, "examples/shop/supplier.csv"), "utf8");
  const MARKUP = "<img src=x onerror=alert(1)></script>";
  const folder = folderWith({
    "prices.csv": `${supplier}104,x-1,${MARKUP},,DE,1,1 pcs\n105,x-2,${MARKUP},,XX,1,1 pcs\n`,
    "sizes.yaml": "expand: { col: sizes, separator: / }\ndistinct: [sku, sizes]\ncolumns: { sku: [sku, required], size: sizes }",
    "copy.yaml": mappingText({ description: MARKUP, columnMapping: [copy()] }),
  });
  let browser;

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
    await compile(shop, { output: folder.at("shop.html") });
    await compile(join(ROOT, "examples/bank/bank.yaml"), { output: folder.at("bank.html") });
    await compile(folder.at("sizes.yaml"), { output: folder.at("sizes.html") });
    await compile(folder.at("copy.yaml"), { output: folder.at("copy.html") });
  });
  afterAll(() => browser.close());

  async function open(name, options = {}) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, offline: true, ...options });
    const trouble = [];
    // Listening takes a moment to come into force, and a key press would beat it.
    page.on("filechooser", () => {});
    page.on("pageerror", (error) => trouble.push(error.message));
    page.on("console", (message) => message.type() === "error" && trouble.push(message.text()));
    page.on("request", (request) => /^(file|blob):/.test(request.url()) || trouble.push(request.url()));
    await page.goto(pathToFileURL(folder.at(name)).href);
    return {
      page,
      trouble,
      // These two give the verdict that follows.
      async give(content) {
        await page.setInputFiles("#file", { name: "export.csv", mimeType: "text/csv", buffer: Buffer.from(content) });
        return verdict(page);
      },
      async press(label) {
        await page.getByRole("button", { name: label }).first().click();
        return verdict(page);
      },
      result: async () => String(await saved(page, () => page.getByText("Save the result").click())),
      shoot: (title) => page.screenshot({ path: join(ROOT, `test/screenshots/${title}.png`), fullPage: true }),
    };
  }

  test("it asks for parameters, and for a table that must be given", async () => {
    const params = {
      vat: { type: "number", default: 19, description: `VAT ${MARKUP}` },
      day: { type: "date" },
      unit: { in: ["kg", "g"] },
    };
    const columns = { z: '= join("|", net * vat, day, unit, stock[sku].qty)' };
    folder.write("asks.yaml", mappingText({ version: 2, params, tables: { stock: { key: "sku" } }, columns }));
    await compile(folder.at("asks.yaml"), { output: folder.at("asks.html") });
    const { page, trouble, result, shoot } = await open("asks.html");
    const csv = (text) => ({ name: "some.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
    await page.setInputFiles("#file", csv("sku,net\nA,2\n"));
    expect(await page.locator("#verdict").textContent()).toBe("Fill in the settings above");
    await page.getByLabel("VAT").fill("7.5");
    await page.getByLabel("day").fill("2026-03-01");
    await page.getByLabel("unit").selectOption("g");
    await page.getByLabel("The table stock").setInputFiles(csv("sku,count\nA,5\n"));
    await verdict(page);
    expect(await page.locator("#outcome").textContent()).toMatch(/stock.*qty/);
    await page.getByLabel("The table stock").setInputFiles(csv("sku,qty\nA,5\n"));
    expect([await result(), trouble]).toEqual(["z\n15|2026-03-01|g|5\n", []]);
    await shoot("settings");
  });

  test("it sorts, groups and lays out, and offers each output", async () => {
    const mapping = {
      version: 2,
      sort: ["k"],
      columns: { k: "k", x: ["x", "number"] },
      layout: { row: "{k}={x};" },
      outputs: { totals: { groupBy: ["k"], columns: { k: "k", total: "= sum(x)" } }, none: { filter: "x > 9" } },
    };
    folder.write("stages.yaml", mappingText(mapping));
    await compile(folder.at("stages.yaml"), { output: folder.at("stages.html") });
    const { page, trouble, give, result } = await open("stages.html");
    expect(await give("k,x\nb,1\na,2\nb,3\n")).toBe("All done");
    expect(await result()).toBe("a=2;b=1;b=3;");
    expect(String(await saved(page, () => page.getByText("Save totals").click()))).toBe("k,total\na,2\nb,4\n");
    expect([await lines(page, "The result"), trouble]).toEqual([["3\ta\t2", "2\tb\t1", "4\tb\t3"], []]);
  });

  async function verdict(page) {
    await page.locator("#details").waitFor();
    return page.locator("#verdict").textContent();
  }

  const lines = (page, title) => page.getByRole("region", { name: title }).locator("tbody tr").allInnerTexts();

  async function saved(page, action) {
    const [download] = await Promise.all([page.waitForEvent("download"), action()]);
    return readFileSync(await download.path());
  }

  test("the page maps a file by keyboard alone, shows cells as text, and saves each output", async () => {
    const { page, trouble, shoot } = await open("shop.html");
    await shoot("empty");
    await page.keyboard.press("Tab");
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), page.keyboard.press("Enter")]);
    await chooser.setFiles(folder.at("prices.csv"));
    expect(await verdict(page)).toBe("Done, but 1 row is left out");
    expect([await page.getByRole("cell", { name: MARKUP }).count(), await page.locator("img").count()]).toEqual([3, 0]);

    await folder.csvmap("run", shop, "prices.csv", "-o", "main.csv", "-o", "stock=stock.csv", "--rejects", "bad.csv");
    const reason = '"Line 9, column ""Origin"": ""XX"" is not one of the known values."';
    const rejects = `\ufeff${folder.read("bad.csv").replace(/"prices.csv.*\."/, reason)}`;
    for (const expected of [folder.read("main.csv"), folder.read("stock.csv"), rejects]) {
      await page.keyboard.press("Tab");
      expect(String(await saved(page, () => page.keyboard.press("Enter")))).toBe(expected);
    }
    expect(trouble).toEqual([]);
  });

  const bank = readFileSync(join(ROOT, "examples/bank/export.csv"), "utf8");
  const messy = bank.replace("03.11.2026", "31.11.2026").replace("-63,49 €", "63.49-x");
  const wrong = bank.replace("Betrag", "Betrag (EUR)").replace("Empfänger", "Name");

  describe.each([
    ["desktop", { width: 1280, height: 900 }, "light"],
    ["phone", { width: 375, height: 740 }, "dark"],
  ])("on a %s", (device, viewport, colorScheme) => {
    test.each([
      ["clean", bank, "All done"],
      ["messy", messy, "Done, but 2 rows are left out"],
      ["wrong", wrong, "This file cannot be used as it is"],
      ["useless", bank.replaceAll(".11.", ".13."), "Nothing usable came out"],
    ])("a %s file's outcome is plain, fits, and passes axe-core", async (kind, content, expected) => {
      const { page, give, shoot } = await open("bank.html", { viewport, colorScheme });
      expect(await give(content)).toBe(expected);
      await shoot(`${kind}-${device}`);
      expect(await page.getByText("Save the result").count()).toBe(/done/i.test(expected) ? 1 : 0);
      expect(await page.locator("main").innerText()).not.toMatch(/--[a-z]|\.yaml|input\.|yyyy/);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(viewport.width);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run());
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    });
  });

  test("filtered rows are explained, and corrected rows join the result in their places", async () => {
    const { page, give, press, result } = await open("bank.html");
    await give(bank);
    const whole = await result();
    expect(await page.locator("#facts").innerText()).toContain('Only rows where Status is not "Vorgemerkt" are kept.');
    await give(messy);
    expect(await page.locator("#rejects").innerText()).toContain("Write it like 31.12.2026.");
    await page.getByRole("textbox", { name: "Buchungstag" }).fill("3.11.2026");
    expect(await press("Use my corrections")).toBe("Done, but 1 row is left out");
    await page.getByRole("textbox", { name: "Betrag" }).fill("-63,49");
    expect([await press("Use my corrections"), await result()]).toEqual(["All done", whole]);
    expect(await press("Undo my changes")).toBe("Done, but 2 rows are left out");
  });

  test("a row with a cell too many is taken only when that cell is empty", async () => {
    const { page, give, press, result } = await open("copy.html");
    await give("a,b\n1,2\n3,Roe, Ann\n");
    await page.getByText("Change other cells").click();
    await page.getByRole("textbox", { name: "b", exact: true }).fill("Roe, Ann");
    expect(await press("Use my corrections")).toMatch(/left out/);
    await page.getByRole("textbox", { name: "Extra cell" }).fill("");
    expect([await press("Use my corrections"), await result()]).toEqual(["All done", 'a,b\n1,2\n3,"Roe, Ann"\n']);
  });

  test("a row that stops a sum can be corrected, and what is typed is not lost", async () => {
    folder.write("sum.yaml", "groupColumn: { col: id, write: first }\ncolumns: { sum: { aggregate: { of: sum, col: qty } } }");
    await compile(folder.at("sum.yaml"), { output: folder.at("sum.html") });
    const { page, give, press, result } = await open("sum.html");
    expect(await give("id,qty\nA,1\nA,2,\nA,x\nB,1\n")).toMatch(/cannot be used/);
    await page.getByRole("textbox", { name: "Extra cell" }).fill(" ");
    expect(await press("Use my corrections")).toBe("Done, but 3 rows are left out");
    await page.getByRole("textbox", { name: "qty" }).fill("4");
    expect(await page.getByText("Save the result").count()).toBe(0);
    await page.getByLabel("Excel").check();
    expect([await verdict(page), await result()]).toEqual(["All done", "\ufeffsum\r\n7\r\n1\r\n"]);
  });

  test("missing columns are picked from the file's own", async () => {
    const { page, give, press, result } = await open("bank.html");
    await give(bank);
    const whole = await result();
    await give(wrong);
    const chosen = page.getByRole("combobox", { name: /^Betrag/ }).locator("option:checked");
    expect(await chosen.textContent()).toBe("Betrag (EUR) (-184,00 · 2.380,95 · -63,49 €)");
    await page.getByRole("combobox", { name: /^Empfänger/ }).selectOption("2");
    expect([await press("Use these columns"), await result()]).toEqual(["All done", whole]);
  });

  test("an encoding, a header line and a way to read are chosen from what they give", async () => {
    const { page, give, press, result, shoot } = await open("copy.html");
    expect(await give(iconv.encode("from,Prague\nname,sum\nDvořák,5.00\nKvětiny,2.00\nTotal,7.00\n", "cp1250"))).toMatch(
      /please check/,
    );
    await shoot("encodings");
    await press(/Dvořák.*Central European/);
    await page.getByText("Wrong letters").click();
    await press(/name,sum/);
    expect([await press("Leave it out"), await result()]).toEqual(["All done", "name,sum\nDvořák,5.00\nKvětiny,2.00\n"]);
  });

  test("rows that stand side by side belong together", async () => {
    const { page, give } = await open("sizes.html");
    await give("sku,sizes\nA,S/M\n,S/L\nA,M\nB,L\n");
    expect(await lines(page, "Your file")).toEqual(["2\tA\tS/M", "2\tThe same row", "3\t\tS/L", "4\tA\tM", "5\tB\tL"]);
    const after = ["2\tA\tS", "2\tA\tM", "3\tLeft out: it needs correcting", "4\tLeft out on purpose", "5\tB\tL"];
    expect(await lines(page, "The result")).toEqual(after);
  });

  test("a dropped workbook is refused in everyday words", async () => {
    const { page } = await open("shop.html");
    await page.evaluate(() => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(["PK\x03\x04"], "list.xlsx"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    });
    await verdict(page);
    expect(await page.locator("#facts").innerText()).toContain("save it as CSV");
  });

  test("200 MB are mapped in a worker, while the page shows progress", async () => {
    const big = `a,b\n${`${"some text ".repeat(9)},"and, so"\n`.repeat(2_000_000)}`;
    folder.write("big.csv", big);
    const { page, trouble, shoot } = await open("copy.html");
    expect(await page.title()).toBe(MARKUP);
    await page.setInputFiles("#file", folder.at("big.csv"));
    await page.waitForFunction(() => document.getElementById("bar").value > 0 && !document.getElementById("running").hidden);
    await shoot("running");
    await page.getByText("2,000,000 rows are ready").waitFor({ timeout: 100_000 });
    const digest = (bytes) => createHash("sha1").update(bytes).digest("hex");
    expect(digest(await saved(page, () => page.getByText("Save the result").click()))).toBe(digest(big));
    expect(trouble).toEqual([]);
  });

  test("the web target runs under a policy that forbids eval and WebAssembly", async () => {
    await compile(shop, { output: folder.at("mapper.mjs"), target: "web" });
    const files = {
      "/": ["text/html", '<script type="module" src="/app.js"></script>'],
      "/mapper.js": ["text/javascript", folder.read("mapper.mjs")],
      "/app.js": [
        "text/javascript",
        `import { mapStream } from "/mapper.js";
        const wasm = await WebAssembly.compile(Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0)).then(() => "allowed", () => "forbidden");
        window.result = [wasm, await new Response(mapStream(new Blob([${JSON.stringify(supplier)}]))).text()];`,
      ],
    };
    const server = createServer(({ url }, response) => {
      const [type, body] = files[url] ?? ["text/plain", ""];
      response
        .writeHead(200, { "content-type": `${type}; charset=utf-8`, "content-security-policy": "default-src 'self'" })
        .end(body);
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    const result = await page.evaluate(async () => {
      while (!window.result) await new Promise((resolve) => setTimeout(resolve, 20));
      return window.result;
    });
    server.closeAllConnections();
    server.close();
    expect(result).toEqual(["forbidden", (await folder.csvmap("run", shop, join(ROOT, "examples/shop/supplier.csv"))).out]);
  });
});
