import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { build, compile } from "../compiler/index.js";
import { folderWith } from "./support/project.js";

const LOOKUP = "version: 2\ncolumns: { z: [a, lookup: { file: t.csv, keyCol: 0, valueCol: 1 }] }";

test("write: false gives the text that would be written, and what it was made from", async () => {
  const folder = folderWith({ "m.yaml": "version: 2\nextends: base.yaml", "base.yaml": LOOKUP, "t.csv": "1,one\n" });
  const output = folder.at("m.mjs");
  const { ok, files, watchFiles } = await compile(folder.at("m.yaml"), { output, write: false });
  expect([ok, readdirSync(folder.path).length]).toEqual([true, 3]);
  expect(watchFiles).toEqual(expect.arrayContaining(["m.yaml", "base.yaml", "t.csv"].map(folder.at)));
  expect((await compile(folder.at("m.yaml"), { output, write: true })).files).toEqual([...files.keys()]);
  expect([...files.values()]).toEqual([folder.read("m.mjs"), folder.read("m.d.mts")]);
});

test("a failure gives no files, and names the missing one to watch", async () => {
  const folder = folderWith({ "m.yaml": LOOKUP });
  const options = { output: folder.at("m.mjs"), write: false } as const;
  const { ok, files, watchFiles } = await compile(folder.at("m.yaml"), options);
  expect([ok, files.size]).toEqual([false, 0]);
  expect(watchFiles).toContain(folder.at("t.csv"));
  await expect(compile(folder.at("m.yaml"), { ...options, check: true })).rejects.toMatchObject({ code: "bad-option" });
});

test("build writes a project's mappers, or tells that they are stale", async () => {
  const folder = folderWith({ "m.yaml": "columns: { z: a }", "csvmap.yaml": "mappers: [{ mapping: m.yaml, output: m.mjs }]" });
  const files = ["m.mjs", "m.d.mts"].map(folder.at);
  const config = folder.at("csvmap.yaml");
  expect(await build(config, { check: true })).toEqual({ ok: false, diagnostics: [], files, changed: files });
  expect(await build(config)).toEqual({ ok: true, diagnostics: [], files, changed: files });
  expect(await build(config, { check: true })).toMatchObject({ ok: true, changed: [] });
  expect(await build(folder.at("none.yaml"))).toMatchObject({ ok: false, diagnostics: [{ code: "bad-project" }] });
});
