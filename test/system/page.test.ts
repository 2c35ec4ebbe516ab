import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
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
    "copy.yaml": mappingText({ description: MARKUP, columnMapping: [copy()] }),
  });
  let browser;

  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
    await compile(shop, { output: folder.at("shop.html") });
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
      shoot: (title) => page.screenshot({ path: join(ROOT, `test/screenshots/${title}.png`), fullPage: true }),
    };
  }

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
    await page.getByText("8 rows read: 7 written, 1 rejected.").waitFor();
    await shoot("mapped");
    expect([await page.getByRole("cell", { name: MARKUP }).count(), await page.locator("img").count()]).toEqual([4, 0]);
    expect(await page.locator("#rejects").textContent()).toContain('"XX" is not in the lookup table');

    await folder.csvmap("run", shop, "prices.csv", "-o", "main.csv", "-o", "stock=stock.csv", "--rejects", "bad.csv");
    for (const expected of [
      folder.read("main.csv"),
      folder.read("stock.csv"),
      `\ufeff${folder.read("bad.csv").replace("prices.csv:", "line ")}`,
    ]) {
      expect(String(await saved(page, () => page.keyboard.press("Enter")))).toBe(expected);
      await page.keyboard.press("Tab");
    }
    expect(trouble).toEqual([]);
  });

  test("a dropped file of the wrong kind shows why, beside its first rows", async () => {
    const { page, shoot } = await open("shop.html", { viewport: { width: 420, height: 800 }, colorScheme: "dark" });
    await page.evaluate(() => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(["Product;Artikel\n1;2\n"], "other.csv"));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
    });
    await page.getByRole("alert").getByText("no such column").waitFor();
    await shoot("failed");
    expect(await page.locator("#input-table th").allTextContents()).toEqual(["Product", "Artikel"]);
  });

  test("200 MB are mapped in a worker, while the page shows progress", async () => {
    const big = `a,b\n${`${"some text ".repeat(9)},"and, so"\n`.repeat(2_000_000)}`;
    folder.write("big.csv", big);
    const { page, trouble, shoot } = await open("copy.html");
    expect(await page.title()).toBe(MARKUP);
    await page.setInputFiles("#file", folder.at("big.csv"));
    await page.waitForFunction(() => document.getElementById("bar").value > 0 && !document.getElementById("running").hidden);
    await shoot("running");
    await page.getByText("2,000,000 written").waitFor({ timeout: 100_000 });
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
