import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "./support/project.js";

/** From the bottom up. A file imports only from its own folder and from lower lines, types included. */
const LAYERS = [
  ["runtime", "runtime/simd/assembly"],
  ["runtime/simd/assembly/batch"],
  ["runtime/base"],
  ["runtime/faults"],
  ["runtime/faults/catalogue"],
  ["runtime/options", "runtime/simd"],
  ["runtime/memory"],
  ["runtime/contracts"],
  ["runtime/read/encodings"],
  ["runtime/read", "runtime/bind", "runtime/write"],
  ["runtime/write/workbook"],
  ["runtime/values"],
  ["runtime/rows", "runtime/workbook"],
  ["runtime/job", "runtime/batch", "runtime/check"],
  ["runtime/api"],
  ["runtime/web", "runtime/node/system"],
  ["runtime/page", "runtime/node/threads"],
  ["runtime/page/view", "runtime/page/work"],
  ["runtime/node/files"],
  ["runtime/node/command"],
  ["runtime/node/explain"],
  ["schema", "generated"],
  ["compiler/public-types.ts", "compiler/package-root.ts"],
  ["compiler/diagnostics", "compiler/code"],
  ["compiler/load"],
  ["compiler/language"],
  ["compiler/regexp", "compiler/numbers"],
  ["compiler/dates", "compiler/tables"],
  ["compiler/conditions"],
  ["compiler/formula"],
  ["compiler/transformers"],
  ["compiler/functions", "compiler/names"],
  ["compiler/version-1", "compiler/version-2"],
  ["compiler/analyse", "compiler/emit"],
  ["compiler/link"],
  ["compiler/bundle", "compiler/typecheck"],
  ["compiler/draft"],
  ["compiler"],
  ["compiler/tools"],
  ["compiler/project", "compiler/plugin"],
  ["compiler/index.ts"],
  ["bin/annotate.ts"],
  ["bin/print.ts"],
  ["bin/watch.ts"],
  ["bin/commands"],
  ["bin/dev"],
  ["bin"],
];

const files = ["runtime", "schema", "generated", "compiler", "bin"].flatMap((top) =>
  readdirSync(join(ROOT, top), { recursive: true }).flatMap((name) => (name.endsWith(".ts") ? join(top, name) : [])),
);
const specifiers = (file) =>
  ts.preProcessFile(readFileSync(join(ROOT, file), "utf8")).importedFiles.map(({ fileName }) => fileName);
const imports = new Map(
  files.map((file) => [
    file,
    specifiers(file).flatMap((name) => (name.startsWith(".") ? join(dirname(file), name.replace(/(\.js)?$/, ".ts")) : [])),
  ]),
);
const homeOf = (file) => (LAYERS.flat().includes(file) ? file : dirname(file));
const heightOf = (file) => LAYERS.findIndex((layer) => layer.includes(homeOf(file)));

test("every source file is in a layer", () => {
  expect(files.length).toBeGreaterThan(100);
  expect(files.filter((file) => heightOf(file) < 0)).toEqual([]);
});

test("imports go down", () => {
  const goesDown = (from, to) => homeOf(from) === homeOf(to) || heightOf(to) < heightOf(from);
  const wrong = files.flatMap((from) => imports.get(from).flatMap((to) => (goesDown(from, to) ? [] : `${from} imports ${to}`)));
  expect(wrong).toEqual([]);
});

test("no files import each other in a circle", () => {
  const left = new Set(files);
  for (let size; size !== left.size; ) {
    size = left.size;
    for (const file of left) {
      const importsOne = imports.get(file).some((other) => left.has(other));
      if (!importsOne || ![...left].some((other) => imports.get(other).includes(file))) left.delete(file);
    }
  }
  expect([...left]).toEqual([]);
});

test("the runtime imports no package, and only its command line speaks of flags", () => {
  const own = files.filter((file) => file.startsWith("runtime/") && !file.endsWith(".built.ts"));
  expect(own.flatMap(specifiers).filter((name) => !name.startsWith("."))).toEqual([]);
  const speaksOfFlags = (file) => /["`][^"`\n]* --[a-z]/.test(readFileSync(join(ROOT, file), "utf8"));
  expect(own.filter((file) => !file.includes("command") && speaksOfFlags(file))).toEqual([]);
});
