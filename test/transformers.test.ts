import { stringify } from "csv-stringify/sync";
import { expect, test, vi } from "vitest";
import { TRANSFORMERS } from "../compiler/transformers/index.js";
import { TRANSFORMER_SHAPES } from "../schema/transformers.js";
import { build, collect } from "./support/project.js";
import { strictErrors } from "./support/typescript.js";

const examples = TRANSFORMERS.flatMap((transformer) => transformer.examples);
const step = ({ yaml }, name) => `  - { type: transformColumn, fromCol: input, toCol: ${name}, valueTransformers: [${yaml}] }\n`;

test("every transformer in the schema has a definition with an example", () => {
  expect(
    TRANSFORMERS.filter((transformer) => transformer.examples.length > 0)
      .map(({ type }) => type)
      .sort(),
  ).toEqual(Object.keys(TRANSFORMER_SHAPES).sort());
});

test.each(examples)("$yaml", async (example) => {
  const { rows, columns = {}, top = "", files } = example;
  vi.spyOn(console, "error").mockImplementation(() => {});
  // These tests compare text.
  const mapper = await build(`version: 2\n${top}\ncolumns:\n  result: [input, ${example.yaml}, { as: string }]`, files);
  const input = [
    ["input", ...Object.keys(columns)],
    ...rows.map(([value], row) => [value, ...Object.values(columns).map((cells) => cells[row])]),
  ];
  const errors = new Map();
  const mapped = await collect(
    mapper.mapRows(stringify(input, { quoted: true, quoted_empty: true }), {
      onReject: ({ line, code }) => errors.set(line - 2, code),
    }),
  );
  const results = rows.map((_, row) => (errors.has(row) ? { error: errors.get(row) } : mapped.shift().result));
  expect(results).toEqual(rows.map(([, result]) => (result instanceof RegExp ? expect.stringMatching(result) : result)));
});

test.each([
  { lib: ["es2022", "dom"] },
  { lib: ["es2023"], types: ["node"], typeRoots: [`${process.cwd()}/node_modules/@types`], skipLibCheck: true },
])("the code of all examples passes the strictest compiler flags with $lib", async (options) => {
  const inVersion1 = TRANSFORMERS.filter(({ type }) => !TRANSFORMER_SHAPES[type].json.onlyIn).flatMap((some) => some.examples);
  const steps = inVersion1.flatMap((example, index) => [
    step(example, `c${index}`),
    step({ yaml: `{ type: fallback, valueTransformers: [${example.yaml}] }` }, `f${index}`),
  ]);
  const mapping = `filter: { col: c8, blank: false }\ngroupColumn: { col: c10, type: asc }\ncolumnMapping:\n${steps.join("")}  - { type: addColumn, fromCol: groupRows, toCol: size, groups: [other] }\n`;
  expect(await strictErrors(mapping, Object.assign({}, ...examples.map(({ files }) => files)), options)).toEqual([]);
});
