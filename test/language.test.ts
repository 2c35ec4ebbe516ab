import { expect, test } from "vitest";
import { add, build, copy, from, thrown, use } from "./support/project.js";

const [upper, required, counter] = ["upper", "required", "counter"].map((type) => use(type));
const constant = (value) => use("constant", { value });
const column = (col) => use("column", { col });
const fallback = (...valueTransformers) => use("fallback", { valueTransformers });
const once = (name, ...valueTransformers) => use("oncePerGroup", { name, valueTransformers });
const table = (more, ...rows) => use("lookup", { keyCol: 0, valueCol: 1, values: [["k", "v"], ...rows], ...more });
const inGroups = (groups, step, more = {}) => ({ ...step, groups, ...more });
const grouped = (col, type, ...columnMapping) => ({ groupColumn: { col, type }, columnMapping });
const AB = "a,b\nx,y\n";

test.each([
  ["a transform changes a copied column in place", [copy(), from("a", "a", upper)], AB, "a,b\nX,y\n"],
  ["a transform above the copy still wins", [from("b", "b", upper), copy()], AB, "b,a\nY,x\n"],
  ["a removed name can be added again", [copy(), use("removeColumns", { cols: ["a"] }), from("a", "a")], AB, "b,a\ny,x\n"],
  ["a removal above the copy empties the column", [use("removeColumns", { cols: ["a"] }), copy()], AB, "a,b\n,y\n"],
  ["priority orders evaluation", [add("late", column("early")), from("a", "early", upper)], AB, "late,early\nX,X\n"],
  ["a later copy brings the input back", [{ ...from("a", "a", upper), priority: 1 }, copy(), from("a", "z")], AB, "a,b,z\nx,y,x\n"],
  ["the input beats another group's write", [inGroups(["g"], from("a", "a", upper)), add("z", column("a"))], AB, "z\nx\n"],
  [
    "another group's write serves if the input lacks the name",
    [inGroups(["g"], from("a", "n", upper)), add("z", column("n"))],
    AB,
    "z\nX\n",
  ],
  ["a virtual write beats the input", [inGroups(["virtual"], from("a", "b", upper)), add("z", column("b"))], AB, "z\nX\n"],
  ["an unwanted group does not run", [copy(), inGroups(["g"], from("gone", "z", required))], AB, AB],
  ["an input column beats a built-in", [from("index", "i"), from("groupRows", "n")], "index\n7\n", "i,n\n7,1\n"],
  [
    "a miss inside a part moves on",
    [
      from(
        "a",
        "z",
        fallback(
          use("multipartString", { parts: [{ fromCol: "a", valueTransformers: [table({})] }] }),
          column("gone"),
          column("b"),
        ),
      ),
    ],
    AB,
    "z\ny\n",
  ],
  [
    "a lookup has no prototype",
    [from("a", "z", table({ missingValue: "-" }, ["__proto__", "p"]))],
    "a\nconstructor\n__proto__\n",
    "z\n-\np\n",
  ],
  [
    "keys of several columns do not run together",
    [
      add(
        "z",
        use("lookup", {
          keyCols: [0, 1],
          fromCols: ["a", "b"],
          valueCol: 2,
          header: false,
          values: [
            ["xy", "", "1"],
            ["x", "y", "2"],
          ],
        }),
      ),
    ],
    AB,
    "z\n2\n",
  ],
  [
    "shared work gives each column its own result",
    [from("a", "p", upper), from("a", "q", upper), from("a", "r", upper, use("replace", { find: "X", replace: "!" }))],
    AB,
    "p,q,r\nX,X,!\n",
  ],
  ["constants fold", [add("z", constant(" Ä b "), use("trim"), use("slugify"), upper)], AB, "z\nA-B\n"],
  [
    "asc groups read integers as parseInt does",
    grouped("a", "asc", add("g", use("groupCounter")), from("groupFirstIndex", "f")),
    "a\n1\n2x\n2\nno\n1\n0\n",
    "g,f\n0,0\n1,0\n2,0\n3,0\n4,0\n0,5\n",
  ],
  ["a key that comes back starts a group", grouped("a", "constant", from("groupRows", "n")), "a\nx\nx\ny\nx\n", "n\n2\n2\n1\n1\n"],
  [
    "a shared name gives the result of a step in another group",
    [inGroups(["g"], from("a", "p", once("k", upper))), from("b", "q", once("k", upper))],
    AB,
    "q\nX\n",
  ],
  [
    "the filter reads a computed column before asserts",
    {
      filter: { col: "n", gt: 1 },
      columnMapping: [add("i", counter), from("a", "n", required, use("number", { decimal: ",", outDecimal: "," }))],
    },
    'a,b\n,1\n"0,5",1\n"1,5",1\n',
    'i,n\n0,"1,5"\n',
  ],
  [
    "the filter prefers the input column",
    { filter: { col: "a", equals: "x" }, columnMapping: [from("a", "a", upper)] },
    "a\nx\nX\n",
    "a\nX\n",
  ],
  [
    "a header that is merely alike hides no computed column",
    { filter: { col: "status", equals: "ok" }, columnMapping: [from("Status", "status", use("lower"))] },
    "Status\nOK\nno\n",
    "status\nok\n",
  ],
  [
    "nor a declared one",
    {
      input: { columns: ["Status"] },
      filter: { col: "status", equals: "ok" },
      columnMapping: [from("Status", "status", use("lower"))],
    },
    "STATUS\nOK\n",
    "status\nok\n",
  ],
  ["nor a built-in", [copy(), from("index", "i")], "Index\nq\n", "Index,i\nq,0\n"],
  [
    "fillDown in a branch sees the rows that took another",
    [
      from(
        "a",
        "z",
        use("case", { cases: [{ when: { blank: true }, valueTransformers: [fallback(column("b"), use("fillDown"))] }] }),
      ),
    ],
    "a,b,c\nx,,1\n,,2\n,y,3\n",
    "z\nx\nx\ny\n",
  ],
  [
    "fillDown sees filtered rows",
    { filter: { col: "b", blank: false }, columnMapping: [from("a", "z", upper, use("fillDown"))] },
    "a,b\nlamps,\n,1\n",
    "z\nLAMPS\n",
  ],
  [
    "groups by a filled-down column",
    grouped("k", "constant", from("a", "k", use("fillDown")), from("groupRows", "n")),
    "a,b\nx,1\n,2\ny,3\n",
    "k,n\nx,2\nx,2\ny,1\n",
  ],
  [
    "text stays text",
    {
      description: "*/ throw 1 /*\n`\u2028",
      columnMapping: [
        from("a", "*/'\\", constant("`${1}`\u2028</script>")),
        from("b", "__proto__", upper),
        from("b", "to", constant("to")),
      ],
    },
    AB,
    "*/'\\,__proto__,to\n`${1}`\u2028</script>,Y,to\n",
  ],
  [
    "scalars keep their spelling, and anchors merge",
    "x-base: &base { type: addColumn, valueTransformers: [{ type: constant, value: 1.50 }] }\ncolumnMapping:\n  - { <<: *base, toCol: 007 }\n  - { <<: *base, toCol: true }\n",
    AB,
    "007,true\n1.50,1.50\n",
  ],
])("%s", async (_name, mapping, input, expected) => {
  expect((await build(mapping)).mapText(input)).toBe(expected);
});

test("a row error gives its code, line, column, value and place", async () => {
  const mapper = await build(
    "columnMapping:\n  - type: transformColumn\n    fromCol: b\n    toCol: z\n    valueTransformers:\n      - { type: number }\n",
  );
  expect(thrown(() => mapper.mapText('a,b\n"1\n2",3\n4,five\n'))).toMatchObject({
    code: "bad-number",
    line: 4,
    column: "b",
    value: "five",
    mapping: "m.yaml:6:9",
  });
});

test("a rejected row advances no counter and seeds no group, but feeds fillDown and counts in groupRows", async () => {
  const steps = [
    from("b", "first", once("k")),
    from("c", "c", required),
    from("d", "d", use("fillDown")),
    add("i", counter),
    add("g", use("groupCounter")),
    add("n", column("groupRows")),
  ];
  const mapper = await build(grouped("a", "constant", ...steps));
  const lines = [];
  expect(mapper.mapText("a,b,c,d\nx,1,,top\nx,2,ok,\nx,3,ok,\n", { onReject: ({ line }) => lines.push(line) })).toBe(
    "first,c,d,i,g,n\n2,ok,top,0,0,3\n2,ok,top,1,1,3\n",
  );
  expect(lines).toEqual([2]);
});

test("held-back groups and kept values outlast batches", async () => {
  const sizes = [30_000, 1, 2, 50_000, 700];
  const mapper = await build(
    grouped(
      "a",
      "constant",
      from("b", "b"),
      from("b", "first", once("k")),
      from("c", "c", use("fillDown")),
      from("groupRows", "n"),
    ),
  );
  const lines = (format) =>
    sizes.flatMap((size, group) => Array.from({ length: size }, (_, row) => format(group, row, size))).join("");
  const input = lines((group, row) => `${group},"""${row}",${row === 0 ? `top${group}` : ""}\n`);
  expect(
    mapper.mapText(`a,b,c\n${input}`) === `b,first,c,n\n${lines((group, row, size) => `"""${row}","""0",top${group},${size}\n`)}`,
  ).toBe(true);
});

test("random is repeatable with a seed, and does not repeat itself", async () => {
  const mapper = await build([add("r", use("random", { size: 16, chars: "0123456789abcdef" }))]);
  const [first, again, other] = [1, 1, 2].map((seed) => mapper.mapText(`a\n${"x\n".repeat(200_000)}`, { seed }));
  expect([first === again, first === other, new Set(first.split("\n")).size]).toEqual([true, false, 200_002]);
});

test("a mapping of 2,000 columns has no function too large for V8 to optimise", async () => {
  const names = Array.from({ length: 2000 }, (_, index) => `c${index}`);
  const mapper = await build(names.map((name) => from(name, name, required, upper)));
  expect(mapper.mapText(`${names}\n${names}\n`, { input: { repeatedHeaders: "keep" } })).toBe(
    `${names}\n${names.join().toUpperCase()}\n`,
  );
  const bodies = mapper.read("mapper.cjs").match(/function (first|from\w+)Steps\d*\(.*?\n {2}}/gs);
  expect(Math.max(...bodies.map(({ length }) => length))).toBeLessThan(24_000);
});

test("a function's throw is a row error, and its imports are bundled", async () => {
  const files = {
    "f.ts":
      'import { limit } from "./limit.js";\nexport function check(value: string) { if (value.length > limit) throw new Error("too long"); return undefined; }',
    "limit.ts": "export const limit = 1;",
  };
  const mapper = await build([from("a", "z", use("function", { module: "f.ts", export: "check" }))], files);
  expect(thrown(() => mapper.mapText("a\nx\nxy\n"))).toMatchObject({
    code: "function-failed",
    line: 3,
    message: expect.stringContaining("too long"),
  });
  expect(mapper.read("mapper.cjs")).not.toContain(mapper.path);
});

test("--compat keeps csv-mapper's ways", async () => {
  const mapping =
    "note: x\ncolumnMapping:\n  - { type: copyFromOriginal }\n  - { type: transformColumn, fromCol: gone, toCol: a, valueTransformers: [{ type: constant, value: 1.50 }] }\n  - { type: transformColumn, fromCol: b, toCol: z }\n";
  const mapper = await build(mapping, {}, { compat: true });
  const codes = [];
  expect(mapper.mapText("a,b,b\n1,2,3\n,,\n", { onWarning: ({ code }) => codes.push(code) })).toBe(
    "a,b,b,a,z\n1.5,2,3,1.5,3\n1.5,,,1.5,",
  );
  expect(codes).toEqual(["unknown-column", "repeated-column"]);
});
