// Ten times the input may take ten times the work. A search that starts again from the top would take a hundred times.
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { build, copy, ROOT } from "./support/project.js";

const WORDS = fc.sample(fc.stringMatching(/^[a-z]{6,10}$/), 20_000);
const lines = (count, line) =>
  Array.from({ length: count }, (_, index) => `${line(WORDS[index % WORDS.length], index)}\n`).join("");
const names = (count) => Array.from({ length: count }, (_, index) => `${WORDS[index]}${index}`);
const TABLE = "a,b,c\n1,2,3\n";

const open = await build([copy()]);
const named = await build("columns: { a: a }");
const summed = await build("groupColumn: { col: a }\ncolumns: { a: a, total: { aggregate: { of: sum, col: b } } }");

async function workOf(mapper, input, ...texts) {
  const files = texts.map((_, index) => `${index}.csv`);
  for (const [index, file] of files.entries()) mapper.write(file, texts[index]);
  const { out, err } = await mapper.node(
    join(ROOT, "test/support/count-work.cjs"),
    "mapper.cjs",
    JSON.stringify({ input }),
    ...files,
  );
  expect(err).toBe("");
  return JSON.parse(out);
}

/** A name, a mapper, its options, and the file of a size. */
const SHAPES = [
  ["empty rows below a footer", named, { skipFooter: 1 }, (size) => `${TABLE}Total,,3\n${",,\n".repeat(4 * size)}`],
  [
    "kept empty rows below a footer",
    named,
    { skipFooter: 1, emptyRows: "keep" },
    (size) => `${TABLE}Total,,3\n${",,\n".repeat(4 * size)}`,
  ],
  ["a footer as long as the table", named, { skipFooter: 1e6 }, (size) => TABLE + lines(size, (word) => `${word},1,2`)],
  ["comments above the header", named, { comment: "#" }, (size) => lines(size, (word) => `# ${word}`) + TABLE],
  ["comments below the header", open, { comment: "#" }, (size) => `a,b\n${lines(size, (word) => `# ${word}`)}1,2\n`],
  ["commas above the header", open, {}, (size) => ",,,\n".repeat(4 * size) + TABLE],
  ["empty lines above the header", named, {}, (size) => "\r\n".repeat(8 * size) + TABLE],
  ["lines to skip", named, { skipLines: 1e6 }, (size) => lines(size, (word) => word), "empty-input"],
  ["one column", open, {}, (size) => lines(size, (word) => word)],
  ["a long first cell", open, {}, (size) => `${"1".repeat(20 * size)}x y,b\na,b\n`],
  ["a quote that never closes", named, {}, (size) => `${TABLE}"${lines(2 * size, (word) => word)}`, "unclosed-quote"],
  ["a nearly repeated header", open, {}, (size) => `${names(size)}\n${names(size).with(size - 1, "x")}\n`],
  [
    "rows that all break the shapes",
    open,
    {},
    (size) => `a,b,c\n${"2025-01-02,x,1\n".repeat(30)}${lines(size, (word) => `${word},,`)}`,
  ],
  ["long rows", open, {}, (size) => TABLE + lines(size, (word) => `${word},x,y,z`)],
  ["one row group", summed, {}, (size) => `a,b\n${"k,1.5\n".repeat(2 * size)}`],
  ["many row groups", summed, {}, (size) => `a,b\n${lines(size, (word, index) => `${word},${index}`)}`],
];

test.each(SHAPES.map(([name, mapper, input, file, code = "ok"]) => ({ name, mapper, input, file, code })))(
  "$name",
  async ({ mapper, input, file, code }) => {
    const [small, large] = await workOf(mapper, input, file(2000), file(20_000));
    expect([small.code, large.code]).toEqual([code, code]);
    expect(large.work / small.work).toBeLessThan(14);
  },
);

test("a row's work does not grow with a table of keywords", async () => {
  const rows = (count) => `a\n${lines(count, (word) => word.toUpperCase().repeat(4))}`;
  const workPerRow = async (keys) => {
    const mapping = "columns: { z: [a, lookup: { file: k.csv, keyCol: 0, valueCol: 1, match: contains, missingValue: none }] }";
    const [, few, many] = await workOf(
      await build(mapping, { "k.csv": lines(keys, (word, index) => `${word}${index},v`) }),
      {},
      rows(1),
      rows(100),
      rows(300),
    );
    return many.work - few.work;
  };
  expect((await workPerRow(2000)) / (await workPerRow(200))).toBeLessThan(2);
});
