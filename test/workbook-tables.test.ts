import { gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import { webHost } from "../runtime/web/host.js";
import { tableAsCsv } from "../runtime/workbook/table.js";
import { csvmapIn } from "./support/in-process.js";
import { build, collect, folderWith, inChunks, thrown } from "./support/project.js";
import { formatted, NOT_AVAILABLE, partsOf, raw, sheetOf, workbookOf, zipOf } from "./support/workbook.js";

const PRICED = 'columns: { sku: sku, price: [price, number: { decimal: ",", thousands: "." }] }';
const PRICES = [["Price list"], [], ["sku", "note", "price"], ["A1", null, 1.659], [], ["A2", NOT_AVAILABLE, "1.659"]];
const PRICED_CSV = "sku,price\nA1,1.659\nA2,1659\n";
const OLD = [
  ["sku", "price"],
  ["Z9", 1],
];
const SEVERAL = workbookOf({ Empty: [], Secret: { rows: OLD, state: "hidden" }, Notes: [["sku"]], Prices: PRICES, Old: OLD });

let priced;
let open;
beforeAll(async () => {
  priced = await build(PRICED, {}, { workbooks: true });
  open = await build("version: 2\ncopy: true", {}, { workbooks: true });
});

function run(mapper, bytes, input) {
  const [warnings, rejects] = [[], []];
  const text = mapper.mapText(bytes, {
    input,
    onWarning: ({ message }) => warnings.push(message),
    onReject: ({ line, code, column, cells }) => rejects.push([line, code, column, ...cells].join()),
  });
  return { text, warnings, rejects };
}

test("a sheet is a table with titles and gaps, whose numbers are in no format of the mapping's", () => {
  const { text, warnings, rejects } = run(priced, sheetOf(PRICES));
  expect([text, rejects]).toEqual([PRICED_CSV, []]);
  expect(warnings).toEqual([expect.stringMatching(/^line 3: this line is the header/)]);
});

test("an error cell rejects its row where it is read, unless it stands for no value", () => {
  expect(run(open, sheetOf(PRICES)).rejects).toEqual(["6,error-cell,note,A2,#N/A,1.659"]);
  expect(run(open, sheetOf(PRICES), { nullValues: ["#N/A"] }).text).toBe("sku,note,price\nA1,,1.659\nA2,,1.659\n");
});

test("the options for rows work as in a file, and a number that waits under skipFooter stays one", () => {
  const rows = Array.from({ length: 400 }, (_, index) => [` A${index} `, 1.659]);
  const book = sheetOf([["# about"], ["Article", "price"], ...rows, ["Total", NOT_AVAILABLE]]);
  const input = { aliases: { sku: "Article" }, comment: "#", trim: true };
  const csv = (from, to) =>
    `sku,price\n${rows
      .map(([sku]) => `${sku.trim()},1.659\n`)
      .slice(from, to)
      .join("")}`;
  for (const ending of [{ skipFooter: 1 }, { stopAt: "^Total" }])
    expect(run(priced, book, { ...input, ...ending })).toEqual({ text: csv(0), warnings: [], rejects: [] });
  expect(run(priced, book, { ...input, skipRows: 2, maxRows: 3 }).text).toBe(csv(2, 5));
  expect(run(priced, book, { header: false, columns: ["sku", "price"], skipLines: 400, skipFooter: 1, trim: true }).text).toBe(
    csv(398),
  );
});

test("a total is warned of, and empty rows are kept only on request and between others", () => {
  const rows = Array.from({ length: 30 }, (_, index) => [formatted(14, 45000 + index), `A${index}`, index]);
  expect(run(open, sheetOf([["day", "sku", "n"], ...rows, ["Total", null, 435]])).warnings.join()).toMatch(
    /^line 32: the last row/,
  );
  expect(run(open, sheetOf([...OLD, [], ["Z8"], [], [""]]), { emptyRows: "keep" }).text).toBe("sku,price\nZ9,1\n,\nZ8,\n");
});

test("a cell beside the table matters only to a copy", () => {
  const book = sheetOf([OLD[0], ...Array(200).fill(OLD[1]), ["Z8", 2, null, "see above"]]);
  expect(run(priced, book).rejects).toEqual([]);
  expect(run(open, book).rejects).toEqual(["202,long-row,,Z8,2,,see above"]);
});

test("the first visible sheet with the columns is read, or the one that is named", () => {
  const book = SEVERAL;
  expect(run(priced, book)).toMatchObject({
    text: PRICED_CSV,
    warnings: [expect.stringContaining('"Prices" is read, and 3 others'), expect.anything()],
  });
  expect(run(open, book).text).toBe("sku\n");
  for (const sheet of ["Old", "OLD", 5, "5"])
    expect(run(priced, book, { sheet })).toEqual({ text: "sku,price\nZ9,1\n", warnings: [], rejects: [] });
  expect(run(priced, book, { sheet: 2 }).warnings.join()).toContain('"Secret", which is hidden');
  expect(thrown(() => run(priced, book, { sheet: "Price" }))).toMatchObject({
    code: "unknown-sheet",
    message: expect.stringContaining('Did you mean "Prices"?'),
  });
  expect(thrown(() => run(priced, book, { sheet: 1 })).message).toContain('the sheet "Empty" is empty');
});

test("every kind of source gives a workbook, and CSV is read as before", async () => {
  const book = sheetOf(PRICES);
  for (const source of [book, new Blob([book]), inChunks(book, 3), gzipSync(book), new Blob([gzipSync(book)])])
    expect(await collect(priced.mapRows(source))).toEqual([
      { sku: "A1", price: 1.659 },
      { sku: "A2", price: 1659 },
    ]);
  for (const text of ["P", "PK\n1\n", "a,b\n1,2\n"])
    expect(await new Response(open.mapStream(inChunks(Buffer.from(text), 1))).text()).toBe(`${text.trim()}\n`);
});

test("a mapper reads files, pipes and lookup tables, and without workbooks names the flag", async () => {
  const mapping = "version: 2\ntables: { prices: { key: sku } }\ncolumns:\n  sku: sku\n  price: = prices[sku].price";
  const mapper = await build(mapping, { "in.xlsx": sheetOf(PRICES) }, { workbooks: true });
  const wanted = { status: 0, out: "sku,price\nA1,1.659\nA2,1.659\n" };
  expect(await mapper.run("in.xlsx", "--lookup", "prices=in.xlsx", "--threads", "2")).toMatchObject(wanted);
  expect(await mapper.shell("cat in.xlsx | node mapper.cjs --lookup prices=in.xlsx")).toMatchObject(wanted);
  const plain = await build(PRICED);
  expect(thrown(() => plain.mapText(sheetOf(PRICES))).message).toContain("--workbooks");
  expect(plain.read("mapper.cjs")).not.toContain("sheetData");
  expect((await build(`input: { sheet: Prices }\n${PRICED}`)).mapText(SEVERAL)).toBe(PRICED_CSV);
});

test("on the web a workbook cannot be read at once, so a table is made CSV first", async () => {
  const web = await build(PRICED, {}, { target: "web", workbooks: true });
  expect(thrown(() => web.mapText(sheetOf(PRICES))).message).toContain("use mapStream or mapRows");
  const csv = await tableAsCsv(webHost, "t", SEVERAL, { keys: ["note"], value: "price", header: true }).catch(({ code }) => code);
  expect(csv).toBe("error-cell");
  expect(
    Buffer.from(await tableAsCsv(webHost, "t", sheetOf(OLD), { keys: ["sku"], value: "price", header: true })).toString(),
  ).toBe('"sku","price"\n"Z9","1"');
});

test("init, check --sample and a compiled table read workbooks", async () => {
  const folder = folderWith({
    "in.xlsx": workbookOf({
      Stock: [
        ["sku", "since", "price"],
        ["A1", formatted(14, 45351), 2.5],
      ],
      Old: OLD,
    }),
    "m.yaml": "columns: { price: [sku, lookup: { file: in.xlsx, header: true, keyCol: sku, valueCol: price }], size: size }",
  });
  expect(await csvmapIn(folder, "init", "in.xlsx", "-o", "draft.yaml")).toMatchObject({ status: 0 });
  expect(folder.read("draft.yaml")).toContain("sheet: Stock");
  expect((await folder.csvmap("run", "draft.yaml", "in.xlsx")).out).toBe("sku,since,price\nA1,2024-02-29,2.5\n");
  expect(await csvmapIn(folder, "check", "m.yaml", "--sample", "in.xlsx")).toMatchObject({
    status: 1,
    err: expect.stringContaining('"size"'),
  });
  folder.write("in.csv", "sku,size\nA1,M\n");
  expect((await folder.csvmap("run", "m.yaml", "in.csv")).out).toBe("price,size\n2.5,M\n");
});

test("rejects are warned of if their numbers would be misread, and a rejects file is known as a workbook too", async () => {
  for (const mapper of [priced, open]) mapper.write("in.xlsx", sheetOf([...PRICES, ["A3", null, "lots"]]));
  expect((await priced.run("in.xlsx", "--rejects", "bad.csv")).err).toContain("warning[rejects-lose-numbers]: bad.csv: ");
  expect((await open.run("in.xlsx", "--rejects", "bad.csv")).err).not.toContain("rejects-lose-numbers");
  const saved = sheetOf([
    ["_line", "_code", "_error", "sku", "price"],
    [7, "bad-number", NOT_AVAILABLE, "A3", 1.659],
  ]);
  expect(run(open, saved).text).toBe("sku,price\nA3,1.659\n");
});

test("what a step leaves of a number is still a number, and text is still in the mapping's format", async () => {
  const mapping = `
version: 2
input: { numbers: { decimal: ",", thousands: "." } }
let: { unsigned: [p, replace: { find: "-", replace: "" }] }
columns:
  a: [p, upper, lower, number]
  b: [unsigned, number]
  c: [p, substring: { start: 1 }, number]
  d: = number(upper(p)) * 2`;
  const mapper = await build(mapping, {}, { workbooks: true });
  expect(mapper.mapText(sheetOf([["p"], [-1.659], ["-1.659"]]))).toBe(
    "a,b,c,d\n-1.659,1.659,1.659,-3.318\n-1659,1659,1659,-3318\n",
  );
});

test("an error cell is not filled down, nor taken for a column's name", async () => {
  const mapper = await build("columns: { k: k, p: [p, fillDown], q: q }", {}, { workbooks: true });
  const rows = [["k", "p", "q"], ["a", "X", NOT_AVAILABLE], ["b"], ["c", NOT_AVAILABLE], [], ["d"], ["e", "Y"], ["f"]];
  expect(run(mapper, sheetOf(rows))).toMatchObject({
    text: "k,p,q\nb,X,\ne,Y,\nf,Y,\n",
    rejects: ["2,error-cell,q,a,X,#N/A", "4,error-cell,p,c,#N/A,", "6,group-rejected,p,d,,"],
  });
  expect(
    thrown(() =>
      open.mapText(
        sheetOf([
          ["a", NOT_AVAILABLE],
          [1, 2],
        ]),
      ),
    ),
  ).toMatchObject({ code: "error-cell", line: 1 });
});

test("a formula's 0 is doubted once if the workbook is yet to be calculated", () => {
  const zero = raw("", "<f>2*21</f><v>0</v>");
  const parts = partsOf({ One: [OLD[0], ["A1", 0], ["A2", zero], ["A3", zero]] });
  const waiting = parts["xl/workbook.xml"].replace("</workbook>", '<calcPr fullCalcOnLoad="1"/>$&');
  expect(run(priced, zipOf(parts)).warnings).toEqual([]);
  expect(run(priced, zipOf({ ...parts, "xl/workbook.xml": waiting })).warnings).toEqual([
    expect.stringMatching(/^line 3: column "price": this formula/),
  ]);
});

test("a workbook is not replaced by its own result, and markup under its name is told apart", async () => {
  priced.write("in.xlsx", SEVERAL);
  expect(await priced.run("in.xlsx", "-o", "in.xlsx")).toMatchObject({
    status: 2,
    err: expect.stringContaining("would overwrite the input"),
  });
  expect(thrown(() => priced.mapText("<html>\n<table>\n")).message).toContain("The input is HTML or XML");
});
