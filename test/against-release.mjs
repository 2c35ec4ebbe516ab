// npm run test:release: builds the first release from git, and holds today's mappers against its own on random inputs and options.
// It shows every difference, so a deliberate correction shows too. RELEASE names a checkout of it that is already built.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import fc from "fast-check";

const RELEASE_COMMIT = "5597daf";
const folder = mkdtempSync(join(tmpdir(), "csvmap-release-"));
const require = createRequire(import.meta.url);

function buildRelease() {
  const script = `git archive --prefix=release/ ${RELEASE_COMMIT} | tar -xC '${folder}' && cd '${folder}/release' && npm ci`;
  execFileSync("sh", ["-c", script], { stdio: "ignore" });
  return join(folder, "release");
}

const from = (fromCol, toCol, ...valueTransformers) => ({ type: "transformColumn", fromCol, toCol, valueTransformers });
const copy = { type: "copyFromOriginal" };
const once = { type: "oncePerGroup", name: "first", valueTransformers: [{ type: "upper" }] };
const grouped = [
  from("a", "key", { type: "fillDown" }, { type: "lower" }),
  from("b", "b", { type: "required" }, once),
  from("a", "n", { type: "groupCounter" }),
  from("index", "i"),
];
const groupColumn = { col: "key", type: "constant" };
const filter = { not: { col: "c", equals: "x" } };
const MAPPINGS = [
  { columnMapping: [copy] },
  { columnMapping: [{ ...copy, excludeCols: ["c"] }, from("a", "a", { type: "slugify" }), { type: "removeColumns", cols: ["b"] }] },
  { columnMapping: [from("a", "n", { type: "number", scale: 1 }), from("b", "t", { type: "trim" }, { type: "upper" })] },
  { filter, groupColumn, columnMapping: grouped },
  { filter, groupColumn, columnMapping: [...grouped, from("groupRows", "size")] },
  { groupColumn: { col: "a", type: "asc" }, columnMapping: [copy, from("groupRows", "size"), from("b", "b", once)] },
];

const cell = fc.constantFrom("", "", "1", "2", "2.55", "x", "x", "X", "y z", " x ", '"q,""r"', '"l\nm"', "=1", "é", '5"');
const row = fc.oneof(
  { arbitrary: fc.tuple(cell, cell, cell), weight: 12 },
  { arbitrary: fc.array(cell, { maxLength: 5 }), weight: 1 },
);
// Every header has three names. Two over wider rows may be a key and its value above a table, which the release did not look for.
const top = fc.constantFrom(
  "a,b,c\n",
  "a,b,c\n",
  "c,B,a\r\n",
  "\ufeffa,b,c\n",
  "Title\n\na,b,c\n",
  "a, b, c\n",
  "a,b,d\n",
  "a,b,a\n",
);
const tail = fc.constantFrom("", "\n", "\n", "\r\n\n", '\n"open', '\n"x"y,1,2\n', "\n#c\n");
const file = fc
  .tuple(
    top,
    fc.array(row, { maxLength: 14 }),
    tail,
    fc.constantFrom(",", ",", ";", "\t"),
    fc.constantFrom("utf8", "latin1", "utf16le"),
  )
  .map(([first, rows, last, mark, encoding]) => Buffer.from((first + rows.join("\n") + last).replaceAll(",", mark), encoding));
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const options = some({
  startIndex: fc.nat(2),
  disableAsserts: fc.boolean(),
  maxRejects: fc.nat(4),
  input: some({
    trim: fc.boolean(),
    comment: fc.constant("#"),
    relaxQuotes: fc.boolean(),
    skipRows: fc.nat(2),
    maxRows: fc.nat(9),
    emptyRows: fc.constant("keep"),
    shortRows: fc.constant("error"),
    longRows: fc.constant("truncate"),
  }),
  output: some({
    format: fc.constantFrom("csv", "json", "ndjson"),
    quoting: fc.constantFrom("minimal", "all"),
    newline: fc.constant("crlf"),
    finalNewline: fc.boolean(),
    encoding: fc.constantFrom("utf-8", "windows-1252"),
  }),
});

/** All that a program may rely on, which leaves out the wording of messages. */
async function outcome(mapper, bytes, chosen, size, collects) {
  const facts = ({ code, line, column, value, mapping, cells }) => ({ code, line, column, value, mapping, cells });
  const seen = { rejected: [], written: [] };
  const pieces = async function* () {
    for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
  };
  try {
    const onReject = collects ? (rejection) => seen.rejected.push(facts(rejection)) : undefined;
    // How far past the last wanted row a mapper has read is its own affair.
    const unread = chosen.input?.maxRows === undefined ? {} : { bytes: undefined };
    const onProgress = (progress) => Object.assign(seen, { progress: { ...progress, ...unread } });
    for await (const chunk of mapper.mapStream(pieces(), { ...chosen, onReject, onProgress })) seen.written.push(chunk);
  } catch (error) {
    Object.assign(seen, { error: facts(error), progress: undefined });
  }
  return { ...seen, written: Buffer.concat(seen.written).toString("latin1") };
}

const roots = [process.env.RELEASE ?? buildRelease(), "."];
for (const [index, mapping] of MAPPINGS.entries()) {
  writeFileSync(join(folder, "m.yaml"), JSON.stringify(mapping));
  const mappers = [];
  for (const root of roots) {
    const output = join(folder, `mapper-${index}-${mappers.length}.cjs`);
    await require(resolve(root, "dist/index.cjs")).compile(join(folder, "m.yaml"), { output, target: index % 2 ? "web" : "node" });
    mappers.push(require(output));
  }
  const property = fc.asyncProperty(file, options, fc.integer({ min: 1, max: 300 }), fc.boolean(), async (...given) => {
    assert.deepEqual(await outcome(mappers[1], ...given), await outcome(mappers[0], ...given));
  });
  await fc.assert(property, { numRuns: Number(process.env.RUNS ?? 1000), includeErrorInReport: true });
  console.log(`ok mapping ${index + 1} of ${MAPPINGS.length}`);
}
rmSync(folder, { recursive: true });
