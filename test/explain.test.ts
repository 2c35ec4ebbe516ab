import { stringify } from "csv-stringify/sync";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lineFollower } from "../compiler/bundle/in-memory.js";
import { checkMapping } from "../compiler/front-end.js";
import { Tracing } from "../compiler/tools/traced-plan.js";
import { mapping, shortTable } from "./interpreter/arbitraries.js";
import { drawn, tableFor } from "./interpreter/version-2/arbitraries.js";
import { spellMapping } from "./interpreter/version-2/index.js";
import { seeded, stagedMapping, stagedTable } from "./interpreter/version-2/stage-arbitraries.js";
import { compileInMemory } from "./support/in-memory.js";
import { csvmapIn } from "./support/in-process.js";
import { collect, folderWith } from "./support/project.js";

const SHOP = `version: 2
params: { vat: { type: number, default: 0 } }
filter: state <> "old"
distinct: sku
let:
  third: = price / 3
columns:
  sku:
    - sku
    - trim
    - upper
  gross: = round(third * (100 + vat), 1)
  state: state
`;
const INPUT = 'List\n\nsku,price,state\n a ,1,new\nb,2,old\n a ,3,"two\nlines"\nc,lots,new\n';

const explain = (mappingText, input, ...args) =>
  csvmapIn(folderWith({ "m.yaml": mappingText, "in.csv": input }), "explain", "m.yaml", "in.csv", "-q", "--line", ...args);

test("each step is shown with its value and its place, and --column keeps what a column is made from", async () => {
  const { status, out } = await explain(SHOP, INPUT, "4");
  expect(status).toBe(0);
  expect(out).toContain('sku (m.yaml:8:3)\n  sku    " a "\n  trim   "a"    m.yaml:10:7\n  upper  "A"    m.yaml:11:7\n');
  expect(out).toMatch(/^in\.csv:4\n {2}sku +" a "\n[\s\S]*It is written\n[\s\S]*state +"new" +state as it is, m\.yaml:13:10\n$/);
  const narrow = (await explain(SHOP, INPUT, "4", "--column", "gross", "--param", "vat=10")).out;
  expect(narrow).toMatch(
    /^third .*\n.*price +"1".*\n.*= price \/ 3 +"0\.333333333333…"[\s\S]*third +"0\.3+…"[\s\S]*gross +"36\.7"\n$/,
  );
  expect(narrow).not.toContain("sku");
});

test.each([
  ["1", "No row begins on line 1. It stands above the table, which begins on line 3."],
  ["3", "It is the header."],
  ["5", "It is dropped: the filter does not hold."],
  ["6", "It is dropped: an earlier row has the same key of distinct."],
  ["7", "inside of a cell with several lines. The last row above it begins on line 6."],
  ["8", 'It is rejected: error[bad-number]: in.csv:8: column "price"'],
  ["9", "It is below the table's last row."],
])("line %s is accounted for", async (line, words) => {
  expect(await explain(SHOP, INPUT, line)).toMatchObject({ status: 0, out: expect.stringContaining(words) });
});

test("a row is followed into its group's totals and through later stages", async () => {
  const totals = "version: 2\ngroupBy: k\ncolumns:\n  k: k\n  n: = sum(n)\nthen:\n  filter: n > 2\n  columns: { n: n }\n";
  const [first, second, third] = [
    await explain(totals, "k,n\na,1\nb,1\na,2\n", "2"),
    await explain(totals, "k,n\na,1\nb,1\na,2\n", "3"),
    await explain(totals, "k,n\na,1\nb,1\na,2\n", "4"),
  ];
  expect(first.out).toMatch(/= sum\(n\) +"3"[\s\S]*It is written\n {2}n +"3"/);
  expect(second.out).toContain("It is dropped in stage 2: the filter does not hold.");
  expect(third.out).toContain("it is added to its group's totals");
});

test("what is wrong with the command or the file is an error", async () => {
  expect(await explain(SHOP, INPUT, "4", "--column", "gros")).toMatchObject({
    status: 2,
    err: expect.stringContaining('did you mean "gross"?'),
  });
  expect(await explain(SHOP, INPUT, "0")).toMatchObject({ status: 2, out: "" });
  expect(await explain(SHOP, "sku,cost,state\na,1,x\n", "2")).toMatchObject({
    status: 1,
    out: "",
    err: expect.stringContaining("unknown-column"),
  });
  expect((await explain(SHOP, "sku,cost,state\na,1,x\n", "2", "--column", "price=cost")).out).toContain("It is written");
});

const SEED = Number(process.env.SEED ?? 1);
const seeds = Array.from({ length: Number(process.env.RUNS ?? 4) }, (_, at) => SEED + at);
const sample = (arbitrary, seed) => fc.sample(arbitrary, { seed, numRuns: 1, unbiased: true })[0];

/** The calls that tell of each step must change no result. */
async function expectLikeRun(spelled, table) {
  const { plan, files } = await checkMapping("m.yaml", { text: JSON.stringify(spelled) });
  if (!plan) return;
  const mapper = await compileInMemory(spelled);
  const folder = folderWith({ "in.csv": stringify(table) });
  const rejected = new Map();
  const options = { output: { header: false, quoting: "all" }, onReject: ({ line, code }) => rejected.set(line, code) };
  const chunks = await collect(mapper(folder.read("in.csv"), options)).catch(() => undefined);
  const follow = await lineFollower(new Tracing().plan(plan, "default"), files);
  const written = [];
  for (let line = 2; line <= folder.read("in.csv").split(/\r\n?|\n/).length; line++) {
    const story = await follow({ inputs: [folder.at("in.csv")], input: {}, output: {} }, line, () => {});
    if (chunks) expect(story.rejection?.code, `line ${line} of ${JSON.stringify(spelled)}`).toBe(rejected.get(line));
    written.push(...story.written);
  }
  const sorted = (text) => text.split("\n").sort();
  const isPlainCsv = chunks && !JSON.stringify(spelled).includes('"layout"');
  if (isPlainCsv)
    expect(sorted(stringify(written, { quoted: true, quoted_empty: true }))).toEqual(sorted(Buffer.concat(chunks).toString()));
}

test.for(seeds)("random mappings %d are explained as they run", async (seed) => {
  await expectLikeRun(sample(mapping, seed), sample(shortTable, seed));
  const second = sample(
    drawn((drawing) => drawing.mapping()),
    seed,
  );
  await expectLikeRun(spellMapping(second), sample(tableFor(second, 12), seed));
  const pick = seeded(seed);
  await expectLikeRun(JSON.parse(JSON.stringify(spellMapping(stagedMapping(pick)))), stagedTable(pick, 15, 20));
});
