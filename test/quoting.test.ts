import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { textOf } from "./support/arbitraries.js";
import { build, from, thrown, use, withoutSimd } from "./support/project.js";

const INPUT = 'name,note,n,ok,day\nAnn,hi,1.5,y,2026-01-02\n,,,,\n"a""b", ,2,n,2026-01-03\n';
let mapper;
let plain;
beforeAll(async () => {
  mapper = await build(`version: 2
input: { emptyRows: keep, delimiter: ",", skipLines: 0 }
columns:
  name: name
  note: [note, nullable]
  n: [n, number]
  ok: [ok, boolean]
  day: = date(day)`);
  plain = withoutSimd(mapper);
});

test.each([
  [{ quoting: "text" }, '"name","note","n","ok","day"\n"Ann","hi",1.5,true,2026-01-02\n"",,,,\n"a""b", ,2,false,2026-01-03\n'],
  [{ quoted: ["note", "n"] }, 'name,"note","n",ok,day\nAnn,"hi","1.5",true,2026-01-02\n,,,,\n"a""b", ,"2",false,2026-01-03\n'],
  [
    { quoting: "text", quoted: ["ok"] },
    '"name","note","n","ok","day"\nAnn,hi,1.5,"true",2026-01-02\n,,,,\n"a""b", ,2,"false",2026-01-03\n',
  ],
  [{ quoting: "text", delimiter: ".", header: false }, '"Ann"."hi"."1.5".true.2026-01-02\n""....\n"a""b". .2.false.2026-01-03\n'],
])("writes %j", (output, expected) => {
  for (const { mapText } of [mapper, plain]) expect(mapText(INPUT, { output })).toBe(expected);
});

test("both writers quote the same cells", () => {
  const cell = textOf([...'a,"\n \t=;é東\u00a0\u1680\u2003\u3000\ufeff', "some longer text"], 3);
  const row = fc.tuple(cell, cell, fc.constantFrom("", "-1.5"), fc.constantFrom("", "y"), fc.constantFrom("", "2026-01-02"));
  const output = fc.record(
    {
      quoting: fc.constantFrom("text", "text", "minimal", "all"),
      quoted: fc.subarray(["name", "note", "n", "ok", "day"], { minLength: 1 }),
      delimiter: fc.constantFrom(";", "."),
      escapeFormulas: fc.boolean(),
    },
    { requiredKeys: ["quoting"] },
  );
  const property = fc.property(fc.array(row), output, (rows, output) => {
    const csv = stringify([["name", "note", "n", "ok", "day"], ...rows], { quoted: true });
    expect(mapper.mapText(csv, { output })).toBe(plain.mapText(csv, { output }));
  });
  fc.assert(property, { numRuns: Number(process.env.RUNS ?? 600) });
});

test("a name that the output lacks is an error, for a run and in a mapping", async () => {
  const { code, message } = thrown(() => mapper.mapText(INPUT, { output: { quoted: ["nmae"] } }));
  expect([code, message]).toEqual(["bad-option", expect.stringMatching(/^output.quoted names "nmae".*Did you mean "name"/)]);
  await expect(build("output: { quoted: [b] }\ncolumns: { a: a }")).rejects.toThrow(/"b"/);
});

test("one list serves all of a mapping's groups", async () => {
  const { mapText } = await build({
    output: { quoted: ["a", "b"] },
    columnMapping: [from("a", "a"), { ...from("b", "b", use("trim")), groups: ["other"] }],
  });
  expect([mapText("a,b\n1,2\n"), mapText("a,b\n1,2\n", { group: "other" })]).toEqual(['"a"\n"1"\n', '"b"\n"2"\n']);
});
