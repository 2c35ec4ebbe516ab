import { beforeAll, expect, test } from "vitest";
import { build, thrown } from "./support/project.js";

const everyRoute = (format) => `
input: { delimiter: ";" }
groupColumn: { col: k }
columns:
  number: [a, number: { ${format} }]
  formula: { formula: a * 1 }
  sum: { aggregate: { of: sum, col: a } }
filter: { col: a, gt: -8 }`;

let german;
let unformatted;
beforeAll(async () => {
  german = await build(everyRoute('decimal: ",", thousands: ".", units: [EUR]'));
  unformatted = await build(`
input: { delimiter: ";" }
groupColumn: { col: k }
columns:
  formula: { formula: a * 1 }
  sum: { aggregate: { of: sum, col: b } }
filter: { col: c, gt: -8 }`);
});

const lastLine = (text) => text.trimEnd().split("\n").at(-1);

test.each([
  ["12,-", "12"],
  ["12,--", "12"],
  ["1.250,- €", "1250"],
  ["EUR 1.250,–", "1250"],
  ["12,— EUR", "12"],
  ["2,5-", "-2.5"],
  ["–7,5", "-7.5"],
  ["–EUR 7,5", "-7.5"],
])("%s is %s to number, formulas, sums and conditions", (written, read) => {
  expect(lastLine(german.mapText(`k;a\n1;${written}\n`))).toBe([read, read, read].join());
});

test.each([
  ["12.-", "12"],
  ["12.––", "12"],
  ["–7.5", "-7.5"],
])("%s is %s without a format", (written, read) => {
  expect(lastLine(unformatted.mapText(`k;a;b;c\n1;${written};${written};${written}\n`))).toBe([read, read].join());
});

test.each(["a", "b", "c"])("a number of more than 4,096 characters is a row error (column %s)", (column) => {
  const map = (number) =>
    unformatted.mapText(`k;a;b;c\n1;${["a", "b", "c"].map((name) => (name === column ? number : "1")).join(";")}\n`);
  expect(map("7".repeat(4096))).toContain("\n");
  for (const number of ["7".repeat(4097), `${"0".repeat(4096)}1`, `0.${"7".repeat(30_000)}`])
    expect(thrown(() => map(number))).toMatchObject({
      code: "bad-number",
      column,
      message: expect.stringContaining("at most 4096"),
    });
});

test("a dash that is no minus is not advised as a unit that changes nothing", () => {
  expect(thrown(() => german.mapText("k;a\n1;—7,5\n")).message).toContain('give number negativeUnits: ["—"]');
});
