import { expect, test } from "vitest";
import { CATALOGUE } from "../compiler/diagnostics/catalogue.js";
import { check } from "../compiler/index.js";
import { folderWith } from "./support/project.js";

/** The first transformer is on line 6. */
const chain = (...transformers) =>
  `columnMapping:\n  - type: transformColumn\n    fromCol: price\n    toCol: out\n    valueTransformers:\n${transformers.map((text) => `      - ${text}\n`).join("")}`;
const steps = (...lines) => `columnMapping:\n${lines.map((line) => `  - ${line}\n`).join("")}`;
/** The entry is on line 2. */
const entry = (text, top = "") => `columns:\n  out: ${text}\n${top}`;
const FILES = {
  "in.csv": "price,name,twice,twice\n1,x,2,3\n",
  "short.csv": "k;v\na\n",
  "slow.mjs": 'const mark = await Promise.resolve("!");\nexport const f = (value) => value + mark;\n',
  "near.ts": "export interface Row { Out?: string; [name: string]: unknown }",
  "f.ts":
    "export const half = (value: number) => value / 2;\nexport const needs = (value: string, row: { name: string }) => value + row.name;\n",
  "shop.ts":
    'interface Fits { out: string; note?: string }\nexport type Wants = { out: number; vendor: string };\nimport type { Gone } from "./gone";\nexport interface Broken { out: Gone }\n',
};
const bomb = `x-0: &a0 [{ type: upper }]\n${Array.from({ length: 9 }, (_, level) => `x-${level + 1}: &a${level + 1} [${Array(9).fill(`{ type: fallback, valueTransformers: *a${level} }`)}]\n`).join("")}`;

const CASES = [
  [["needs-version-2 2", "unknown-column 2"], entry("= price * 2")],
  [["bad-base 2"], "version: 2\nextends: m.yaml"],
  [["made-again 3"], "columns:\n  Price: name\n  out: = price\nversion: 2", /output.Price/],
  [["never-equal 2"], entry('= if(price > 1, "high", "low") = "hihg"', "version: 2"), /"high"/],
  [["unused-definition 4", "unused-definition 5"], entry("name", "version: 2\nparams: { p: {} }\ntables: { t: { key: k } }")],
  [[], chain("type: upper")],
  [["bad-yaml 3"], "columnMapping:\n  - type: addColumn\n   toCol: [x\n"],
  [["bad-yaml 6"], chain('{ type: regexp, find: "\\d\\d", replace: x }'), /single quotes/],
  [["unreadable-mapping 1"], Buffer.from("description: Caf\xe9\n", "latin1")],
  [["wrong-shape 1"], ""],
  [["mapping-too-large 1"], `columnMapping: ${"[".repeat(70)}${"]".repeat(70)}`],
  [[expect.stringContaining("mapping-too-large")], bomb + steps("{ type: addColumn, toCol: a, valueTransformers: *a9 }")],
  [
    ["unknown-type 6", "unknown-type 7", "unknown-column 8"],
    chain("type: uper", "type: addColumn", "{ type: column, col: nmae }"),
    /"upper".*is a step.*"name"/s,
  ],
  [["unknown-type 6"], chain("type: zzzzzz"), /the types are/],
  [["unknown-type 2"], steps("{ type: addColum, toCol: a }", "{ type: addColumn, toCol: b, fromCol: a }")],
  [["unknown-key 6"], chain("{ type: regexp, fnid: a, replace: b }"), /"find"/],
  [
    ["unknown-key 2"],
    steps("{ type: addColumn, fromCol: name, tocol: a }", "{ type: addColumn, toCol: b, fromCol: a }"),
    /"toCol"/,
  ],
  [["unknown-key 2"], steps("{ type: addColumn, toCol: a, value: 1 }"), /belongs to a transformer/],
  [["missing-key 6"], chain("{ type: regexp, find: a }")],
  [["missing-key 6"], chain("{ type: assert, that: { col: name } }")],
  [["conflicting-keys 6"], chain("{ type: lookup, keyCol: 0, valueCol: 1, file: a.csv, values: [] }")],
  [["wrong-shape 6"], chain("{ type: fallback, valueTransformers: { type: upper } }"), /a list/],
  [["wrong-shape 6"], chain("{ type: constant, value: [1] }")],
  [[], chain("upper")],
  [["bad-value 6"], chain('{ type: number, thousands: "." }')],
  [["bad-value 1"], `input: { encoding: klingon }\n${chain("type: upper")}`],
  [
    ["bad-regexp 6", "bad-regexp 7"],
    chain('{ type: regexp, find: "(a", replace: b }', "{ type: regexp, find: a, replace: b, flags: x }"),
  ],
  ...["YYYY-MM-dd", "dd.mm.yyyy", "dMyyyy", "d.M.yyyy hh:mm", "d.M.", "d 'of"].map((pattern) => [
    ["bad-date-pattern 6"],
    chain(`{ type: date, from: "${pattern}" }`),
  ]),
  [["bad-template 6", "unknown-column 6"], chain('{ type: template, value: "} {nam}" }')],
  [["repeated-column 6"], chain("{ type: column, col: twice }"), /3 and 4/],
  [["read-before-write 6"], `${chain("{ type: column, col: later }")}  - { type: addColumn, toCol: later, fromCol: name }\n`],
  [["depends-on-position 1"], `filter: { col: out, gt: 1 }\n${chain("type: counter")}`],
  [["bad-lookup-file 6"], chain("{ type: lookup, keyCol: 0, valueCol: 1, file: gone.csv }")],
  [["bad-lookup-column 6"], chain("{ type: lookup, keyCol: kee, valueCol: v, values: [[key, v]] }"), /"key"/],
  [["detected 6", "irregular-file 6"], chain("{ type: lookup, keyCol: k, valueCol: v, file: short.csv }")],
  [
    ["part-never-fits 6"],
    chain("{ type: multipartString, parts: [{ size: 2, valueTransformers: [{ type: random, size: 3, chars: a }] }] }"),
  ],
  [["bad-function 6"], chain("{ type: function, module: f.ts, export: half }"), /number/],
  [["bad-function 6"], chain("{ type: function, module: f.ts, export: needs }"), /cols/],
  [["bad-function 6"], chain("{ type: function, module: f.ts, export: need }"), /"needs"/],
  [[], chain("{ type: function, module: f.ts, export: needs, cols: [name] }")],
  [["bad-sample 1"], chain("type: upper"), /gone/, { sample: "gone.csv" }],
  [[], chain("type: upper"), /^/, { expect: "shop.ts#Fits" }],
  [["type-mismatch 1", "type-mismatch 4"], chain("type: upper"), /"vendor".*as: number/s, { expect: "shop.ts#Wants" }],
  [["bad-expectation 1"], chain("type: upper"), /"Fits"/, { expect: "shop.ts#Fit" }],
  [["bad-expectation 1"], chain("type: upper"), /cannot be resolved: Gone/, { expect: "shop.ts#Broken" }],
  [["near-miss 4"], chain("type: upper"), /"Out"/, { expect: "near.ts#Row" }],
  [["unportable-function 6"], chain("{ type: function, module: slow.mjs, export: f }"), /awaits/],
  [["todo-left 2"], entry("name # TODO: is this it?")],
  [[], entry("{ constant: '# TODO' }")],
  [["number-read-again 2"], entry("[price, number, number: { decimal: ',' }]")],
  [["sorted-as-text 2"], "version: 2\nsort: [price]\ncolumns: { z: = price * 2 }"],
  [["no-source 2"], entry("{ default: 0 }")],
  [["transformer-as-name 2", "unknown-column 2"], entry("[trim, upper]")],
  [["read-as-null 2"], entry("[name, lookup: { values: { a: Smith, John } }]")],
  [["missing-capture 6"], chain('{ type: regexp, find: "(a)", replace: $2 }')],
  ...["(a+)+$", "^(\\w+\\s?)*$", "(a|aa)+b", "(\\w|\\d)*!"].map((find) => [
    ["slow-regexp 6"],
    chain(`{ type: regexp, find: '${find}', replace: x }`),
  ]),
  ...["^(\\d+,)*$", "(a|ab)*c"].map((find) => [[], chain(`{ type: regexp, find: '${find}', replace: x }`)]),
  [["always-empty 2"], steps("{ type: removeColumns, cols: [name] }", "{ type: copyFromOriginal }")],
  [["always-empty 2"], steps("{ type: addColumn, toCol: a, valueTransformers: [{ type: upper }] }")],
  [["never-there 2"], steps("{ type: copyFromOriginal, includeCols: [name, prise] }"), /"price"/],
  [["unused-virtual 3"], steps("{ type: copyFromOriginal }", "{ type: addColumn, fromCol: name, toCol: v, groups: [virtual] }")],
  [["discarded-result 7"], chain("type: upper", "{ type: constant, value: x }")],
  [[], chain("type: required", "{ type: constant, value: x }")],
  [["conflicting-lookup-keys 6"], chain("{ type: lookup, keyCol: k, valueCol: v, values: [[k, v], [a, 1], [a, 1], [a, 2]] }")],
  [
    ["shared-once-name 7"],
    chain(
      "{ type: oncePerGroup, name: n, valueTransformers: [{ type: upper }] }",
      "{ type: oncePerGroup, name: n, valueTransformers: [{ type: lower }] }",
    ),
  ],

  [["missing-key 1"], "description: nothing", /columns/],
  [["unknown-column 2"], "columns:\n  a: later\n  later: name\n", /line 3 writes it/],
  [["always-empty 2"], entry("{ upper: }"), /start the entry/],
  [["unused-virtual 3"], entry("name", "let: { spare: price }"), /move it to columns/],
  [["unknown-column 3"], entry("name", "output: { labels: { outt: Out } }"), /"out"/],
  [["name-clash 2"], entry("name\n  out.net: price", "nest: true"), /out\.value/],
  [["name-clash 2"], steps("{ type: copyFromOriginal, includeCols: [price, name], rename: { price: name } }")],
  [["never-there 2"], steps("{ type: copyFromOriginal, rename: { prise: cost } }"), /"price"/],
  [["bad-regexp 2"], steps("{ type: copyFromOriginal, matching: '(' }")],
  [["bad-value 2"], steps("{ type: copyFromOriginal, includeCols: [name], nameTransformers: [template: '{price}'] }"), /no row/],
  ...[
    ["price * 1,19", /1\.19/],
    ["Net price * 2", /braces/],
    ["price * 19%", /0\.19/],
    ["sqrt(price)", /the functions are/],
    ["(price", /ends where "\)"/],
    ["price / 0.0", /zero/],
    ["max(price)", /aggregate/],
    ["round(price, price)", /digits/],
    ["{} + 1", /nothing comes before/],
    [`1${" + 1".repeat(600)}`, /let/],
  ].map(([text, words]) => [["bad-formula 2"], entry(`{ formula: "${text}" }`).replace("Net", "price"), words]),
  [["missing-key 2"], entry("{ aggregate: { of: sum, col: price } }"), /groupColumn/],
  [["depends-on-position 3"], entry("{ counter: }\n  top: { aggregate: { of: max, col: out } }", "groupColumn: { col: name }")],
  [["depends-on-position 4"], entry("{ aggregate: { of: max, col: price } }", "groupColumn: { col: name }\ndistinct: out")],
  [["conflicting-keys 3"], entry("name", "expand: { col: name, cols: [price] }")],
  [["missing-key 3"], entry("name", "expand: { cols: [price] }"), /nameAs/],
  [["unknown-column 2"], entry("price", "expand: { cols: [price], nameAs: k, as: v }")],
  [["bad-value 3"], entry("name", "groupColumn: { cols: [name, price], type: filled }")],
  [["bad-value 3"], entry("name", "filter: { col: name, gt: 2024-01-01 }"), /before and after/],
  [["bad-value 3"], entry("name", "filter: { col: name, after: 1.2.2024 }")],
  [["bad-value 6"], chain("date: { zone: BST }"), /IANA/],
  [["bad-value 6"], chain("date: { toZone: Berlin }"), /Europe\/Berlin/],
  [["bad-value 6"], chain("date: { toZone: Asia/Tokyo, to: \"HH:mm'Z'\" }"), /XXX/],
  [["bad-value 6"], chain("date: { locale: klingon }")],
  [["bad-value 6"], chain("number: { rounding: floor }"), /scale/],

  [["read-as-null 6"], chain("constant: NULL"), /quote/],
  [["read-as-null 6"], chain("constant: #ff0000"), /quote/],
  [["unknown-tag 6"], chain("constant: !ENV REGION")],
  [["first-row-is-header 6"], chain("lookup: { keyCol: 0, valueCol: 1, values: [[A, active], [D, draft]] }")],
  [
    ["overwritten-column 2"],
    steps("{ type: addColumn, fromCol: name, toCol: a }", "{ type: addColumn, fromCol: price, toCol: a }"),
  ],
  [[], steps("{ type: addColumn, fromCol: name, toCol: a }", "{ type: addColumn, fromCol: price, toCol: a, groups: [other] }")],
  [["type-lost 7"], chain("number", "required"), /as: number/],
  [[], chain("number", "required", "as: number")],
  [["doubtful-date-pattern 6"], chain("date: { to: yyyy-mm-dd HH:mm }"), /MM/],
  [["doubtful-date-pattern 6"], chain("date: { to: 'hh:mm' }"), /HH/],
  [["doubtful-date-pattern 6"], chain("date: { from: d.M., to: EEE d MMM }"), /2000/],
  [[], chain("date: { to: 'mm:ss' }")],
  [["unsettled-number 3"], entry("[price, default: 0, number: { decimal: ',' }]", "filter: { col: price, gt: 1 }")],
  [["unsettled-number 3"], entry("[price, number: { decimal: ',' }]", "filter: { col: name, gt: 1 }")],
  [[], entry("[price, required, trim, number: { decimal: ',' }]", "filter: { col: price, gt: 1 }")],
  [["hidden-column 3"], "columns:\n  name: price\ndistinct: [name]"],
  [["number-as-text 3"], entry("[price, number]", "filter: { col: out, equals: 0 }")],
  [[], entry("[price, number: { thousands: ',' }]", "filter: { col: name, gt: 1 }")],
  ...[
    "regexp: { find: /^0+/, replace: '' }",
    "regexp: { find: /abc/gi, replace: '' }",
    "regexp: { find: '(a)(b)', replace: '\\2 $1' }",
    "regexp: { find: '\\p{L}', replace: x }",
    "regexp: { find: '[[:digit:]]', replace: x }",
    "regexp: { find: '\\Aa', replace: x }",
    "replace: { find: '\\s+', replace: x }",
    "split: { separator: '\\t', index: 0 }",
    "random: { size: 4, chars: a-z }",
    "default: 'x:{name}'",
    "case: [{ when: { blank: true }, value: '{name}' }]",
    "template: '{{name}}'",
  ].map((transformer) => [["taken-literally 6"], chain(transformer)]),
  ...[
    "regexp: { find: /img/, replace: / }",
    "regexp: { find: '/img/(\\d+)/', replace: $1 }",
    "regexp: { find: '\\\\p{2}', replace: 'C:\\1' }",
    "regexp: { find: '\\p{L}', replace: x, flags: gu }",
    "replace: { find: '[old]', replace: x }",
    "default: '{\"a\": 1}'",
    "template: '{{other}}'",
  ].map((transformer) => [[], chain(transformer)]),
];

test.each(CASES)("%j", async (expected, mapping, words = /^/, { sample = "in.csv", expect: type } = {}) => {
  const folder = folderWith({ ...FILES, "m.yaml": mapping });
  const { ok, diagnostics } = await check(folder.at("m.yaml"), { sample: folder.at(sample), expect: type && folder.at(type) });
  expect(diagnostics.map(({ code, line }) => `${code} ${line}`)).toEqual(expected);
  expect(diagnostics.map(({ message, hint }) => `${message} ${hint}`).join("\n")).toMatch(words);
  expect(ok).toBe(diagnostics.every(({ code }) => CATALOGUE[code].severity !== "error"));
});

test("every code in the catalogue is tested", () => {
  const tested = new Set(CASES.flatMap(([expected]) => expected.map((text) => String(text).split(" ")[0])));
  // These are in network.test.ts and build.test.ts.
  expect(Object.keys(CATALOGUE).filter((code) => !tested.has(code))).toEqual(["not-from-url", "bad-project", "test-failed"]);
});

test("the command shows the lines and a hint, or JSON", async () => {
  const folder = folderWith({ "m.yaml": chain("type: uper") });
  const shown =
    'm.yaml:6:15: error[unknown-type]: there is no transformer "uper"\n  5 |     valueTransformers:\n  6 |       - type: uper\n    |               ^^^^\n  hint: did you mean "upper"?\n\nm.yaml: 1 error\n';
  expect(await folder.csvmap("check", "m.yaml")).toMatchObject({ status: 1, out: "", err: shown });
  expect(JSON.parse((await folder.csvmap("check", "m.yaml", "--json")).out)).toMatchObject([
    { file: "m.yaml", line: 6, column: 15, endColumn: 19, code: "unknown-type" },
  ]);
});
