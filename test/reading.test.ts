import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { build, collect, copy, from, inChunks, thrown } from "./support/project.js";

const CLEAN = "sku,name\nA1,Tür €\nA2,Desk\n";
const latin1 = (text) => Buffer.from(text, "latin1");
const utf16 = (text) => Buffer.from(text, "utf16le");
let named;
let open;

beforeAll(async () => {
  named = await build([from("sku", "sku"), from("name", "name")]);
  open = await build([copy()]);
});

function map(mapper, input, options = {}) {
  const said = [];
  return {
    text: mapper.mapText(Buffer.from(input), { input: options, onWarning: ({ message }) => said.push(message) }),
    said: said.join("\n"),
  };
}

describe.each([
  ["a byte order mark", `\ufeff"sku","name"\r\n"A1","Tür €"\r\n"A2","Desk"\r\n`, /^$/],
  ["UTF-16 with a mark", utf16(`\ufeff${CLEAN}`), /^$/],
  ["UTF-16 without one", utf16(CLEAN), /utf-16le/],
  ["big-endian UTF-16", utf16(CLEAN).swap16(), /utf-16be/],
  ["Windows-1252", latin1(CLEAN.replace("€", "\x80")), /line 2: .*windows-1252/],
  ["semicolons", CLEAN.replaceAll(",", ";"), /delimiter is ";"/],
  ["tabs", CLEAN.replaceAll(",", "\t"), /delimiter is "\\t"/],
  ["a sep line", `sep=|\n${CLEAN.replaceAll(",", "|")}`, /delimiter is "\|"/],
  ["mixed line ends", "sku,name\rA1,Tür €\r\nA2,Desk", /^$/],
  ["titles", `Prices,\n"Valid\nnow"\n\n${CLEAN}`, /line 5: this line is the header/],
  ["a title with an open quote", `"Big sale\n${CLEAN}`, /line 2: this line is the header/],
  ["padding", 'sku, name\nA1, "Tür €"\nA2, Desk\n', /padding/],
  ["empty rows and a Ctrl-Z", "\nsku,name\n , \nA1,Tür €\n\nA2,Desk\n,,,\n\x1a", /^$/],
  ["trailing delimiters", "sku,name\nA1,Tür €,\nA2,Desk\n", /^$/],
  ["spaces after a closing quote", 'sku,name\n"A1" ,"Tür €"  \nA2,Desk\n', /^$/],
  ["gzip", gzipSync(CLEAN), /^$/],
])("a file with %s", (_name, input, note) => {
  test("reads as the clean one, and what is guessed is told", () => {
    for (const mapper of [named, open]) expect(map(mapper, input)).toEqual({ text: CLEAN, said: expect.stringMatching(note) });
  });

  test("reads the same byte by byte", async () => {
    expect(Buffer.concat(await collect(named.mapStream(inChunks(Buffer.from(input), 1)))).toString()).toBe(CLEAN);
  });
});

test.each([
  [{ comment: "//" }, '// a "note\nsku,name\nA1,Tür €\n//,"x\nA2,Desk\n'],
  [{ header: false, columns: ["sku", "name"] }, "A1;Tür €\nA2;Desk\n"],
  [{ delimiter: "<>" }, CLEAN.replaceAll(",", "<>")],
  [{ delimiter: "tab", trim: true }, ' sku \tname\nA1 \t "Tür €" \nA2\t Desk\n'],
  [{ skipLines: 1, skipRows: 1, maxRows: 2 }, `sku,name\nsku,name\nunit,text\nA1,Tür €\nA2,Desk\n"never closed`],
  [{ longRows: "truncate" }, "sku,name\nA1,Tür €,more\nA2,Desk\n"],
  [{ encoding: "iso-8859-15" }, latin1(CLEAN.replace("€", "\xa4"))],
  [{ encoding: "latin1" }, latin1(CLEAN.replace("€", "\x80"))],
  [{}, "NAME ,Sku\nTür €,A1\nDesk,A2\n"],
])("with %j", (options, input) => {
  expect(map(named, input, options).text).toBe(CLEAN);
});

test.each([
  ["inch marks", 'a,b\n27" matte,1/2"\n', 'a,b\n"27"" matte","1/2"""\n', {}],
  ["decimal commas", "a;b\n1,5;2,5\n", 'a,b\n"1,5","2,5"\n', {}],
  ["decimal commas without a header", "1,5;2,5\n3,5;4,5\n", '0,1\n"1,5","2,5"\n"3,5","4,5"\n', { header: false }],
  ["a comma in a name", "Name, first;Price\nx;4\ny;5\n", '"Name, first",Price\nx,4\ny,5\n', {}],
  ["repeated, empty and odd names", "a,a,,__proto__\n1,2,3,4\n", "a,a,,__proto__\n1,2,3,4\n", {}],
  ["an index column", ",value\n0,x\n", ",value\n0,x\n", {}],
  ["a semicolon in a one-column file", "name\nx\ny;z\nw\n", "name\nx\ny;z\nw\n", {}],
  ["NUL", "a,b\n\0,x\n", "a,b\n\0,x\n", {}],
  ["line ends in quotes", 'a\n"1\r2\r\n3"\n', 'a\n"1\r2\r\n3"\n', {}],
  ["backslash escapes", 'a\n"3\\" C:\\dir \\\\"\n', 'a\n"3"" C:\\dir \\"\n', { escape: "\\" }],
  ["no quoting", 'a,b\n"x,y"\n', 'a,b\n"""x","y"""\n', { quote: "none" }],
  ["relaxed quotes", 'a\n"Big" lamp\n', 'a\n"""Big"" lamp"\n', { relaxQuotes: true }],
  ["kept empty rows", "a,b\n,\n\n1,2,\n", "a,b\n,\n1,2\n", { emptyRows: "keep" }],
  ["kept empty lines in one column", "a\n\n1\n", 'a\n""\n1\n', { emptyRows: "keep" }],
  ["a header alone", "a,b", "a,b\n", {}],
])("copies %s", (_name, input, expected, options) => {
  expect(map(open, input, options).text).toBe(expected);
});

test.each(["Автомобильный".repeat(5), "「上」下".repeat(9)])("UTF-16 without a mark is recognised in %s", (text) => {
  const csv = `id,text\n${`1,${text}\n`.repeat(50)}`;
  expect(map(open, utf16(csv)).text).toBe(csv);
});

test("a host's flaws in an encoding are mended or refused, never passed on", () => {
  const read = (encoding, bytes) => map(open, latin1(`a\n${bytes}`), { encoding }).text;
  expect([read("shift_jis", "\x7f\x1c\n\x1a"), read("gbk", "\xa2\xe3")]).toEqual(["a\n\x7f\x1c\n", "a\n€\n"]);
  for (const [encoding, bytes, character] of [
    ["euc-kr", "\x8c\x63", "똠"],
    ["big5", "\x87\x40", "䏰"],
  ]) {
    let result;
    try {
      result = read(encoding, bytes);
    } catch ({ code }) {
      result = code;
    }
    expect([`a\n${character}\n`, "bad-encoding"]).toContain(result);
  }
});

test("a rejects file is known after a sep line, and a shifted row in it is refused again", () => {
  const options = { delimiter: "|", encoding: "windows-1250" };
  expect(map(open, "sep=;\r\n_line;_code;_error;a\r\n2;x;y;é\r\n", options).text).toBe("a\né\n");
  expect(thrown(() => map(open, "_line,_code,_error,a,b\n2,x,y,Smith, J,\n")).code).toBe("long-row");
});

test("warns once of short rows", () => {
  expect(map(open, "a,b\n1,2\n3\n4\n")).toEqual({ text: "a,b\n1,2\n3,\n4,\n", said: expect.stringMatching(/^line 3: [^\n]*$/) });
});

test.each([
  ["long-row", 4, 'sku,name\nA1,"x\ny"\nA2,Bolt,zinc\n'],
  ["long-row", 3, "sku,name\nA1,x\nA2,Bolt,\n"],
  ["short-row", 2, "sku,name\nA1\n", { shortRows: "error" }],
  ["bad-quote", 2, 'sku,name\nA1,"Big" lamp\n'],
  ["unclosed-quote", 3, 'sku,name\n"A\n1","Lamp\nA2,Desk\n'],
  ["unclosed-quote", 1, '"sku,name\n1,2\n'],
  ["record-too-large", 3, `sku,name\nA1,x\nA2,${"x".repeat(2000)}\n`, { maxRecordSize: "1 KiB" }],
  ["bad-encoding", 3, Buffer.concat([Buffer.from("sku,name\nA1,Tür\n"), latin1("A2,Café\n")])],
  ["bad-encoding", 3, Buffer.concat([latin1("sku,name\nA1,Café\n"), Buffer.from("A2,Tür\n")])],
  ["bad-encoding", 2, latin1("sku,name\nA1,\xcc\xe8\xf0\xf3\n")],
  ["bad-encoding", 2, latin1("sku,name\nA1,Bia\xb3y\n")],
  ["bad-encoding", 2, latin1("sku,name\nA1,Caf\xe9\n"), { encoding: "utf-8" }],
  ["bad-encoding", 2, utf16("\ufeffsku,name\nA1,\ud800x\n")],
  ["repeated-column", 1, "sku,name,name\n1,2,3\n"],
  ["unknown-column", 2, "Title\nsku,nmae\n1,2\n"],
  ["too-many-columns", 1, `sku,name${",x".repeat(65535)}\n`],
  ["empty-input", undefined, "\ufeff\n\n"],
  ["not-csv", undefined, latin1("PK\x03\x04\x14\0")],
  ["bad-gzip", undefined, gzipSync(CLEAN).subarray(0, 25)],
])("refuses with %s on line %s", (code, line, input, options = {}) => {
  expect(thrown(() => map(named, input, options))).toMatchObject({ code, line });
});

test("a one-column file with decimal commas is refused, not read from its second line", () => {
  expect(thrown(() => map(open, "price\n4,50\n5,25\n"))).toMatchObject({ code: "long-row", line: 2 });
});

test("a copy carries the mapping's spelling, and excluded names match loosely too", async () => {
  const mapper = await build([copy({ excludeCols: ["secret"] }), from("café", "café", { type: "upper" })]);
  expect(mapper.mapText("CAFE\u0301 ,Secret,Other\nx,y,z\n")).toBe("café,Other\nX,z\n");
});

test("declared columns fix the order, and a warning names those left out", async () => {
  const mapper = await build({ input: { columns: ["a", "b"] }, columnMapping: [copy()] });
  expect(map(mapper, "c,b,a\n3,2,1\n")).toEqual({ text: "a,b\n1,2\n", said: expect.stringContaining('"c"') });
  expect(thrown(() => map(mapper, "a,c\n1,3\n"))).toMatchObject({ code: "unknown-column", column: "b" });
});

test("a bad quote is a fault in a rejects file's own cells, and names its column in a first row without a header", () => {
  expect(thrown(() => named.mapText('_line,_code,_error,sku,name\n"2"x,,,,Desk\n'))).toMatchObject({ code: "bad-quote", line: 2 });
  const input = { header: false, columns: ["sku", "name"] };
  expect(thrown(() => named.mapText('A1,"Desk"x\n', { input }))).toMatchObject({ code: "bad-quote", column: "name" });
});

test("every byte of Windows-1252 is read as its own character, also at the start of a chunk", async () => {
  const high = Uint8Array.from({ length: 128 }, (_, index) => 0xff - index);
  const latin = String.fromCharCode(...high.subarray(0, 96));
  const extras = [..."€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ"].reverse().join("");
  const bytes = Buffer.concat([Buffer.from("sku,name\nA1,"), high]);
  for (const size of [1, 200]) {
    const [row] = await collect(named.mapRows(inChunks(bytes, size), { input: { encoding: "windows-1252" } }));
    expect(Object.values(row)).toEqual(["A1", latin + extras]);
  }
});
