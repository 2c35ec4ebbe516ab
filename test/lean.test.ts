import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { compile } from "../compiler/index.js";
import { build, collect, folderWith, inChunks } from "./support/project.js";

const RENAMES = "columns: { x: a, y: b }";
const MAPPINGS = {
  renames: RENAMES,
  "a copy, which needs the search": { columnMapping: [{ type: "copyFromOriginal" }] },
  "its own dialect and footer":
    'input: { delimiter: ";", comment: "#", skipFooter: 1 }\ncolumns: { x: [a, upper], y: [b, number] }',
};

async function outcome(mapper, bytes, size, options = {}) {
  const [warnings, rejected] = [[], []];
  const onReject = ({ code, line, cells }) => rejected.push({ code, line, cells });
  try {
    const rows = await collect(
      mapper.mapRows(inChunks(bytes, size), { ...options, onReject, onWarning: (some) => warnings.push(some) }),
    );
    return { rows, rejected, warnings };
  } catch (error) {
    if (error.name !== "CsvmapError") throw error;
    return { code: error.code, isRefused: /without --lean\.$/.test(error.message) };
  }
}

const cell = fc.constantFrom(
  "1",
  "2.5",
  "17",
  "x",
  "\u00fc",
  "\u4e2d",
  "\ufffd",
  "",
  " y",
  '"p,q"',
  '"r\n1,2"',
  '="07"',
  "Total",
  "a",
  "b",
  '"s"t',
);
const file = fc
  .record({
    top: fc.constantFrom("", "", "", "", "", "\ufeff", "\n", "Report\n", "sep=;\n", "sep=,\n", "# note\n"),
    header: fc.constantFrom(
      ["a", "b"],
      ["a", "b"],
      ["b", "a", "c"],
      ["A", "B "],
      ["a", " b"],
      ["1", "2"],
      ["_line", "_code", "_error", "a", "b"],
    ),
    rows: fc.array(fc.array(cell, { minLength: 1, maxLength: 3 }), { maxLength: 8 }),
    delimiter: fc.constantFrom(",", ",", ",", ";", ";", "\t"),
    lineEnd: fc.constantFrom("\n", "\r\n"),
    encoding: fc.constantFrom("utf8", "utf8", "utf8", "utf8", "latin1", "utf16le"),
  })
  .map(({ top, header, rows, delimiter, lineEnd, encoding }) =>
    Buffer.from(top + [header, ...rows].map((cells) => cells.join(delimiter)).join(lineEnd), encoding),
  );

test.each(Object.keys(MAPPINGS))("with %s, a lean mapper does what a full one does, or fails", async (name) => {
  const [full, lean] = await Promise.all([false, true].map((isLean) => build(MAPPINGS[name], {}, { target: "web", lean: isLean })));
  let mapped = 0;
  const agree = fc.asyncProperty(file, fc.constantFrom(1, 2, 7, 1000), async (bytes, size) => {
    const [expected, got] = [await outcome(full, bytes, 1000), await outcome(lean, bytes, size)];
    if (got.rows) mapped++;
    // A title of several cells passes for a header that lacks the columns.
    if (!got.isRefused && got.code !== "unknown-column") expect(got).toEqual(expected);
  });
  await fc.assert(agree, { seed: 1, numRuns: 400 });
  expect(mapped).toBeGreaterThan(15);
});

let lean;
beforeAll(async () => {
  lean = await build(RENAMES, {}, { lean: true });
});

test.each([
  ["Windows-1252", Buffer.from("a,b\n\u00fc,1\n", "latin1"), {}, "bad-encoding"],
  ["UTF-16", Buffer.from("a,b\n1,2\n", "utf16le"), {}, "bad-encoding"],
  ["UTF-16 with a mark", Buffer.from("\ufeffa,b\n1,2\n", "utf16le"), {}, "bad-encoding"],
  ["another delimiter", "a;b\n1;2\n", {}, "bad-option"],
  ["a sep= line", "sep=,\na,b\n1,2\n", {}, "bad-option"],
  ["a title", "Report\na,b\n1,2\n", {}, "bad-option"],
  ["a title of several cells", "Report,May\na,b\n1,2\n", {}, "unknown-column"],
  ["padding", "a, b\n1, 2\n", {}, "bad-option"],
  ["records", [{ a: 1, b: 2 }], {}, "bad-option"],
  ...[
    { encoding: "cp850" },
    { stopAt: "1" },
    { skipFooter: 1 },
    { skipLines: 1 },
    { backslashEscapes: true },
    { header: false },
  ].map((input) => [Object.keys(input)[0], Buffer.from("a,b\n1,2\n"), input, "bad-option"]),
])("a lean mapper refuses %s, and names the way out", (_, source, input, code) => {
  expect(() => lean.mapText(source, { input })).toThrow(
    expect.objectContaining({ code, message: expect.stringContaining("without --lean") }),
  );
});

test("a lean mapper takes a dialect from its caller, and tells an importer of other headers", async () => {
  expect(lean.mapText("a; b\n1; 2\n", { input: { delimiter: ";", trim: true } })).toBe("x,y\n1,2\n");
  expect(await lean.inspect("p,q\n1,2\n")).toMatchObject({ headers: ["p", "q"], missing: ["a", "b"] });
});

test("a lean command maps a file on threads", async () => {
  const rows = Array.from({ length: 3000 }, (_, index) => `${index},\u00fc\n`).join("");
  lean.write("in.csv", `\ufeffa,b\n${rows}`);
  expect((await lean.run("in.csv", "-o", "out.csv", "--threads", "2")).status).toBe(0);
  expect(lean.read("out.csv")).toBe(`x,y\n${rows}`);
});

test.each([
  ["input: { encoding: cp850 }", "m.mjs"],
  ["output: { format: xlsx }", "m.mjs"],
  ["", "m.html"],
])("%j cannot be compiled to a lean %s", async (options, name) => {
  const folder = folderWith({ "m.yaml": `${options}\n${RENAMES}` });
  await expect(compile(folder.at("m.yaml"), { output: folder.at(name), lean: true })).rejects.toThrow(/lean/);
});
