import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { compile } from "../compiler/index.js";
import { TRANSFORMERS } from "../compiler/transformers/index.js";
import { build, collect, ROOT, thrown } from "./support/project.js";
import { strictErrors, typeErrors } from "./support/typescript.js";

const AB = "a,b\nx,y\n";
const copying = (keys, more = "") => `columnMapping: [{ type: copyFromOriginal, ${keys} }]\n${more}`;

test.each([
  ["a name is the input's before an earlier entry's", "columns: { a: b, b: a, c: { column: a } }", AB, "a,b,c\ny,x,y\n"],
  ["a helper hides the input", "let: { a: [a, upper] }\ncolumns: { z: a }", AB, "z\nX\n"],
  ["an earlier entry beats a header that is merely like it", "columns: { t: [a, upper], z: t }", "a,T\nx,y\n", "t,z\nX,X\n"],
  ["entries keep the file's order", "columns: { n: a, 2021: b, 2020: a }", AB, "n,2021,2020\nx,y,x\n"],
  ["a header that is like a new built-in beats it", "columns: { z: inputLine, f: inputName }", "INPUTLINE\n7\n", "z,f\n7,\n"],
  [
    "a new built-in is absent in a long-form fallback",
    "columnMapping: [{ type: addColumn, toCol: z, valueTransformers: [fallback: [column: inputLine, constant: none]] }]",
    AB,
    "z\nnone\n",
  ],
  [
    "a later step reads what a copy wrote",
    copying("rename: { a: c }, valueTransformers: [upper]", "columns: { z: { template: '{a}{b}{c}' }, w: c }"),
    AB,
    "c,b,z,w\nX,Y,xYX,X\n",
  ],
  [
    "each copied column is filled down on its own",
    copying("valueTransformers: [fillDown]", "filter: { not: { col: b, equals: y } }"),
    "a,b\nx,y\n,z\nw,\n",
    "a,b\nx,z\nw,z\n",
  ],
  ["names are made at run time", copying("nameTransformers: [regexp: { find: ^a, replace: n }, upper]"), AB, "N,b\nx,y\n"],
  [
    "an alias comes before its spellings",
    "input: { aliases: { s: [b, a], t: a } }\ncolumns: { s: s, t: t }",
    "a,b,t\nx,y,z\n",
    "s,t\ny,z\n",
  ],
  [
    "nested conditions ignore case too",
    "filter: { col: a, ignoreCase: true, any: [{ equals: { col: b } }, { endsWith: [ß, z] }] }\ncolumns: { a: a }",
    "a,b\nX,x\nMASS,\nq,r\n",
    "a\nX\nMASS\n",
  ],
  [
    "dates are compared as instants, as written, or by the day",
    "filter: { col: a, before: { col: b } }\ncolumns: { n: n }",
    "n,a,b\n1,2024-01-01T12:00+05:00,2024-01-01T08:00Z\n2,2024-01-01T12:00+05:00,2024-01-01T08:00\n3,2024-01-01,2024-01-01T08:00\n4,,2024-01-01\n",
    "n\n1\n",
  ],
])("%s", async (_, mapping, input, output) => {
  expect((await build(mapping)).mapText(input)).toBe(output);
});

test("a copied cell's error names its column, and two names cannot become one", async () => {
  const mapper = await build(copying("nameTransformers: [slugify], valueTransformers: [number]"));
  expect(thrown(() => mapper.mapText("a,b\n1,y\n"))).toMatchObject({ code: "bad-number", column: "b" });
  expect(thrown(() => mapper.mapText("A b,a-b\n1,2\n")).message).toMatch(/"A b".*"a-b"/);
});

const TYPED = `
nest: true
expand: { col: tags, separator: ";", as: tag }
let: { net: [net, number] }
columns:
  price.net: net
  price.tax: [tax, number, default: 0]
  price.unit: { constant: EUR }
  sold: [sold, required, date: d.M.yyyy, as: date]
  live: [live, boolean, assert: { blank: false }]
  sizes: [sizes, list: { separator: "|", valueTransformers: [number] }]
  tags: [tags, list: ";"]
`;

test("row objects and JSON hold the same typed, nested values", async () => {
  const mapper = await build(TYPED);
  const input = "net,tax,sold,live,sizes,tags\n,,1.2.2024,yes,1| 2.5,a\n";
  const row = { price: { net: null, tax: 0, unit: "EUR" }, sold: "2024-02-01", live: true, sizes: [1, 2.5], tags: ["a"] };
  expect(JSON.parse(mapper.mapText(input, { output: { format: "json" } }))).toEqual([row]);
  expect(await collect(mapper.mapRows(input))).toEqual([{ ...row, sold: new Date("2024-02-01T00:00Z") }]);
});

test("types are exact", async () => {
  const use = `import { mapFile, type OutputRow, type Summary } from "./mapper.js";
    type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    type Wanted = { price: { net: number | null; tax: number; unit: "EUR" }; sold: Date; live: boolean | null; sizes: number[]; tags: string[] };
    export const same: Same<{ [Key in keyof OutputRow]: OutputRow[Key] }, Wanted> = true;
    export const summary: Summary = await mapFile("a", "b", { onProgress: ({ expanded }) => expanded.toFixed() });
    summary.expanded.toFixed();`;
  expect(await strictErrors(TYPED, { "use.ts": use })).toEqual([]);
  const { at } = await build(TYPED, {
    "use.cts": use
      .replace("mapper.js", "mapper.cjs")
      .replace(/await (mapFile.*);/, "undefined as unknown as Awaited<ReturnType<typeof mapFile>>; $1;"),
  });
  await compile(at("m.yaml"), { output: at("mapper.cjs") });
  expect(typeErrors([at("use.cts")], { verbatimModuleSyntax: false })).toEqual([]);
});

test("the code for copies, keys and conditions passes the strictest compiler flags", async () => {
  const mapping = `
input: { aliases: { k: [Key] } }
distinct: [k, a]
filter: { any: [{ col: a, after: 2024-01-01 }, { col: b, gt: { col: c } }, { col: a, contains: x, ignoreCase: true }] }
groupColumn: { col: k, type: filled, write: first }
columnMapping:
  - { type: copyFromOriginal, matching: ^n, nameTransformers: [lookup: { values: { a: b } }], valueTransformers: [fillDown, unique, number] }
  - { type: copyFromOriginal, matching: ^m, nameTransformers: [constant: x], valueTransformers: [constant: y] }
columns: { z: { aggregate: { of: count, col: a } } }`;
  expect(await strictErrors(mapping)).toEqual([]);
});

test("the published schema takes the short form, and refuses its mistakes", () => {
  const schema = JSON.parse(readFileSync(join(ROOT, "schema/mapping.schema.json"), "utf8"));
  const validate = new Ajv({ strict: false }).compile(schema);
  const files = ["examples", "bench/workloads"].flatMap((top) =>
    readdirSync(join(ROOT, top), { recursive: true }).flatMap((name) =>
      /^[\w/]+\.yaml$/.test(name) && !name.endsWith("csvmap.yaml") ? readFileSync(join(ROOT, top, name), "utf8") : [],
    ),
  );
  const chains = TRANSFORMERS.flatMap(({ examples }) => examples.map(({ yaml }) => `columns: { z: [a, ${yaml}] }`));
  expect([TYPED, ...files, ...chains].filter((text) => !validate(parse(text, { merge: true })))).toEqual([]);
  const wrong = ["{}", "columns: { z: [a, uper] }", "columns: { z: { number: { scal: 2 } } }", "columns: { z: [] }"];
  expect(wrong.filter((text) => validate(parse(text)))).toEqual([]);
});
