import { mkdirSync, readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { stringify } from "csv-stringify/sync";
import { beforeAll, expect, test } from "vitest";
import { build, copy, folderWith, from } from "./support/project.js";

const SALES = "shop,sum\nB,5\nA,10\nB,9\n";
let mapper;
beforeAll(async () => {
  mapper = await build([copy(), { ...from("sum", "sum"), groups: ["sums"] }]);
});

/** A folder with the input, and an empty `out`. Hidden files count among what is written there. */
function place(input = SALES, more = {}) {
  const folder = folderWith({ "in.csv": input, ...more });
  mkdirSync(folder.at("out"), { recursive: true });
  return {
    ...folder,
    run: (...args) => folder.node(mapper.at("mapper.cjs"), "in.csv", ...args),
    map: (name, options) => mapper.mapFile(folder.at("in.csv"), folder.at(`out/${name}`), options),
    written: () => Object.fromEntries(readdirSync(folder.at("out")).map((name) => [name, folder.read(`out/${name}`)])),
  };
}
const shops = (values) => stringify([["shop", "sum"], ...values.map((value) => [value, "1"])]);

test.each([
  ["{}.csv", { splitBy: "shop" }, SALES, { "A.csv": "shop,sum\nA,10\n", "B.csv": "shop,sum\nB,5\nB,9\n" }],
  ["p{}.csv", { splitRows: 2 }, SALES, { "p1.csv": "shop,sum\nB,5\nA,10\n", "p2.csv": "shop,sum\nB,9\n" }],
  ["p{}.csv", { splitRows: 3 }, SALES, { "p1.csv": SALES }],
  ["{}.json", { splitRows: 1 }, "shop\nA\nB\n", { "1.json": '[\n{"shop":"A"}\n]\n', "2.json": '[\n{"shop":"B"}\n]\n' }],
  ["{}.csv", { splitRows: 2 }, "shop,sum\n", { "1.csv": "shop,sum\n" }],
  ["{}.csv", { splitBy: "shop" }, "shop,sum\n", {}],
  ["{}.csv", { splitBy: "shop" }, shops(["", " "]), { "%20.csv": "shop,sum\n,1\n ,1\n" }],
  ["{}.csv", {}, SALES, { "{}.csv": SALES }],
])("%s with %j, of %j", async (name, options, input, files) => {
  const { map, written } = place(input);
  await map(name, options);
  expect(written()).toEqual(files);
});

test.each([
  [
    "{}",
    ["..", ".", "-", "../up", "a\\b", "x.gz", "end ", "%20"],
    ["%2E%2E", "%2E", "%2D", "%2E.%2Fup", "a%5Cb", "x.gz", "end%20", "%2520"],
  ],
  [
    "{}.csv",
    ["NUL", "com1.x", "null", "Inc.", "c:\n", "Süd"],
    ["%4EUL.csv", "%63om1.x.csv", "null.csv", "Inc..csv", "c%3A%0A.csv", "Süd.csv"],
  ],
  ["a{}-{}", ["$&", "-5"], ["a$&-$&", "a-5--5"]],
])("in %s, %j are safe names", async (name, values, names) => {
  const { map, written } = place(shops(values));
  await map(name, { splitBy: "shop" });
  expect(written()).toEqual(Object.fromEntries(names.map((some, index) => [some, shops([values[index]])])));
});

test("a row that cannot be written is rejected, and opens no file", async () => {
  const { map, written } = place(shops(["A", "x".repeat(252), "東", "y".repeat(251)]));
  const rejected = [];
  const onReject = ({ code, line }) => rejected.push([code, line]);
  await map("{}.csv", { splitBy: "shop", output: { encoding: "cp850" }, onReject });
  expect(rejected).toEqual([3, 4].map((line) => ["unwritable-value", line]));
  expect(Object.keys(written())).toEqual(["A.csv", `${"y".repeat(251)}.csv`]);
});

test.each([
  ["differ only in case", shops(["A", "B", "a"])],
  ["differ only in Unicode form", shops(["A", "\u00e9", "e\u0301"])],
  ["never closes", `${SALES}"`],
  ["not a regular file", shops(["A", "folder"])],
])("no file appears or changes after the error: %s", async (cause, input) => {
  const { map, at, read } = place(input, { "out/A.csv": "old", "out/folder.csv/x": "" });
  await expect(map("{}.csv", { splitBy: "shop" })).rejects.toThrow(cause);
  expect([readdirSync(at("out")), read("out/A.csv")]).toEqual([["A.csv", "folder.csv"], "old"]);
});

test.each([
  ["--split-by shop", "--split-by needs an output file with {}"],
  ["--split-by shp -o out/{}.csv", 'Did you mean "shop"'],
  ["--split-by shop -o out/{}/a.csv", "in a folder's name"],
  ["--split-rows 0 -o out/{}.csv", "from 1"],
  ["--split-rows 1 --split-by shop -o out/{}.csv", "not by both"],
  ["--split-rows 1 --cut 1k -o out/{}.csv", "do not go with"],
  ["--split-by shop -o {}.csv", '--split-by would overwrite the input "in.csv"'],
  ["--split-by shop -o out/{}.csv --rejects out/in.csv", "same path"],
  ["later.csv --split-by shop -o {}r.csv", 'would overwrite the input "later.csv"'],
])("refuses %s", async (flags, message) => {
  const { run, written } = place(shops(["in", "late"]), { "later.csv": SALES });
  const { status, err } = await run(...flags.split(" "));
  expect([status, err, written()]).toEqual([2, expect.stringContaining(message), {}]);
});

test("no file takes the mapper's place", async () => {
  const { at } = place(shops(["mapper"]));
  await expect(mapper.mapFile(at("in.csv"), mapper.at("{}.cjs"), { splitBy: "shop" })).rejects.toThrow("the mapper itself");
});

test("later inputs go on in the same files, beside an output that is whole", async () => {
  const { run, written } = place(SALES, { "b.csv": "sum;shop\n1,5;A\n" });
  const flags = ["b.csv", "--split-by", "shop", "-o", "out/{}.csv", "-o", "sums=out/sums.csv"];
  expect([(await run(...flags, "--dry-run")).status, written()]).toEqual([0, {}]);
  await run(...flags);
  expect(written()).toEqual({
    "A.csv": 'shop,sum\nA,10\nA,"1,5"\n',
    "B.csv": "shop,sum\nB,5\nB,9\n",
    "sums.csv": 'sum\n5\n10\n9\n"1,5"\n',
  });
});

test("tells of a file that an earlier run may have left", async () => {
  const { err } = await place(SALES, { "out/3.csv": "" }).run("--split-rows", "2", "-o", "out/{}.csv");
  expect(err).toMatch(/^note: out\/3.csv: /);
});

test("large files are whole, compressed and encoded, even if threads are asked for", async () => {
  const rows = Array.from({ length: 60_000 }, (_, row) => `${"AB"[row % 2]},é and some more ${row}\n`);
  const { map, at } = place(`shop,sum\n${rows.join("")}`);
  await map("{}.csv.gz", { splitBy: "shop", threads: 2, output: { encoding: "utf-16le" } });
  const text = gunzipSync(readFileSync(at("out/B.csv.gz"))).toString("utf16le");
  expect(text === `shop,sum\n${rows.filter((row) => row[0] === "B").join("")}`).toBe(true);
});

test.skipIf(process.platform === "win32")("10,000 files need few descriptors, and one more is refused", async () => {
  const keys = Array.from({ length: 10_000 }, (_, key) => `k${key}`);
  const { shell, at, read } = place(shops([...keys, ...keys]));
  const run = (flags) => shell(`ulimit -n 256; "${process.execPath}" "${mapper.at("mapper.cjs")}" in.csv -o 'out/{}.csv' ${flags}`);
  expect((await run("--split-by shop")).status).toBe(0);
  expect((await run("--split-rows 1")).err).toContain("more than 10000 files");
  expect([readdirSync(at("out")).length, read("out/k9999.csv")]).toEqual([10_000, shops(["k9999", "k9999"])]);
});
