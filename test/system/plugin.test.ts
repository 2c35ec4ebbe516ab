import { existsSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { describe, expect, onTestFinished, test } from "vitest";
import { executablePath, lacksChromium } from "../support/page.js";
import { folderWith, ROOT } from "../support/project.js";
import { typeErrors } from "../support/typescript.js";

const MAPPING = "version: 2\ncolumns:\n  z: [a, upper]\n";
const MISTAKEN = "version: 2\ncolumns:\n  z: [a, uper]\n  y: [a, lowr]\n";
const APP =
  'import * as mapper from "./shop.csvmap.yaml";\nconsole.log(mapper.mapText("a\\nx\\n") + Object.keys(mapper).includes("mapFile"));';
const [ON_WEB, ON_NODE] = ["z\nX\nfalse\n", "z\nX\ntrue\n"];
const VITE = "node_modules/vite/bin/vite.js";
const VITE_CONFIG = 'import csvmap from "csvmap/vite";\nexport default { plugins: [csvmap()] };';

/** A project that has csvmap and the bundlers installed. */
function project(files = {}) {
  const folder = folderWith({ "package.json": '{"type":"module"}', "shop.csvmap.yaml": MAPPING, "app.js": APP, ...files });
  mkdirSync(folder.at("node_modules"));
  symlinkSync(ROOT, folder.at("node_modules/csvmap"));
  for (const name of ["vite", "vitest", "rollup", "webpack", "esbuild"])
    symlinkSync(join(ROOT, "node_modules", name), folder.at(`node_modules/${name}`));
  return folder;
}

async function succeed(folder, ...args) {
  const { status, out, err } = await folder.node(...args);
  expect(status, out + err).toBe(0);
  return out;
}

/** Each makes out/app.cjs, for Node if `forNode` says so, and throws what the bundler has to say. */
const BUILDS = {
  vite: `bundler.build({ plugins: [csvmap()], logLevel: "warn", build: { outDir: "out", ssr: forNode,
    rollupOptions: { input: "app.js", output: { format: "cjs", entryFileNames: "app.cjs" } } } })`,
  rollup: `bundler.rollup({ input: "app.js", plugins: [csvmap(forNode ? { target: "node" } : undefined)] })
    .then((made) => made.write({ file: "out/app.cjs", format: "cjs" }))`,
  webpack: `bundler.webpack({ entry: "./app.js", mode: "none", target: forNode ? "node" : "web", plugins: [csvmap()],
    output: { path: process.cwd() + "/out", filename: "app.cjs" } }, (error, stats) => {
      if (error || stats.hasErrors() || stats.hasWarnings()) throw error ?? stats.toString("errors-warnings");
    })`,
  esbuild: `bundler.build({ entryPoints: ["app.js"], bundle: true, outfile: "out/app.cjs", plugins: [csvmap()],
    ...(forNode && { platform: "node" }) })`,
};

describe.each(Object.entries(BUILDS))("%s", (name, build) => {
  const imported = name === "webpack" ? "bundler" : "* as bundler";
  const scripts = {
    "build.mjs": `import ${imported} from "${name}"; import csvmap from "csvmap/${name}"; const forNode = false; ${build}`,
    "build.cjs": `const bundler = require("${name}"), csvmap = require("csvmap/${name}"), forNode = true; ${build}`,
  };

  test("builds for the web from ESM and for Node from CommonJS, and writes the types once", async () => {
    const folder = project(scripts);
    const writtenAt = () => statSync(folder.at("shop.csvmap.yaml.d.ts")).mtimeMs;
    await succeed(folder, "build.mjs");
    expect(await succeed(folder, "out/app.cjs")).toBe(ON_WEB);
    const first = writtenAt();
    await succeed(folder, "build.cjs");
    expect(await succeed(folder, "out/app.cjs", "--help")).toBe(ON_NODE);
    expect(writtenAt()).toBe(first);
  });

  test("shows every mistake at its place", async () => {
    const { status, err } = await project({ ...scripts, "shop.csvmap.yaml": MISTAKEN }).node("build.mjs");
    expect(status).toBe(1);
    expect(err).toMatch(/shop\.csvmap\.yaml:3:10: error\[[\s\S]*z: \[a, uper\][\s\S]*shop\.csvmap\.yaml:4:10: error\[/);
  });
});

describe("in any bundler", () => {
  const require = createRequire(join(ROOT, "package.json"));
  const bundle = (folder, options = {}, more = {}) =>
    require("esbuild").build({
      absWorkingDir: folder.path,
      entryPoints: ["app.js"],
      outfile: "out.cjs",
      bundle: true,
      logLevel: "silent",
      plugins: [require("csvmap/esbuild")(options)],
      ...more,
    });
  const declarationsIn = (folder) => readdirSync(folder.path).filter((name) => name.startsWith("shop") && name.endsWith(".ts"));

  test("what is not imported shakes out, for Node too", async () => {
    const folder = project({ "app.js": 'import { columns } from "./shop.csvmap.yaml"; console.log(JSON.stringify(columns));' });
    await bundle(folder, {}, { platform: "node", minify: true });
    expect(await succeed(folder, "out.cjs")).toContain('["z"]');
    expect(folder.read("out.cjs").length).toBeLessThan(5000);
  });

  test("a function that requires a built-in works in a CommonJS bundle", async () => {
    const folder = project({
      "shop.csvmap.yaml": "columns: { z: [a, function: { module: ./f.cjs, export: f }] }",
      "f.cjs": 'exports.f = (value = "") => require("node:path").basename(value).toUpperCase();',
    });
    await bundle(folder, {}, { platform: "node" });
    expect(await succeed(folder, "out.cjs")).toBe(ON_NODE);
  });

  test("the options reach the compiler", async () => {
    const folder = project();
    const sizeWith = async (options) => (await bundle(folder, options, { write: false })).outputFiles[0].text.length;
    const plain = await sizeWith({ declarations: false });
    expect(declarationsIn(folder)).toEqual([]);
    expect(await sizeWith({ workbooks: true })).toBeGreaterThan(plain);
    expect(await sizeWith({ lean: true, target: "web" })).toBeLessThan(plain);
    expect(folder.read("shop.csvmap.yaml.d.ts")).not.toContain("function mapFile");
    await expect(bundle(folder, { target: "moon" })).rejects.toThrow(/target.*node.*web/);
  });

  test("a warning is the bundler's warning, and under strict its error", async () => {
    const folder = project({ "shop.csvmap.yaml": "version: 2\nlet:\n  unused: a\ncolumns: { z: a }\n" });
    const atItsPlace = [{ location: { file: expect.stringMatching(/shop\.csvmap\.yaml$/), line: 3, column: 2 } }];
    expect((await bundle(folder)).warnings).toMatchObject(atItsPlace);
    await expect(bundle(folder, { strict: true })).rejects.toMatchObject({ errors: atItsPlace, warnings: [] });
  });

  test("the rows have the mapping's types, under the name that the tsconfig finds", async () => {
    const folder = project({
      "use.ts": `import { mapRows } from "./shop.csvmap.yaml";
        for await (const row of mapRows("")) {
          row.z satisfies string;
          // @ts-expect-error
          row.other;
        }`,
    });
    const ways = [
      [{ module: "nodenext", allowArbitraryExtensions: true }, "shop.csvmap.d.yaml.ts"],
      [{ module: "esnext", moduleResolution: "bundler" }, "shop.csvmap.yaml.d.ts"],
    ];
    for (const [compilerOptions, name] of ways) {
      folder.write("tsconfig.json", JSON.stringify({ compilerOptions }));
      await bundle(folder);
      expect(declarationsIn(folder)).toEqual([name]);
      expect(typeErrors([folder.at("use.ts")], compilerOptions)).toEqual([]);
    }
  });

  test("a user's own declarations stay, with a warning", async () => {
    const folder = project({ "shop.csvmap.yaml.d.ts": "export {};" });
    expect((await bundle(folder)).warnings).toMatchObject([{ text: expect.stringContaining("csvmap did not write") }]);
    expect(folder.read("shop.csvmap.yaml.d.ts")).toBe("export {};");
  });

  test("the plug-ins' types fit the bundlers' own", () => {
    const fits = `import vite from "csvmap/vite"; import rollup from "csvmap/rollup";
      import webpack from "csvmap/webpack"; import esbuild from "csvmap/esbuild";
      import type { UserConfig } from "vite" with { "resolution-mode": "import" };
      ({ plugins: [vite({ target: "web" })] }) satisfies UserConfig;
      ({ plugins: [rollup()] }) satisfies import("rollup").RollupOptions;
      ({ plugins: [webpack()] }) satisfies import("webpack").Configuration;
      ({ plugins: [esbuild()] }) satisfies import("esbuild").BuildOptions;`;
    const folder = project({ "a.mts": fits, "a.cts": fits });
    expect(typeErrors(["a.mts", "a.cts"].map(folder.at), { skipLibCheck: true, verbatimModuleSyntax: false })).toEqual([]);
  });
});

const LOOKUP = "version: 2\ncolumns:\n  z: [a, lookup: { file: t.csv, keyCol: 0, valueCol: 1 }]\n";
const WITHOUT_COLOUR = { env: { ...process.env, NO_COLOR: "1" } };
const SOON = { timeout: 60_000, interval: 100 };

test("Vitest gets a mapper for Node, also for a DOM, and runs again when a lookup file changes", async () => {
  const folder = project({
    "vite.config.js": `import csvmap from "csvmap/vite";
      const projects = ["node", "./dom.js"].map((environment) => ({ extends: true, test: { name: environment, environment } }));
      export default { plugins: [csvmap()], test: { projects } };`,
    "dom.js": 'export default { name: "dom", viteEnvironment: "client", setup: () => ({ teardown() {} }) };',
    "shop.csvmap.yaml": LOOKUP,
    "t.csv": "x,one\n",
    "shop.test.js": `import { expect, test } from "vitest"; import { mapFile, mapText } from "./shop.csvmap.yaml";
      test("maps", () => expect([mapText("a\\nx\\n"), typeof mapFile]).toEqual(["z\\none\\n", "function"]));`,
  });
  const { child, soFar } = folder.start(["node_modules/vitest/vitest.mjs", "--watch"], WITHOUT_COLOUR);
  onTestFinished(() => child.kill());
  await expect.poll(() => soFar().out, SOON).toContain("for file changes");
  expect(soFar().out, soFar().err).toMatch(/Tests +2 passed/);
  folder.write("t.csv", "x,two\n");
  await expect.poll(() => soFar().out, SOON).toMatch(/Tests +2 failed/);
});

/** Each goes on building out/app.cjs, and says "built" whether that works or not. */
const WATCHES = {
  rollup: `require("rollup").watch({ input: "app.js", plugins: [csvmap()], output: { file: "out/app.cjs", format: "cjs" } })
    .on("event", ({ code }) => code === "END" && console.log("built"))`,
  webpack: `require("webpack")({ entry: "./app.js", mode: "none", watch: true, plugins: [csvmap()],
    output: { path: process.cwd() + "/out", filename: "app.cjs" } }, () => console.log("built"))`,
  esbuild: `require("esbuild").context({ entryPoints: ["app.js"], bundle: true, outfile: "out/app.cjs",
    plugins: [csvmap(), { name: "tell", setup: (build) => build.onEnd(() => console.log("built")) }] }).then((made) => made.watch())`,
};

test.each(Object.entries(WATCHES))("%s watches a lookup file, even one that is missing at first", async (name, watch) => {
  const folder = project({ "shop.csvmap.yaml": LOOKUP, "watch.cjs": `const csvmap = require("csvmap/${name}"); ${watch}` });
  const { child, soFar } = folder.start(["watch.cjs"]);
  onTestFinished(() => child.kill());
  await expect.poll(() => soFar().out, SOON).toContain("built");
  for (const value of ["first-value", "second-value"]) {
    // A watcher may be ready only some time after the build, so the file is saved until that is seen.
    const isSeen = () => {
      folder.write("t.csv", `x,${value}\n`);
      return existsSync(folder.at("out/app.cjs")) && folder.read("out/app.cjs").includes(value);
    };
    await expect.poll(isSeen, { ...SOON, interval: 1000 }).toBe(true);
  }
});

test.skipIf(lacksChromium)(
  "Vite's server reloads the page for each file of a mapping, and after a mistake",
  async () => {
    const outside = folderWith({ "base.yaml": "version: 2\ncolumns: { b: [a, upper] }\n" });
    const mapping = `version: 2
extends: ${outside.at("base.yaml")}
columns:
  t: [a, lookup: { file: t.csv, keyCol: 0, valueCol: 1 }]
  f: [a, function: { module: ./f.ts, export: f }]
`;
    const folder = project({
      "vite.config.js": VITE_CONFIG,
      "index.html": '<output></output><script type="module" src="app.js"></script>',
      "app.js": `import { mapText } from "./shop.csvmap.yaml";
      document.querySelector("output").textContent = mapText("a\\nx\\n").split("\\n")[1];`,
      "shop.csvmap.yaml": mapping,
      "f.ts": 'export const f = (value: string) => value + "!";',
    });
    const { child, soFar } = folder.start([VITE, "--host", "127.0.0.1", "--port", "0"], WITHOUT_COLOUR);
    onTestFinished(() => child.kill());
    const browser = await chromium.launch({ executablePath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    const shows = (selector, text) => page.locator(selector, { hasText: text }).first().waitFor({ timeout: SOON.timeout });
    await expect.poll(() => soFar().out, SOON).toMatch(/http:\S+/);
    await page.goto(/http:\S+/.exec(soFar().out)[0], { timeout: SOON.timeout });

    await shows("vite-error-overlay .message", "shop.csvmap.yaml:4:");
    folder.write("t.csv", "x,one\n");
    await shows("output", "X,one,x!");
    folder.write("t.csv", "x,two\n");
    await shows("output", "X,two,x!");
    folder.write("f.ts", 'export const f = (value: string) => value + "?";');
    await shows("output", "X,two,x?");
    outside.write("base.yaml", "version: 2\ncolumns: { b: [a, lowr] }\n");
    await shows("vite-error-overlay .message", "base.yaml:2:");
    outside.write("base.yaml", "version: 2\ncolumns: { b: [a, lower] }\n");
    await shows("output", "x,two,x?");
    folder.write("shop.csvmap.yaml", `${mapping}  added: a\n`);
    await shows("output", "x,two,x?,x");
    expect(folder.read("shop.csvmap.yaml.d.ts")).toContain("added");
    rmSync(folder.at("t.csv"));
    await shows("vite-error-overlay .message", "t.csv");
  },
  300_000,
);
