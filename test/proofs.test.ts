import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { check } from "../compiler/index.js";
import { csvmapIn } from "./support/in-process.js";
import { folderWith, ROOT } from "./support/project.js";

const tsconfig = (options, more = {}) =>
  JSON.stringify({
    compilerOptions: { strict: true, types: [], module: "esnext", moduleResolution: "bundler", ...options },
    ...more,
  });

async function prove(mapping, files, type = "src/row.ts#Row") {
  const folder = folderWith({ "m.yaml": mapping, ...files });
  symlinkSync(join(ROOT, "node_modules"), folder.at("node_modules"));
  const { diagnostics } = await check(folder.at("m.yaml"), { expect: folder.at(type) });
  return diagnostics.map(({ code, message, hint }) => `${code}: ${message}; ${hint}`);
}

const ROW = 'import type { Base } from "ALIAS";\nexport interface Row extends Base { name: string }';
const BASE = { "src/base.ts": "export interface Base { id: number }" };
const PATHS = { paths: { "@/*": ["./src/*"] } };

describe.each([
  [
    "Vite's references",
    "@/base",
    {
      "tsconfig.json": '{ "files": [], "references": [{ "path": "./tsconfig.node.json" }, { "path": "./tsconfig.app.json" }] }',
      "tsconfig.node.json": tsconfig({}, { include: ["vite.config.ts"] }),
      "tsconfig.app.json": tsconfig({ ...PATHS, noEmit: true, allowImportingTsExtensions: true }, { include: ["src"] }),
    },
  ],
  [
    "a composite project that extends another",
    "@/base",
    {
      "base.json": tsconfig(PATHS),
      "tsconfig.json": '{ "extends": "./base.json", "compilerOptions": { "composite": true, "rootDir": "src" } }',
    },
  ],
  [
    "package imports",
    "#base",
    {
      "tsconfig.json": tsconfig({ module: "nodenext", moduleResolution: "nodenext" }),
      "package.json": '{ "type": "module", "imports": { "#base": "./src/base.js" } }',
    },
  ],
])("under %s", (_name, alias, layout) => {
  const files = { ...layout, ...BASE, "src/row.ts": ROW.replace("ALIAS", alias) };

  test("the base type's fields count", async () => {
    expect(await prove("columns: { name: a }", files)).toEqual([expect.stringMatching(/^type-mismatch.*"id"/)]);
    expect(await prove("columns: { name: a, id: [b, required, number] }", files)).toEqual([]);
  });

  test("a base type that is gone is an error", async () => {
    expect(await prove("columns: { name: a }", { ...files, "src/base.ts": "export {};" })).toEqual([
      expect.stringMatching(/^bad-expect/),
    ]);
  });
});

describe("a type that Zod infers", () => {
  const files = {
    "tsconfig.json": tsconfig({ skipLibCheck: true }),
    "src/row.ts": `import { z } from "zod";
const schema = z.object({ qty: z.number(), sold: z.boolean(), at: z.date(), tags: z.array(z.string()), note: z.string().optional() });
export type Row = z.infer<typeof schema>;`,
  };

  test("is proved", async () => {
    const mapping =
      "columns: { qty: [a, required, number], sold: [b, required, boolean], at: [c, required, date, as: date], tags: [d, list: '|'] }";
    expect(await prove(mapping, files)).toEqual([]);
  });

  test("gets a hint for each field", async () => {
    expect((await prove("columns: { qty: a, sold: b, at: c, tags: d }", files)).join("\n")).toMatch(
      /number.*boolean.*as: date.*list/s,
    );
  });
});

test.each([
  ["export type Row = { id: string }[];", "Row", /is a list.*Row\[number\]/],
  ["export interface Row<Id> { id: Id }", "Row", /cannot stand alone/],
  ['import type { Gone } from "./gone";\nexport type Row = Partial<Gone>;', "Row", /resolved: Gone at .*row.ts:2/],
  ["export default interface Row { id: number }", "default", /^type-mismatch.*must be number/],
  ['export type Row = { id: "a" } | { id: "b"; n: number };', "Row", /nearest of the union/],
])("%s gets one message that fits", async (text, name, words) => {
  expect(await prove("columns: { id: a }", { "src/row.ts": text }, `src/row.ts#${name}`)).toEqual([expect.stringMatching(words)]);
});

test("a proof is no stricter than the project", async () => {
  const files = { "src/row.ts": "export interface Row { qty: number }" };
  const mapping = "columns: { qty: [a, number] }";
  expect(await prove(mapping, { ...files, "tsconfig.json": tsconfig({ strict: false }) })).toEqual([]);
  expect(await prove(mapping, { ...files, "tsconfig.json": tsconfig({}) })).toEqual([expect.stringContaining("required")]);
});

test.each([
  ["f.js", { "f.js": 'exports.f = (value) => value + require("node:path").posix.sep;' }],
  [
    "f.mjs",
    {
      "f.mjs": 'import data from "./d.json" with { type: "json" };\nexport const f = (v) => v + data.end;',
      "d.json": '{"end":"/"}',
    },
  ],
  [
    "src/f.ts",
    {
      "tsconfig.json": '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      "tsconfig.app.json": tsconfig({ ...PATHS, composite: true }, { include: ["src"] }),
      "src/f.ts": 'import { END } from "@/end";\nexport const f = (value: string): string => value + END;',
      "src/end.ts": 'export const END = "/";',
    },
  ],
])("a function in %s works in run and in both kinds of mapper", async (module, files) => {
  const folder = folderWith({
    ...files,
    "m.yaml": `columns: { a: [a, function: { module: ${module}, export: f }] }`,
    "in.csv": "a\nx\n",
  });
  expect(await folder.csvmap("run", "m.yaml", "in.csv")).toMatchObject({ out: "a\nx/\n", err: "" });
  for (const output of ["m.mjs", "m.cjs"]) {
    await csvmapIn(folder, "compile", "m.yaml", "-o", output);
    expect((await folder.node(output, "in.csv")).out).toBe("a\nx/\n");
  }
});

describe.each([
  ["version 2", (chain) => `version: 2\ncolumns:\n  n: [a, ${chain}]`, false],
  ["version 1", (chain) => `columns:\n  n: [a, ${chain}]`, false],
  [
    "the long form",
    (chain) => `columnMapping:\n  - { type: addColumn, fromCol: a, toCol: n, valueTransformers: [${chain}] }`,
    true,
  ],
])("in %s", (_form, mappingWith, needsAs) => {
  test.each([
    ["number", "number"],
    ["number", "trim"],
    ["boolean", "boolean"],
    ["number[]", "trim"],
    ["Date", "date, as: date"],
  ])("the hint makes a %s of [%s]", async (type, chain) => {
    const files = { "src/row.ts": `export interface Row { n: ${type} }` };
    const [told] = await prove(mappingWith(chain), files);
    const ending = /chain with (.*)$/.exec(told)[1].replace(/^\[(.*)\]$/, "$1");
    expect(ending.includes("as: ")).toBe(needsAs);
    expect(await prove(mappingWith(`${chain}, ${ending}`), files)).toEqual([]);
  });
});
