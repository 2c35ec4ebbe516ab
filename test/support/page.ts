import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { compile } from "../../compiler/index.js";
import { mappingText, ROOT } from "./project.js";

export const executablePath = [process.env.CHROMIUM, "/usr/bin/chromium", "/usr/bin/chromium-browser"].find(
  (path) => path && existsSync(path),
);
if (!executablePath && process.env.CSVMAP_ALL_TESTS) throw new Error("Chromium is missing");
if (!executablePath)
  process.stderr.write("No Chromium found, so the browser tests are skipped. Install it, or set CHROMIUM to its path.\n");

export const lacksChromium = !executablePath;
export const DESKTOP = { viewport: { width: 1280, height: 900 } };
export const PHONE = { viewport: { width: 375, height: 740 }, colorScheme: "dark" };

export const upload = (content, name = "export.csv") => ({ name, mimeType: "text/csv", buffer: Buffer.from(content) });

/** A compiled page, as its user meets it. What starts a run gives the verdict that follows. */
function userOf(page) {
  async function verdict() {
    const heading = page.locator("#verdict", { hasNotText: "Working" });
    return heading.textContent({ timeout: 100_000 });
  }
  async function saved(action) {
    const [download] = await Promise.all([page.waitForEvent("download"), action()]);
    return readFileSync(await download.path());
  }
  return {
    page,
    verdict,
    saved,
    async choose(file) {
      await page.setInputFiles("#file", file);
      return verdict();
    },
    async give(content, name) {
      await page.setInputFiles("#file", upload(content, name));
      return verdict();
    },
    async press(label) {
      await page.getByRole("button", { name: label }).first().click();
      return verdict();
    },
    box: (name) => page.getByRole("textbox", { name }),
    list: (name) => page.getByRole("combobox", { name }),
    text: () => page.locator("main").innerText(),
    lines: (title) =>
      page
        .getByRole("region", { name: `${title}, first rows` })
        .locator("tbody tr")
        .allInnerTexts(),
    result: async (label = "Save the result") => String(await saved(() => page.getByRole("link", { name: label }).click())),
    /** Takes a screenshot, and checks that the page speaks plainly, fits its window and passes axe-core. */
    async review(title) {
      await page.screenshot({ path: join(ROOT, `test/screenshots/${title}.png`), fullPage: true });
      expect(await page.locator("main").innerText()).not.toMatch(/--[a-z]|\.yaml|input\.|yyyy|undefined/);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(page.viewportSize().width);
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => window.axe.run());
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
    },
  };
}

/** Runs Chromium for a suite. A test fails if one of its pages has an error, or makes a request. */
export function pagesIn(folder) {
  const built = new Map();
  const trouble = [];
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath });
  });
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(trouble.splice(0)).toEqual([]);
  });
  afterAll(() => browser.close());

  async function build(mapping) {
    const name = `page-${built.size}`;
    if (typeof mapping !== "string") folder.write(`${name}.yaml`, mappingText(mapping));
    await compile(typeof mapping === "string" ? mapping : folder.at(`${name}.yaml`), { output: folder.at(`${name}.html`) });
    return pathToFileURL(folder.at(`${name}.html`)).href;
  }

  return {
    blank: () => browser.newPage(),
    /** Takes a mapping, or the path of one. */
    async open(mapping, device = DESKTOP) {
      if (!built.has(mapping)) built.set(mapping, await build(mapping));
      const page = await browser.newPage({ offline: true, ...device });
      page.setDefaultTimeout(15_000);
      // Listening takes a moment to come into force, and a key press would beat it.
      page.on("filechooser", () => {});
      page.on("pageerror", (error) => trouble.push(error.message));
      page.on("console", (message) => message.type() === "error" && trouble.push(message.text()));
      page.on("request", (request) => /^(file|blob):/.test(request.url()) || trouble.push(request.url()));
      await page.goto(built.get(mapping));
      return userOf(page);
    },
  };
}
