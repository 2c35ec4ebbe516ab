import { existsSync } from "node:fs";
import { relative } from "node:path";
import { expect, test } from "vitest";
import { loadProject } from "../../compiler/project/load.js";
import { csvmapIn } from "../support/in-process.js";
import { CSVMAP, folderWith, until } from "../support/project.js";

const PLAIN = "columns: { z: a }\n";
const project = (entry) => JSON.stringify({ mappers: [entry] });
const mappings = (...paths) => Object.fromEntries(paths.map((path) => [path, PLAIN]));

/** Each mapper's paths. The project's own folder has brackets, which are no part of a glob. */
function expanded(entry, ...paths) {
  const folder = folderWith({ "[app]/csvmap.yaml": project(entry), ...mappings(...paths.map((path) => `[app]/${path}`)) });
  const { mappers, reporter } = loadProject(folder.at("[app]/csvmap.yaml"));
  expect(reporter.diagnostics).toEqual([]);
  return mappers.map(({ mapping, output, sample, expect: type }) =>
    [mapping, output, sample, type]
      .flatMap((path) => (path ? relative(folder.at("[app]"), path).replaceAll("\\", "/") : []))
      .join(" "),
  );
}

test("a glob gives a mapper for each mapping, in order, and passes over the project file and packages", () => {
  const paths = ["shop.csvmap.yaml", "b/v1.2.yml", "Z.yaml", "a/$&.yaml", "node_modules/x/y.yaml", ".github/ci.yaml"];
  expect(expanded({ mapping: "**/*.{yaml,yml}", output: "[name]/[name].ts" }, ...paths)).toEqual([
    "Z.yaml Z/Z.ts",
    "a/$&.yaml $&/$&.ts",
    "b/v1.2.yml v1.2/v1.2.ts",
    "shop.csvmap.yaml shop/shop.ts",
  ]);
});

test("a sample and a type may have the name too", () => {
  const entry = {
    mapping: "../feeds/!(base).yaml",
    output: "[name].mjs",
    sample: "in/[name].csv",
    expect: "[name]/rows.ts#[name]",
  };
  expect(expanded(entry, "../feeds/Shop.yaml", "../feeds/base.yaml")).toEqual([
    "../feeds/Shop.yaml Shop.mjs in/Shop.csv Shop/rows.ts#Shop",
  ]);
});

test("a path with brackets is a path", () => {
  expect(expanded({ mapping: "[id]/m (1).yaml", output: "[name]/m.ts" }, "[id]/m (1).yaml", "i/m 1.yaml")).toEqual([
    "[id]/m (1).yaml [name]/m.ts",
  ]);
  expect(expanded({ mapping: "shop.yaml", output: "gen/[name].ts" }, "shop.yaml")).toEqual(["shop.yaml gen/shop.ts"]);
});

test.each([
  ["*.yaml", "gen/[name].ts", 'no mapping matches "*.yaml"'],
  ["a/*.yaml", "gen/one.ts", "2 mappings match"],
  ["*/shop.yaml", "gen/[name].ts", "a/shop.yaml and b/shop.yaml would both be compiled to gen/shop.ts"],
])("the glob %s with the output %s is refused", async (mapping, output, message) => {
  const folder = folderWith({
    "csvmap.yaml": project({ mapping, output }),
    ...mappings("a/shop.yaml", "a/bank.yaml", "b/shop.yaml"),
  });
  expect(await csvmapIn(folder, "build")).toMatchObject({ status: 1, err: expect.stringContaining(message) });
  expect(existsSync(folder.at("gen"))).toBe(false);
});

test("--watch sees a new mapping, in a new folder too", async () => {
  const folder = folderWith({ "csvmap.yaml": project({ mapping: "feeds/**/*.yaml", output: "[name].mjs" }) });
  const { child, done, soFar } = folder.start([CSVMAP, "build", "--watch"]);
  await until(() => soFar().err.includes("watching"));
  folder.write("feeds/north/shop.yaml", PLAIN);
  await until(() => existsSync(folder.at("shop.mjs")));
  child.kill();
  expect((await done).signal).toBe("SIGTERM");
});
