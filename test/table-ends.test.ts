// Where a table starts and ends, by the shapes of its columns.
import { describe, expect, test } from "vitest";
import { build, collect, copy, inChunks } from "./support/project.js";

const open = await build([copy()]);
const typed = await build("columns: { date: [Date, date], amount: [Amount, number] }");
const HEADER = "Date,Text,Amount\n";
const ROWS = "2025-01-02,Tea,-3.00\n2025-01-03,Jam,-2.00\n2025-01-04,Bus,-1.50\n";
const TABLE = HEADER + ROWS;
const LONG = HEADER + ROWS.repeat(400);
const STOCK = `item,qty\n${"Mug,4\nPan,7\nPot,12\n".repeat(400)}`;

/** The output, and each warning or error as its code, its line and the options that it advises. */
async function read(mapper, text, input = {}, more = {}) {
  const outcomes = [];
  for (const size of [text.length, text.length > 1000 ? 997 : 1]) {
    const said = [];
    const tell = ({ level, code, line, message }) =>
      level !== "note" &&
      said.push([code, line, ...[...message.matchAll(/input\.(\w+ to (?:"[^"]*"|\w+))/g)].map(([, set]) => set)].join(", "));
    const stream = mapper.mapStream(inChunks(Buffer.from(text), size), { input, onWarning: tell, ...more });
    outcomes.push({ out: await new Response(stream).text().catch((error) => void tell(error)), said });
  }
  expect(outcomes[1]).toEqual(outcomes[0]);
  return outcomes[0];
}

describe("the last rows", () => {
  test.each([
    ["a total under any name", `${TABLE}Transactions Total,,-6.50\n`, 5, 1],
    ["a total in any script", `${LONG}合计金额,,-2600.00\n`, 1202, 1],
    ["a total without a name", `${TABLE},,-6.50\n`, 5, 1],
    ["a total with two labels", `${TABLE}Sum,all accounts,-6.50\n`, 5, 1],
    ["a total below one row", "Date,Amount\n2025-01-02,-3.00\nSaldo,97.00\n", 3, 1],
    ["a total below codes", "sku,name,qty\nA1,Mug,4\nA2,Pan,5\nAll,,2\n", 4, 1],
    ["a total that only adds up", "item,qty\nMug,4\nPan,7\nPot,12\nYhteensä,23\n", 5, 1],
    ["the same below many rows", `${STOCK}Razem,9200\n`, 1202, 1],
    ["small print", `${TABLE},,\n"For your own use, and not advice.",,\nSaved on 4 January,,\n`, 6, 2],
    ["small print below text", "name,city\nAda,York\nBob,Hull\nPrinted by the office,\n", 4, 1],
    ["a balance without a date", `${TABLE},Closing balance,93.50\n`, 5, 1],
    ["an invoice's last lines", "sku,name,qty,net\nA1,Mug,2,9.00\nA2,Pan,1,20.00\n,Net,,29.00\n,Tax,,5.80\n", 4, 2],
    ["a total of two amounts", "item,net\nMug,12.50\nCup,30.00\nTotal,42.50\n", 4, 1],
    ["a rounded total", "region,share\nN,33.3\nS,33.3\nE,33.3\nAll,100.0\n", 5, 1],
    ["a source below a total", "item,qty,net\nMug,12,5\nCup,30,6\nPot,7,9\nAll,49,20\nSource: ONS,,\n", 5, 2],
    ["forty notes", `${LONG}${"See the notes,,\n".repeat(40)}`, 1202, 40],
  ])("%s is kept with a warning, whose advice leaves out just that", async (_name, text, line, rows) => {
    expect((await read(open, text)).said).toEqual([`total-row, ${line}, skipFooter to ${rows}`]);
    const kept = text.split("\n").slice(0, line - 1);
    expect(await read(open, text, { skipFooter: rows })).toEqual({
      out: `${kept.filter((row) => row !== ",,").join("\n")}\n`,
      said: [],
    });
  });

  test.each([
    ["a sparse row", `${TABLE}2025-01-05,,-1.00\n`],
    ["a sparse row with a code", "sku,name,qty\nA1,Mug,4\nA2,Pan,5\nA3,,\n"],
    ["a sparse row of text", "name,city,age\nAda,York,36\nBob,Hull,41\nCy,,\n"],
    ["one bad cell", `${TABLE}soon,Tea,-1.00\n`],
    ["placeholders", "land,people,area\nA,1,2\nB,3,4\nC,5,6\nD,n.a.,n.a.\n"],
    ["a pending booking", `${TABLE}Pending,Cab,\n`],
    ["round numbers that add up", "item,qty\nFigs,10\nPears,20\nNuts,20\nPlums,50\n"],
    ["one column", "day\n2025-01-02\n2025-01-03\nunknown\n"],
    ["a large amount", `${STOCK}Lid,300\n`],
    ["small numbers that add up", "k,n\na,1\nb,2\nc,3\n"],
    ["a group's further row", "order,item,qty\nA1,tent,1\nB2,mug,1\n,lamp,2\n"],
    ["a subtotal", `${TABLE}Total,,-6.50\n${ROWS}`],
    ["rising numbers", `name,id\n${Array.from({ length: 900 }, (_, id) => `x,${id}\n`).join("")}`],
  ])("%s is a row like any other", async (_name, text) => {
    expect(await read(open, text)).toEqual({ out: text, said: [] });
  });

  test("a row error in the footer advises leaving out all of it", async () => {
    expect((await read(typed, `${LONG}Total,,-2600.00\nEnd of the report,,\n`)).said).toEqual(["bad-date, 1202, skipFooter to 2"]);
    expect((await read(open, `${TABLE}Account Total,,-6.50,x\n`)).said).toEqual(["long-row, 5, skipFooter to 1"]);
  });

  test("a subtotal gets no advice that would drop other rows, also where it is rejected", async () => {
    const text = `${TABLE}Total,,-6.50\n${ROWS}`;
    expect((await read(typed, text)).said).toEqual(["bad-date, 5"]);
    expect((await read(typed, `${TABLE}Total,,-6.50\n"open`)).said).toEqual(["bad-date, 5"]);
    const messages = [];
    expect((await read(typed, text, {}, { onReject: ({ message }) => messages.push(message) })).said).toEqual([]);
    expect(messages.join()).not.toContain("skipFooter");
  });

  test("skipFooter warns where the footer is gone", async () => {
    const said = ["row-left-out, 4, skipFooter to 0, skipFooter to 0"];
    expect((await read(open, TABLE, { skipFooter: 1 })).said).toEqual(said);
    expect((await read(open, "name,city,age\nAda,York,36\nBob,Hull,41\nCy,Bath,29\n", { skipFooter: 1 })).said).toEqual(said);
    expect((await read(open, "name,hours\nAnn,12\nBob,30\nDi,9\n", { skipFooter: 1 })).said).toEqual(said);
    expect((await read(open, `${TABLE}2025-01-31,,93.50\n`, { skipFooter: 1 })).said).toEqual([]);
  });
});

describe("the first rows", () => {
  test.each([
    "1,example.org\n2,example.net\n3,example.com\n",
    "1,2,3\n4,5,6\n",
    "03 Mar 2025,Bakery,4.20\n",
    "Ada,36,York\nBob,41,Hull\n",
    "2019,York\n2020,Hull\n2021,Bath\n",
    "A-1,Mug\nA-2,Cup\n",
    "Ann,a@example.org\nBob,b@example.org\n",
    "7,Tea\n8,Jam\n7,Tea\n",
  ])("%j has no header, and no row of it is lost", async (text) => {
    expect(await read(open, text)).toEqual({ out: text, said: ["doubtful-header, 1, header to false"] });
  });

  test.each([
    "land,2020\nX,1500\n",
    "size,38,40,42\nA,37,41,40\n",
    "0,1\n5,6\n",
    "kg,1,2,5\nA,4.5,5.5,7\n",
    "name,,\nAnn,1,2\nBob,3,4\n",
    "col1,col2\nA1,B2\n",
    "id,name,5\n1,Ada,7\n",
    "land,2020,2021\n",
  ])("%j has a header", async (text) => expect(await read(open, text)).toEqual({ out: text, said: [] }));

  test.each([
    ["Bank: 100,Branch: 7,From: April\nAccount: 55,Owner: Test,\n,,\n", 3],
    ["Bank,Branch,From\n100,7,April\n\n", 3],
    ["Report,April,\n", 1],
    ["Report,Printed,2025-05-01\n\n", 2],
  ])("a title block as wide as the table is pointed out: %j", async (block, lines) => {
    expect((await read(open, block + LONG)).said).toEqual([`doubtful-header, ${lines + 1}, skipLines to ${lines}, skipLines to 0`]);
    expect(await read(open, block + TABLE, { skipLines: lines })).toEqual({ out: TABLE, said: [] });
  });

  test.each(["name,qty\nMug,4\n\nPan,none\nPot,7\n", "name,qty\nMug,none\nPan,5\nPot,7\n"])(
    "%j has no title block",
    async (text) => {
      expect((await read(open, text)).said).toEqual([]);
    },
  );

  const FRENCH = "Date;Texte;Montant\n03/02/2025;Pain;5,00\n04/02/2025;Lait;-2,00\n";
  test.each([
    "Compte;Courant\nSolde;12,37\n\n",
    "Solde;10,00\nLimite;5,00\n\n",
    "Roe, Ann\nElm St, Leeds\n\n",
    "Relevé, 1 mai, 31 mai\n",
  ])("the delimiter is the table's, below %j", async (above) =>
    expect(await read(open, above + FRENCH)).toEqual(await read(open, FRENCH)),
  );

  test("commas in the cells of two columns are not the delimiter", async () => {
    expect((await read(open, "id;text\nfoo;a, b, c\nbar;d, e, f\n")).out).toBe('id,text\nfoo,"a, b, c"\nbar,"d, e, f"\n');
  });

  test.each([
    "Statement\n",
    "Statement, April\n\n",
    "Statement;;\n",
    "Report;;\nPrinted:;02.01.2026;\n;;\n",
    "Konto:;123\nSaldo:;10,00\n\n",
  ])("without a header, %j is a title", async (title) => {
    const rows = FRENCH.slice(FRENCH.indexOf("\n") + 1);
    expect(await read(open, title + rows, { header: false })).toEqual(await read(open, rows, { header: false }));
  });

  test("without a header, a lone cell above numbers is a title, and one above names is told of", async () => {
    expect(await read(open, "Report\n2020;5\n2021;6\n", { header: false })).toEqual({ out: "0,1\n2020,5\n2021,6\n", said: [] });
    expect((await read(open, "Ann\nBob,1,2\nCy,3,4\n", { header: false })).said).toEqual(["row-left-out, 2"]);
  });

  test("comments that could be a header are pointed out", async () => {
    expect((await read(open, "# unit: m, kg\nx,y\n1,2\n")).said[0]).toMatch(/^doubtful-header, 2, comment to "#"/);
    expect((await read(open, "# a\n# b, c\nx,y,z\n1,2,3\n")).said[0]).toMatch(/^long-row, 3, comment to "#"/);
    expect((await read(open, "# x,y\n1,2\n3,4\n")).said).toEqual([]);
  });

  test("without a header, a sparse first row is kept", async () => {
    expect((await read(open, "Ada,,\nBob,Hull,x\n", { header: false })).out).toBe("0,1,2\nAda,,\nBob,Hull,x\n");
  });
});

test.each([
  ["comments", `${TABLE}# made by a tool, on Monday, at noon, in haste\n${ROWS}`, 'long-row, 5, comment to "#"'],
  [
    "a second table",
    `${LONG}Holdings (EUR),,\nName,Units,Price,Value\n${"Fund,1,2,2\n".repeat(99)}`,
    'long-row, 1203, stopAt to "^Holdings \\\\(EUR\\\\)$"',
  ],
  ["a title", "Bank,North,Leeds\n\nDate,Text,In,Out\n2025-01-02,Tea,1,2\n", 'long-row, 3, skipLines to 2, stopAt to "^Date$"'],
  [
    "a table below a title",
    "item,qty\nMug,12\nCup,30\n\nHoldings\nName,Units,Price\nFund,3,180\n",
    'long-row, 6, stopAt to "^Holdings$", skipLines to 5',
  ],
  ["a title above years", "Sales, 2026\nRegion,2023,2024\nNorth,120,131\n", "long-row, 2, skipLines to 1, skipLines to 0"],
  ["a row twice as long", "a,b\n1,2\n3,4,5,6\n", "long-row, 3"],
])("a long row from %s is not to be truncated", async (_name, text, said) => {
  expect((await read(open, text)).said.at(-1)).toBe(said);
});

test("a last row with a stray delimiter is no footer", async () => {
  const text = "name,born,age\nAnn,1990-01-01,30\nBob,1991-01-01,41\nCy,1992-01-01,52\nLee, Di,1993-01-01,33\n";
  expect((await read(open, text)).said).toEqual(['long-row, 5, longRows to "truncate"']);
});

test("a missing last column without a name is not told of", async () => {
  expect(await read(open, "a,b,\n1,2\n")).toEqual({ out: "a,b,\n1,2,\n", said: [] });
  expect((await read(open, "a,b,\n1\n")).said).toEqual(['short-row, 2, shortRows to "error"']);
});

test.each([
  ["a PDF document", "%PDF-1.7\n%\xe2\xe3\n"],
  ["a PNG picture", "\x89PNG\r\n\x1a\n\0\0\0\rIHDR"],
  ["a JPEG picture", "\xff\xd8\xff\xe0\0\x10JFIF\0"],
  ["a GIF picture", "GIF89a\x01\0\x01\0"],
])("%s is refused as what it is", async (name, bytes) => {
  const refusal = { code: "not-csv", message: expect.stringContaining(name) };
  await expect(collect(open.mapRows(inChunks(Buffer.from(bytes, "latin1"), 1)))).rejects.toMatchObject(refusal);
});

test.each([
  ["id\tnote\n1\tone\r\\\ntwo\n2\ta\rb\n", 'id,note\n1,"one\r\ntwo"\n2,"a\rb"\n'],
  ["id\tnote\r\n1\tone\r\n2\ttwo\r", "id,note\n1,one\n2,two\n"],
  ["id\tnote\r1\tone\r", "id,note\n1,one\n"],
])("in a dump a bare CR is data, unless it ends every row: %j", async (text, out) => {
  expect(await read(open, text, { backslashEscapes: true, quote: "none" })).toEqual({ out, said: [] });
});
