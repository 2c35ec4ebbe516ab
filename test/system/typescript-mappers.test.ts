import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { HANDS_OFF } from "../../compiler/emit/banner.js";
import { declarationsOf } from "../../compiler/link/declarations.js";
import { linkRuntime } from "../../compiler/link/link.js";
import { csvmapIn } from "../support/in-process.js";
import { folderWith, ROOT } from "../support/project.js";
import { STRICTEST, typeErrors } from "../support/typescript.js";

const PLAIN = "columns: { z: a }\n";
const DATED = "columns: { z: [a, date: d.M.yyyy] }\n";
const entries = (...lines) => `mappers:\n${lines.map((line) => `  - { ${line} }\n`).join("")}`;
const filesIn = (folder, path) =>
  readdirSync(folder.at(path), { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .sort();

function bundled(folder, contents) {
  const options = { stdin: { contents, resolveDir: folder.path }, bundle: true, minify: true, format: "esm", write: false };
  return buildSync(options).outputFiles[0].text;
}

async function mapped(folder, mapper, text) {
  folder.write("run.mjs", bundled(folder, `import { mapText } from "./${mapper}"; console.log(mapText(${JSON.stringify(text)}));`));
  const { out, err } = await folder.node("run.mjs");
  return err + out.trim();
}

test("the whole runtime is sound as one module", () => {
  const modules = readdirSync(join(ROOT, "runtime"), { recursive: true })
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".ts") && !/^(page|simd\/assembly)\//.test(path))
    .map((path) => path.slice(0, -".ts".length));
  const all = modules.flatMap((module) => declarationsOf(module).flatMap(({ names }) => names.map((name) => ({ module, name }))));
  // With every declaration in it, the most names are in each other's way.
  const source = linkRuntime(all).replace(/^export \{.*/gm, "");
  const folder = folderWith({ "package.json": '{"type":"module"}', "all.ts": `declare const WebAssembly: any;\n${source}` });
  expect(typeErrors([folder.at("all.ts")], { lib: ["es2023", "dom", "dom.iterable", "dom.asynciterable"] })).toEqual([]);
});

const RICH = `groupColumn: { col: a }
columns:
  n: [a, number: { scale: 2 }]
  t: { aggregate: { of: sum, col: n } }
  d: [b, date: { from: d MMMM yyyy, locale: fr }]
  r: [c, lookup: { file: t.csv, keyCol: 0, valueCol: 1 }, slugify: { transliterate: true }]
`;
const USE = `import { checkRows, mapRows, mapText } from "./m.js";
import { mapText as mapForWeb } from "./web.js";
import type { OutputRow } from "./script.js";
export const checking = checkRows;
export const row: OutputRow = { z: "" };
// @ts-expect-error The runtime's types still hold.
export const wrong = () => mapText("", { input: { delimiter: 1 } });
const input = "a,b,c\\n1,2 mars 2024,x\\n";
console.log(mapText(input) === mapForWeb(input));
void (async () => {
  for await (const { n, d, r } of mapRows(input)) console.log(n, d, r);
})();
`;
const { erasableSyntaxOnly: _, ...STRICTEST_OF_5_0 } = STRICTEST;

test.each([
  ["typescript-oldest", "commonjs", [], { ...STRICTEST_OF_5_0, verbatimModuleSyntax: false }],
  ["typescript-oldest", "module", ["node"], STRICTEST_OF_5_0],
  ["typescript-newest", "module", [], STRICTEST],
  ["typescript-newest", "commonjs", ["node"], { ...STRICTEST, verbatimModuleSyntax: false }],
])("%s checks and builds mappers in a project of the type %s, with the types %j", async (compiler, type, types, strictness) => {
  const compilerOptions = {
    ...strictness,
    target: "es2017",
    module: "nodenext",
    declaration: true,
    rootDir: "src",
    outDir: "out",
    types,
    typeRoots: [join(ROOT, "node_modules/@types")],
    skipDefaultLibCheck: true,
  };
  const folder = folderWith({
    "package.json": JSON.stringify({ type }),
    "tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "csvmap.yaml": entries(
      "mapping: m.yaml, output: src/m.ts",
      "mapping: m.yaml, output: src/web.ts, target: web",
      "mapping: plain.yaml, output: src/script.js",
    ),
    "m.yaml": RICH,
    "plain.yaml": PLAIN,
    "t.csv": "x,Größe\n",
    "src/use.ts": USE,
  });
  expect(await csvmapIn(folder, "build")).toMatchObject({ status: 0 });
  expect(await folder.node(join(ROOT, "node_modules", compiler, "bin/tsc"))).toMatchObject({ status: 0, out: "" });
  expect(await folder.node("out/use.js")).toMatchObject({ out: "true\n1 2024-03-02 grosse\n", err: "" });
});

test("a mapper for the web gets nothing of Node from its neighbour, and its columns nothing of the runtime", async () => {
  const folder = folderWith({
    "csvmap.yaml": entries("mapping: m.yaml, output: node.ts", "mapping: m.yaml, output: web.ts, target: web"),
    "m.yaml": RICH,
    "t.csv": Array.from({ length: 100 }, (_, index) => `key${index},value${index}\n`).join(""),
  });
  await csvmapIn(folder, "build");
  expect(folder.read("csvmap.runtime/csvmap-web.ts")).not.toContain("getBuiltinModule");
  expect(bundled(folder, 'export { columns } from "./web.ts";').length).toBeLessThan(3000);
});

test("the runtime files of an earlier release go, and the user's own stay", async () => {
  const old = "// Generated by csvmap: a copy of its runtime. Do not edit.\nexport {};\n";
  const folder = folderWith({
    "m.yaml": PLAIN,
    "m.ts": '// Generated by csvmap from m.yaml.\nimport { slice } from "./m.runtime/memory/heap.js";\n',
    "m.runtime/memory/heap.ts": old,
    "m.runtime/values/exact.ts": (HANDS_OFF + old).replaceAll("\n", "\r\n"),
    "m.runtime/values/mine.ts": "export {};",
  });
  expect((await csvmapIn(folder, "compile", "m.yaml", "-o", "m.ts")).status).toBe(0);
  expect(filesIn(folder, "m.runtime")).toEqual(["csvmap-node.ts", join("values", "mine.ts")]);
  expect(existsSync(folder.at("m.runtime/memory"))).toBe(false);
});

const lookUp = (file, more = "") => `columns: { z: [a, lookup: { file: ${file}, keyCol: 0, valueCol: 1${more} }] }`;
const FEEDS = entries('mapping: "feeds/*.yaml", output: "gen/[name].ts"');

test.each([2, 100, 3000])("a table of %i entries that mappers share stands once, in a file of its own", async (size) => {
  const table = (value) => Array.from({ length: size }, (_, index) => `k${index},${value}${index}\n`).join("");
  const folder = folderWith({
    "csvmap.yaml": FEEDS,
    "feeds/a.yaml": lookUp("Lands.csv"),
    "feeds/b.yaml": lookUp("Lands.csv", ", name: lands"),
    "feeds/c.yaml": lookUp("sizes.csv"),
    "feeds/d.yaml": lookUp("sizes.csv"),
    "feeds/Lands.csv": table("land"),
    "feeds/sizes.csv": table("size"),
  });
  await csvmapIn(folder, "build");
  const holding = (text) => filesIn(folder, "gen").filter((name) => folder.read(`gen/${name}`).includes(text));
  expect(holding("land1")).toEqual([join("csvmap.runtime", "tables", "lands.ts")]);
  for (const name of ["a", "b"]) expect(await mapped(folder, `gen/${name}.ts`, "a\nk1")).toBe("z\nland1");
  expect(folder.read("run.mjs")).not.toContain("size1");

  folder.write("feeds/Lands.csv", `${table("land")}new,more\n`);
  expect((await csvmapIn(folder, "build")).err).toMatch(/wrote gen.csvmap.runtime.tables.lands.ts\n/);

  folder.write("feeds/b.yaml", PLAIN);
  await csvmapIn(folder, "build");
  expect(holding("land1")).toEqual(["a.ts"]);
});

test("two projects with one output folder keep each other's mappers right", async () => {
  const folder = folderWith({
    "one.yaml": entries('mapping: "one/*.yaml", output: "gen/[name].ts"'),
    "two.yaml": entries('mapping: "two/*.yaml", output: "gen/[name].ts"'),
    "one/a.yaml": lookUp("t.csv"),
    "one/b.yaml": lookUp("t.csv"),
    "one/dated.yaml": DATED,
    "one/t.csv": "x,one\n",
    "two/c.yaml": lookUp("t.csv"),
    "two/d.yaml": lookUp("t.csv"),
    "two/t.csv": "x,two\n",
  });
  for (const flags of [[], ["--check"]])
    for (const config of ["one.yaml", "two.yaml"])
      expect((await csvmapIn(folder, "build", "--config", config, ...flags)).status).toBe(0);
  expect(await mapped(folder, "gen/a.ts", "a\nx")).toBe("z\none");
  expect(await mapped(folder, "gen/dated.ts", "a\n1.2.2024")).toBe("z\n2024-02-01");

  for (const name of ["c", "d"]) rmSync(folder.at(`gen/${name}.ts`));
  await csvmapIn(folder, "build", "--config", "one.yaml");
  expect(filesIn(folder, "gen/csvmap.runtime/tables")).toEqual(["t.ts"]);
});
