import { expect, test } from "vitest";
import { build, thrown } from "./support/project.js";
import { strictErrors } from "./support/typescript.js";

const csvOf = (cell) => `x,a\n1,"${cell}"\n`;
const LANDS = "lookup: { values: { DE: Germany, New Zealand: NZ } }";
const KEYWORDS = "lookup: { match: contains, ignoreCase: true, values: { corner mart: food } }";
const PAIRS = "lookup: { keyCols: [k, l], fromCols: [x, a], valueCol: v, values: [[k, l, v], [1, DE, found]] }";

test.each([
  [LANDS, " DE\u00a0", "Germany"],
  [LANDS, " New  Zealand", "NZ"],
  [KEYWORDS, "CORNER   MART 12", "food"],
  ["date: MMM d yyyy", "Mar  4 2024", "2024-03-04"],
  ["date", "2024-03-04\t10:00", "2024-03-04"],
])("the trim that is advised for %s reads %j", async (step, cell, read) => {
  const { mapText } = await build(`columns: { z: [a, ${step}] }`);
  const [, advised] = /put (trim.*) before/.exec(thrown(() => mapText(csvOf(cell))).message);
  expect((await build(`columns: { z: [a, ${advised}, ${step}] }`)).mapText(csvOf(cell))).toBe(`z\n${read}\n`);
});

test("a padded column of a key is to be trimmed under let", async () => {
  const mapping = `columns: { z: { ${PAIRS} } }`;
  const { mapText } = await build(mapping);
  expect(thrown(() => mapText(csvOf("DE "))).message).toContain("put trim on the columns of fromCols, under let");
  expect((await build(`let: { a: [a, trim] }\n${mapping}`)).mapText(csvOf("DE "))).toBe("z\nfound\n");
});

test.each([
  [LANDS, " FR "],
  ["date: MMM d yyyy", "Feb  30 2024"],
])("no trim is advised where it would not help: %s on %j", async (step, cell) => {
  const { mapText } = await build(`columns: { z: [a, ${step}] }`);
  expect(thrown(() => mapText(csvOf(cell))).message).not.toContain("trim");
});

test("the code that looks for such advice is well typed", async () => {
  expect(await strictErrors(`columns: { b: [a, ${LANDS}], c: [a, ${KEYWORDS}], d: { ${PAIRS} }, e: [a, date: excel] }`)).toEqual(
    [],
  );
});

test.each(["[a, number]", "{ formula: a * 2 }", "[a, date]"])(
  "a placeholder under %s is advised as a null value",
  async (column) => {
    const { mapText } = await build(`columns: { x: x, z: ${column} }`);
    for (const cell of ["--", "-", "—", "?", "n.a."]) {
      expect(thrown(() => mapText(csvOf(cell))).message).toContain(`add "${cell}" to nullValues`);
      expect(mapText(csvOf(cell), { input: { nullValues: [cell] } })).toBe("x,z\n1,\n");
    }
    expect(thrown(() => mapText(csvOf("twelve"))).message).not.toContain("nullValues");
  },
);
