import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { createContext, runInContext } from "node:vm";
import { expect, test } from "vitest";
import { csvmapIn } from "../support/in-process.js";
import { CSVMAP, folderWith, ROOT, until } from "../support/project.js";
import { typeErrors } from "../support/typescript.js";

const PLAIN = "columns: { z: a }\n";
const DATED = "columns: { z: [a, date] }\n";
const UNSOUND = "columns:\n  z: [a, regexp: { find: (a), replace: $2 }]\n";
const entries = (...lines) => `mappers:\n${lines.map((line) => `  - { ${line} }\n`).join("")}`;

test("mappers in a folder share one runtime, which holds only what they need", async () => {
  const folder = folderWith({
    "app/csvmap.yaml": entries(
      "mapping: one.yaml, output: src/one.ts, expect: row.ts#Row, sample: in.csv",
      "mapping: two.yaml, output: src/two.ts",
      "mapping: one.yaml, output: bin/one.mjs",
    ),
    "app/one.yaml": `${PLAIN}tests: [{ name: works, input: "a\\n1", output: "z\\n1" }]\n`,
    "app/two.yaml": DATED,
    "app/row.ts": "export interface Row { z: string }",
    "app/in.csv": "a\nx\n",
  });
  const build = (...flags) => csvmapIn(folder, "build", "--config", "app/csvmap.yaml", ...flags);
  await csvmapIn(folder, "compile", "app/one.yaml", "-o", "app/src/one.ts");
  expect(await build()).toMatchObject({ status: 0, err: expect.stringContaining("3 mappers, 1 test passed") });
  expect(readdirSync(folder.at("app/src"))).toEqual(["csvmap.runtime", "one.ts", "two.ts"]);
  expect((await folder.shell("app/bin/one.mjs app/in.csv")).out).toBe("z\nx\n");
  expect((await build("--check")).status).toBe(0);

  const hasDates = () => folder.read("app/src/csvmap.runtime/csvmap-node.ts").includes("class DateReader");
  folder.write("app/two.yaml", PLAIN);
  expect([(await build("--check")).status, hasDates()]).toEqual([1, true]);
  expect([(await build()).status, hasDates()]).toEqual([0, false]);
});

test("the runtime of a mapper from elsewhere is left alone", async () => {
  const folder = folderWith({ "m.yaml": PLAIN, "csvmap.yaml": `runtime: gen\n${entries("mapping: m.yaml, output: src/m.ts")}` });
  await csvmapIn(folder, "compile", "m.yaml", "-o", "gen/other.ts");
  expect((await csvmapIn(folder, "build")).status).toBe(0);
  expect((await csvmapIn(folder, "compile", "m.yaml", "-o", "gen/other.ts", "--check")).status).toBe(0);
});

test("every mistake is told, and nothing is written", async () => {
  const folder = folderWith({
    "csvmap.yaml": entries(
      "mapping: good.yaml, output: good.mjs",
      "mapping: good.yaml, ouput: a.mjs",
      "mapping: good.yaml, output: ./good.mjs",
      "mapping: good.yaml, output: a.txt",
      "mapping: good.yaml, output: a.ts, target: moon",
      "mapping: good.yaml, output: b.ts",
      "mapping: good.yaml, output: c.ts, importExtension: ts",
      "mapping: bad.yaml, output: bad.mjs",
      "mapping: bad.yaml, output: bad.html",
      "mapping: tested.yaml, output: tested.mjs",
    ),
    "good.yaml": PLAIN,
    "bad.yaml": "columns: { z: [a, uper] }\n",
    "tested.yaml": `${PLAIN}tests: [{ name: wrong, input: "a\\n1", output: "z\\n2" }]\n`,
  });
  const { status, err } = await csvmapIn(folder, "build");
  const told = [...err.matchAll(/^(\S+:\d+):\d+: error\[(.*?)\]/gm)].map(([, place, code]) => `${place} ${code}`);
  expect(told).toEqual([
    ...[3, 3, 4, 5, 6].map((line) => `csvmap.yaml:${line} bad-project`),
    "bad.yaml:1 unknown-type",
    "tested.yaml:2 test-failed",
  ]);
  expect(err).toContain('did you mean "output"?');
  expect([status, readdirSync(folder.path).length]).toEqual([1, 4]);
});

test.each([[undefined], [""], ["mappers: ["], ["mappers: []"], ["mappers: [x]"], ["mappers: *a"], ["- a"]])(
  "the project file %j is refused",
  async (text) => {
    const folder = folderWith(text === undefined ? {} : { "csvmap.yaml": text });
    expect(await csvmapIn(folder, "build")).toMatchObject({
      status: 1,
      err: expect.stringMatching(/^csvmap.yaml:\d.*bad-project/),
    });
  },
);

test("--strict fails on a warning, which a workflow gets as an annotation", async () => {
  const folder = folderWith({ "a,b.yaml": UNSOUND, "csvmap.yaml": entries("mapping: 'a,b.yaml', output: m.mjs") });
  for (const command of [["check", "a,b.yaml"], ["compile", "a,b.yaml", "-o", "m.mjs"], ["build"]]) {
    const { status, err } = await folder.start([CSVMAP, ...command, "--strict"], { env: { GITHUB_ACTIONS: "true" } }).done;
    expect([status, existsSync(folder.at("m.mjs"))]).toEqual([1, false]);
    expect(err).toMatch(/^::warning file=a%2Cb.yaml,line=2,col=\d+,title=csvmap missing-capture::.+$/m);
  }
  expect((await csvmapIn(folder, "build")).status).toBe(0);
});

test("--watch follows the project file and the mappings that it comes to name", async () => {
  const folder = folderWith({ "csvmap.yaml": "mappers: [", "m.yaml": PLAIN });
  const { child, done, soFar } = folder.start([CSVMAP, "build", "--watch"]);
  await until(() => soFar().err.includes("watching"));
  folder.write("csvmap.yaml", entries("mapping: m.yaml, output: m.mjs"));
  await until(() => soFar().err.includes("wrote"));
  folder.write("m.yaml", "columns: { renamed: a }");
  await until(() => folder.read("m.mjs").includes("renamed"));
  child.kill();
  expect((await done).signal).toBe("SIGTERM");
});

const EVERYTHING = `groupColumn: { col: a }
columns:
  n: [a, number: { scale: 2 }]
  f: { formula: { value: n / 3, scale: 2 } }
  t: { aggregate: { of: sum, col: n } }
  d: [b, date: { toZone: Asia/Tokyo, zone: UTC }]
  r: [b, regexp: { find: '(?<year>.{4})', replace: '$<year>', flags: gs }, slugify: { transliterate: true }, titleCase]
  u: [a, function: { module: f.ts, export: f }]
`;

test.each([
  ["js", { module: "nodenext" }],
  ["js", { module: "nodenext", strict: false, exactOptionalPropertyTypes: false, noUncheckedIndexedAccess: false }],
  ["ts", { module: "nodenext", allowImportingTsExtensions: true }],
  ["none", { module: "commonjs", moduleResolution: "node10", verbatimModuleSyntax: false }],
])("with the import extension %s, a mapper type-checks under ES2017", async (extension, options) => {
  const folder = folderWith({
    "m.yaml": EVERYTHING,
    "f.ts": "export const f = (v: string) => v;",
    "package.json": '{"type":"module"}',
  });
  const { status, err } = await csvmapIn(folder, "compile", "m.yaml", "-o", "m.ts", "--import-extension", extension);
  expect(status, err).toBe(0);
  expect(folder.read("m.ts")).toContain(`from "./f${extension === "none" ? "" : `.${extension}`}"`);
  expect(typeErrors([folder.at("m.ts")], { ...options, target: "es2017" })).toEqual([]);
});

test("createTransform type-checks in Node's pipeline and in pipeThrough", async () => {
  const folder = folderWith({
    "m.yaml": PLAIN,
    "use.mts": `import { createReadStream, createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import { createTransform } from "./m.mjs";
await pipeline(createReadStream("in.csv"), createTransform(), createWriteStream("out.csv"));
await pipeline(createReadStream("in.csv"), createTransform({ seed: 1 }), createGzip(), process.stdout);
export const body: ReadableStream<Uint8Array> = new Blob([]).stream().pipeThrough(createTransform());
// @ts-expect-error Outside a pipeline it is only a web stream.
createTransform()([]);`,
  });
  await csvmapIn(folder, "compile", "m.yaml", "-o", "m.mjs");
  const withNode = { types: ["node"], typeRoots: [join(ROOT, "node_modules/@types")], skipLibCheck: true };
  for (const lib of [["es2022", "dom"], ["es2022"]]) expect(typeErrors([folder.at("use.mts")], { ...withNode, lib })).toEqual([]);
});

test("Biome leaves generated files alone", async () => {
  const folder = folderWith({ "m.yaml": EVERYTHING, "f.ts": "export const f = (v: string) => v;\n" });
  for (const output of ["out/m.ts", "out/node.mjs"]) await csvmapIn(folder, "compile", "m.yaml", "-o", output);
  const biome = (command) => `${join(ROOT, "node_modules/.bin/biome")} ${command} --error-on-warnings --colors=off`;
  // Below a shebang, no comment turns Biome's formatter off.
  const { status, err } = await folder.shell(`${biome("lint out")} && rm out/node.mjs && ${biome("ci out")}`);
  expect(status, err).toBe(0);
});

test("a Node mapper can be started, and says what to do where there is no Node", async () => {
  const folder = folderWith({ "m.yaml": PLAIN });
  await folder.csvmap("compile", "m.yaml", "-o", "m.cjs");
  expect(statSync(folder.at("m.cjs")).mode & 0o100).toBe(0o100);
  expect(() => runInContext(folder.read("m.cjs"), createContext({ TextEncoder, TextDecoder }))).toThrow(/--target web/);
});
