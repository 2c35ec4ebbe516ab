import { expect, test } from "vitest";
import { check } from "../compiler/index.js";
import { folderWith } from "./support/project.js";

/** The column may be null, which only a strict project minds. */
async function prove(files) {
  const folder = folderWith({
    "m.yaml": "columns: { n: [a, number] }",
    "app/row.ts": "export interface Row { n: number }",
    "app/tsconfig.json": "{}",
    ...files,
  });
  const { diagnostics } = await check(folder.at("m.yaml"), { expect: folder.at("app/row.ts#Row") });
  return diagnostics.map(({ code, message }) => `${code}: ${message}`);
}

const installed = (version, folder = ".", name = "typescript") => ({
  [`${folder}/node_modules/${name}/package.json`]: JSON.stringify({ name, version }),
});
const declared = (typescript) => ({ "package.json": JSON.stringify({ devDependencies: { typescript } }) });
const extending = (base) => ({ "app/tsconfig.json": JSON.stringify({ extends: base }) });

test.each([
  ["TypeScript 5", installed("5.9.3"), false],
  ["TypeScript 6", installed("6.0.3"), true],
  ["the native compiler", installed("7.0.0-dev.1", ".", "@typescript/native-preview"), true],
  ["a package's own older version", { ...installed("6.0.3"), ...installed("5.9.3", "app") }, false],
  ["a version that is only declared", declared("~6.0.2"), true],
  ["an alias", declared("npm:typescript5@^6"), true],
  ["an older version than is declared", { ...declared("^6"), ...installed("5.9.3") }, false],
  ["no TypeScript", {}, false],
  [
    "strict turned off in a base",
    { ...installed("6.0.3"), ...extending("./b"), "app/b.json": '{"compilerOptions":{"strict":false}}' },
    false,
  ],
  [
    "null checks turned off",
    { ...installed("6.0.3"), "app/tsconfig.json": '{"compilerOptions":{"strictNullChecks":false}}' },
    false,
  ],
  ["an option that is newer than ours", { ...extending("./b"), "app/b.json": '{"compilerOptions":{"unheardOf":true}}' }, false],
])("with %s, the proof is as strict as the project", async (_name, files, isStrict) => {
  expect(await prove(files)).toEqual(isStrict ? [expect.stringMatching(/^type-mismatch/)] : []);
});

test.each([
  ["gone.json", extending("./gone.json")],
  ["./gone", extending("./gone")],
  ["@tsconfig/gone", extending(["./b.json", "@tsconfig/gone"])],
  ["deeper.json", { ...extending("./b.json"), "app/b.json": '{ "extends": "./deeper.json" }' }],
  ["b.json:2", { ...extending("./b.json"), "app/b.json": '{\n"compilerOptions": {' }],
  ["b.json", { ...extending("./b.json"), "app/b.json": '{ "extends": "./tsconfig.json" }' }],
  ["b.json", { ...extending("./b.json"), "app/b.json": "[]" }],
])("a base that cannot be read is an error that names %s", async (name, files) => {
  const [message] = await prove({ "app/b.json": "{}", ...files });
  expect(message).toMatch(/^bad-expectation: .*tsconfig\.json extends/);
  expect(message).toContain(name);
});
