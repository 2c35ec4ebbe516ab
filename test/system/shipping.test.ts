import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync, transformSync } from "esbuild";
import { expect, test } from "vitest";
import { bundledSize } from "../../bin/dev/sizes.js";
import { compile } from "../../compiler/index.js";
import { csvmapIn } from "../support/in-process.js";
import { copy, folderWith, from, mappingText, ROOT, use } from "../support/project.js";
import { typeErrors } from "../support/typescript.js";

const MAPPING = mappingText([
  from(
    "a",
    "z",
    use("lookup", { file: "t.csv", keyCol: 0, valueCol: 1 }),
    use("function", { module: "lib/f.ts", export: "shout" }),
  ),
]);
const FILES = {
  "m.yaml": MAPPING,
  "t.csv": "x,found\n",
  "in.csv": "a\nx\n",
  "lib/f.ts": "export const shout = (value: string) => value.toUpperCase();\n",
};
const USE = (name) => `import { mapText, type OutputRow } from "./${name}";\nexport const row: OutputRow = { z: mapText("") };\n`;

test.each([
  ["mapper.mjs", "mapper.d.mts", "{}"],
  ["mapper.cjs", "mapper.d.cts", '{"type":"module"}'],
  ["mapper.js", "mapper.d.ts", '{"type":"module"}'],
  ["mapper.js", "mapper.d.ts", "{}"],
])("%s with %s and the manifest %s is a command, a library and typed", async (name, declarations, manifest) => {
  const source = folderWith({ ...FILES, "package.json": manifest });
  await compile(source.at("m.yaml"), { output: source.at(name) });
  const library = `import { mapText } from "./${name}";\nconsole.log(mapText("a\\nx\\n"));`;
  const shipped = folderWith({
    [name]: source.read(name),
    [declarations]: source.read(declarations),
    "package.json": manifest,
    "in.csv": FILES["in.csv"],
    "use.mts": USE(name),
    "use.mjs": library,
  });
  expect((await shipped.node(name, "in.csv")).out).toBe("z\nFOUND\n");
  expect(await shipped.node("use.mjs", "--help")).toMatchObject({ out: "z\nFOUND\n\n", err: "" });
  expect(typeErrors([shipped.at("use.mts")])).toEqual([]);
  expect(typeErrors([shipped.at("use.mts")], { module: "preserve", moduleResolution: "bundler" })).toEqual([]);
});

test.each(["mapper.js", "mapper.ts", "mapper.html"])(
  "%s has the same bytes wherever it is compiled, and --check sees when it is stale",
  async (name) => {
    const [first, second] = [folderWith(FILES), folderWith({ ...FILES, "m.yaml": MAPPING.replaceAll("\n", "\r\n") })];
    await compile(first.at("m.yaml"), { output: first.at(name) });
    expect((await csvmapIn(second, "compile", "m.yaml", "-o", name, "--check")).status).toBe(1);
    expect(existsSync(second.at(name))).toBe(false);
    await second.csvmap("compile", "m.yaml", "-o", name);
    expect(second.read(name) === first.read(name)).toBe(true);
    expect(first.read(name)).not.toContain(ROOT);
    expect((await compile(second.at("m.yaml"), { output: second.at(name), check: true })).ok).toBe(true);
    second.write("t.csv", "x,changed\n");
    expect(await compile(second.at("m.yaml"), { output: second.at(name), check: true })).toMatchObject({
      ok: false,
      changed: [second.at(name)],
    });
  },
);

test.each(["mapper.mjs", "mapper.ts", "mapper.html"])("%s names the version once, and the licences that it owes", async (name) => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  const noticesOf = async (chain) => {
    const folder = folderWith({ "m.yaml": `columns: { z: ${chain} }` });
    const { files } = await compile(folder.at("m.yaml"), { output: folder.at(name) });
    const text = [...files].map((path) => readFileSync(path, "utf8")).join("\n");
    expect(text).toContain("The above copyright notice and this permission notice shall be included");
    return text.match(/(?<=\/\*! ).*?(?= \|)/g);
  };
  expect(await noticesOf("[a, date: d MMM yyyy, slugify]")).toEqual([`csvmap ${version}`]);
  expect(await noticesOf("[a, date: { from: d MMM yyyy, locale: fr }, slugify: { transliterate: true }]")).toEqual([
    `csvmap ${version}`,
    expect.stringContaining("AnyAscii"),
    expect.stringContaining("CLDR"),
  ]);
});

test("mapper.ts never overwrites a source", async () => {
  const folder = folderWith(FILES);
  await expect(compile(folder.at("m.yaml"), { output: folder.at("lib/f.ts") })).rejects.toMatchObject({ code: "bad-option" });
});

test.each([
  ["mjs", "esm"],
  ["mjs", "cjs"],
  ["cjs", "esm"],
  ["cjs", "cjs"],
])("a .%s mapper in a user's %s bundle starts no command", async (ending, format) => {
  const folder = folderWith({
    ...FILES,
    "app.js": `import { mapFile } from "./mapper.${ending}";\nmapFile("in.csv", "out.csv", { threads: 2 }).then(({ written }) => console.log(written));`,
  });
  await compile(folder.at("m.yaml"), { output: folder.at(`mapper.${ending}`) });
  const outfile = folder.at(format === "esm" ? "bundle.mjs" : "bundle.cjs");
  buildSync({ entryPoints: [folder.at("app.js")], bundle: true, platform: "node", format, outfile, logLevel: "silent" });
  expect(await folder.node(outfile, "--help")).toMatchObject({ status: 0, out: "1\n", err: "" });
});

test.each(["mapper.mjs", "mapper.cjs"])(
  "%s carries only what its mapping and target use, and has not grown unnoticed",
  async (name) => {
    const catalog = readFileSync(join(ROOT, "bench/workloads/catalog.yaml"), "utf8");
    const [node, web] = await Promise.all(
      ["node", "web"].map(async (target) => {
        const folder = folderWith({ "catalog.yaml": catalog });
        await compile(folder.at("catalog.yaml"), { output: folder.at(name), target });
        return folder.read(name);
      }),
    );
    expect(node).not.toMatch(/DateReader|BigInt|GroupHolder|LETTERS_BY_SPELLING|\beval\(|new Function/);
    expect(web).not.toMatch(/"node:|\bprocess\b|\bBuffer\b|\brequire\(/);
    // One character beyond ASCII, as in a regular expression's literal, doubles the time that Node takes to load a large table.
    expect(node.match(/.*\P{ASCII}.*/gu)).toBeNull();
    const size = (text) =>
      gzipSync(transformSync(text, { minify: true, format: name.endsWith(".cjs") ? "cjs" : "esm" }).code).length;
    expect(size(web)).toBeLessThanOrEqual(80_000);
    expect(size(node)).toBeLessThanOrEqual(109_000);
  },
);

test("a library for Node maps files, is no command, and shakes out", async () => {
  const folder = folderWith({
    "m.yaml": "columns: { x: a, y: b }",
    "in.csv": "a,b\n1,2\n",
    "use.mjs": 'import { mapFile } from "./m.mjs";\nawait mapFile("in.csv", "out.csv", { threads: 2 });',
  });
  await compile(folder.at("m.yaml"), { output: folder.at("m.mjs"), library: true });
  expect(await folder.node("m.mjs", "in.csv")).toMatchObject({ status: 0, out: "", err: "" });
  await folder.node("use.mjs");
  expect(folder.read("out.csv")).toBe("x,y\n1,2\n");
  expect(await bundledSize(folder.read("m.mjs"), "{ columns }")).toBeLessThanOrEqual(1000);
});

test("mapRows of a lean mapper has not grown unnoticed", async () => {
  const folder = folderWith({ "m.yaml": "columns: { x: a, y: b }" });
  await compile(folder.at("m.yaml"), { output: folder.at("m.mjs"), target: "web", lean: true });
  expect(await bundledSize(folder.read("m.mjs"), "{ mapRows }")).toBeLessThanOrEqual(32_000);
});

test.each(["node", "web"])("an ES module can import the names of a CommonJS mapper for %s", async (target) => {
  const folder = folderWith({
    "m.yaml": mappingText([copy()]),
    "use.mjs": 'import { columns, mapText } from "./mapper.cjs";\nconsole.log(columns, mapText("a\\nx"));',
  });
  await compile(folder.at("m.yaml"), { output: folder.at("mapper.cjs"), target });
  expect(await folder.node("use.mjs")).toMatchObject({ out: "{ default: [] } a\nx\n\n", err: "" });
});
