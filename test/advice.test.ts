import { parse } from "csv-parse/sync";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { build, copy } from "./support/project.js";

const OPEN = [copy()];
const TABLE = "Date,Text,Sum\n2025-03-04,Tea,-2.10\n2025-03-05,Bus,-3.00\n";
const ROWS = parse(TABLE).slice(1);

/** The flags of each piece of advice that needs nothing filled in, the likeliest first. */
function adviceIn(text) {
  const messages = text.split("\n").filter((line) => /^(error|warning)/.test(line));
  const pieces = messages.flatMap((line) => [...line.matchAll(/Use (--.*?) (?:if|to) /g)].map(([, flags]) => flags));
  return pieces.filter((flags) => !/\b(NAMES?|TEXT|ENCODING)\b/.test(flags));
}

/** A name, a mapping, a file, and the rows that the first piece of advice must lead to. */
const FILES = [
  ["keys and values above", OPEN, `Account:,Everyday\nBalance:,5.00\n${TABLE}`, ROWS],
  ["no header", OPEN, TABLE.slice(14), ROWS],
  ["a title and no header", OPEN, `Statement\n${TABLE.slice(14)}`, ROWS],
  ["a total", OPEN, `${TABLE}Total,,-5.10\n`, ROWS],
  ["a total under a number", "columns: { d: [Date, date], t: Text, s: Sum }", `${TABLE}Total,,-5.10\n`, ROWS],
  ["row names", "columns: { m: mass }", "mass,len\nfox,5.1,60\nowl,1.2,35\n", [["5.1"], ["1.2"]]],
  ["a renamed column", "columns: { d: Date, t: Text, s: Amount }", TABLE, ROWS],
  ["a repeated name", "columns: { z: a }", "a,b,a\n1,2,3\n", [["1"]]],
  ["joined files", OPEN, "a,b\n1,2\na,b\n", parse("1,2\na,b")],
  ["inch marks", OPEN, 'id\tt\ty\n1\t"A\t1990\n2\tB"\t1992\n', parse('1,"""A",1990\n2,"B""",1992')],
  ["a quote left open", OPEN, 'id,t\n1,"A\n2,B\n', parse('1,"""A"\n2,B')],
  ["text after a quote", OPEN, 'id,t\n1,"A" side\n', [["1", '"A" side']]],
  ["spaces before quotes", OPEN, 'id,who,sum\n1, "Roe, Ann", 3.50\n2, "B", 1.00\n', parse('1,"Roe, Ann",3.50\n2,B,1.00')],
  ["escaped quotes", OPEN, 'id,t\n1,"5\\" nail"\n', [["1", '5" nail']]],
  ["Excel's text", OPEN, 'id,who\n="007",="Roe, Ann"\n', [["007", "Roe, Ann"]]],
  ["Excel's text as a number", "columns: { n: [n, number] }", 'n,x\n="7",1\n', [["7"]]],
  ["a null word", "columns: { n: [n, number], x: x }", "n,x\nNULL,1\n", [["", "1"]]],
  ["a dump's null", "columns: { n: [n, number], x: x }", "n\tx\n\\N\t1\n", [["", "1"]]],
  ["Czech", OPEN, iconv.encode("id,n\n1,Dvořák\n", "cp1250"), [["1", "Dvořák"]]],
];

test.each(FILES)("%s: the first advice is right, and the rest lose nothing unsaid", async (_name, mapping, file, rows) => {
  const mapper = await build(mapping, { "in.csv": file });
  const run = (flags) => mapper.shell(`node mapper.cjs in.csv --no-out-header ${flags}`);
  const [first, ...others] = adviceIn((await run("")).err);
  expect(first).toBeDefined();
  const followed = await run(first);
  expect([followed.status, adviceIn(followed.err), parse(followed.out)]).toEqual([0, [], rows]);
  for (const flags of others) {
    const { status, out, err } = await run(flags);
    if (status !== 0 || err.includes("warning")) continue;
    expect(parse(out).flat().length, flags).toBeGreaterThanOrEqual(rows.flat().length);
  }
});

test.each([
  ["Date,Sum\n2026-01-02,-3,50\n2026-01-03,4,20\n"],
  ["Date,Who,Sum\n2026-01-02,Shop,-3.50,\n2026-01-03,Pay, Inc,1.00\n"],
])("no option is advised for cells that were split at their own comma: %j", async (file) => {
  const { status, err } = await (await build(OPEN, { "in.csv": file })).run("in.csv");
  expect([status, adviceIn(err), err]).toEqual([1, [], expect.stringContaining("quotes")]);
});

test("truncating is advised for one long row, and then says what it drops", async () => {
  const mapper = await build(OPEN, { "in.csv": "a,b\n1,2\n3,4,5\n" });
  const [flags] = adviceIn((await mapper.run("in.csv")).err);
  expect((await mapper.run("in.csv", ...flags.split(" "))).err).toMatch(/warning\[cells-dropped\]: in.csv:3: .* 1 long row/);
});

test.each([
  ["1.234,50", "1234.50"],
  ["1,234.50", "1234.50"],
  ["12 kg", "12"],
])("the keys advised for the number %s read it", async (value, read) => {
  const source = `n,x\n"${value}",1\n`;
  const { err } = await (await build("columns: { n: [n, number] }", { "in.csv": source })).run("in.csv");
  const keys = /give number (.*?)(, or .*)?\.\n/.exec(err)[1].replaceAll(" and ", ", ");
  expect((await build(`columns: { n: [n, number: { ${keys} }] }`)).mapText(source)).toBe(`n\n${read}\n`);
});
