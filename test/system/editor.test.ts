import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { ROOT } from "../support/project.js";

const require = createRequire(import.meta.url);
const { getLanguageService } = require("yaml-language-server");
const { TextDocument } = createRequire(require.resolve("yaml-language-server"))("vscode-languageserver-textdocument");

const service = getLanguageService({
  schemaRequestService: async (uri) => readFileSync(new URL(uri), "utf8"),
  workspaceContext: { resolveRelativePath: (path, base) => new URL(path, base).href },
});
service.configure({ validate: true, hover: true, completion: true, customTags: [] });
let opened = 0;

/** The cursor stands where the text has a caret. */
function open(text, schema = "mapping") {
  const whole = `# yaml-language-server: $schema=${pathToFileURL(join(ROOT, `schema/${schema}.schema.json`))}\n${text}`;
  const document = TextDocument.create(`file:///${opened++}.yaml`, "yaml", 1, whole.replace("‸", ""));
  return { document, position: document.positionAt(whole.indexOf("‸")) };
}

async function problems(text, schema) {
  return (await service.doValidation(open(text, schema).document, false)).map(({ message }) => message);
}

const LONG = "columnMapping:\n  - type: addColumn\n    toCol: a\n    valueTransformers:\n      - ";

test("the examples and the cookbook's mappings are not flagged", async () => {
  const read = (path) => readFileSync(join(ROOT, path), "utf8");
  const blocks = [...read("docs/cookbook.md").matchAll(/```yaml\n(.*?)```/gs)].map(([, text]) => text);
  const mappings = [read("examples/bank/bank.yaml"), read("examples/shop/shop.yaml"), ...blocks];
  expect(mappings.length).toBeGreaterThan(10);
  for (const text of [...mappings, `${LONG}{ type: boolean, true: [ja], false: [nein] }`])
    expect(await problems(text.replace(/^# yaml-language.*/, "")), text).toEqual([]);
  expect(await problems(read("csvmap.yaml").replace(/^#.*/, ""), "project")).toEqual([]);
});

test.each([
  ["columns: { z: [a, uper] }"],
  ["columns: { z: [a, number: { scal: 2 }] }"],
  ["columns: { z: [a, boolean: { ture: [ja] }] }"],
])("%s is flagged", async (text) => expect(await problems(text)).not.toEqual([]));

test.each([
  [`${LONG}type: sl‸ugify`, /slug|URL/i],
  ["columns:\n  z: [a, sl‸ugify]", /slug|URL/i],
  ["columns:\n  z:\n    - a\n    - num‸ber: { scale: 2 }", /number/i],
  ["columns:\n  z:\n    - a\n    - number: { sc‸ale: 2 }", /digits/i],
  ["columnMapping:\n  - type: copyFrom‸Original", /Copies input columns/],
])("hovering in %j says what it does", async (text, words) => {
  const { document, position } = open(text);
  const { value } = (await service.doHover(document, position)).contents;
  expect(value.split("Allowed Values")[0].slice(0, 300)).toMatch(words);
});

test.each([
  ["‸", "columns"],
  ["input:\n  ‸", "skipFooter"],
  ["columns:\n  z:\n    - a\n    - ‸", "slugify"],
  ["columns:\n  z:\n    - a\n    - number:\n        ‸", "thousands"],
  [`${LONG}type: ‸`, "lookup"],
  [`${LONG}type: date\n        ‸`, "toZone"],
])("completion in %j offers %s", async (text, label) => {
  const { document, position } = open(text);
  const { items } = await service.doComplete(document, position, false);
  expect(items.map((item) => item.label)).toContain(label);
});
