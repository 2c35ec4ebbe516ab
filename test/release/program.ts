// A program written against the first release. It is type-checked and run, and never edited.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { type CheckResult, type CompileOptions, type CompileResult, check, compile, type Diagnostic } from "csvmap";
import {
  columns,
  createTransform,
  type Group,
  type InputOptions,
  type InputRow,
  type MapperError,
  mapFile,
  mapRows,
  mapStream,
  mapText,
  type Options,
  type OutputOptions,
  type OutputRow,
  type OutputRows,
  type Progress,
  type Rejection,
  type Source,
  type Summary,
  type Warning,
} from "./mapper.mjs";

type Same<One, Other> = [One, Other] extends [Other, One] ? true : false;

export const types: [
  Same<InputRow, { sku: string; price: string; sold: string; land: string }>,
  Same<OutputRow, { sku: string; price: number | null; sold: boolean | null; land: string; unit: "EUR" }>,
  Same<OutputRows["keys"], { sku: string }>,
  Same<Group, "default" | "keys">,
  Same<keyof Summary, "read" | "written" | "rejected" | "filtered" | "skipped">,
] = [true, true, true, true, true];

const CSV = "sku,price,sold,land\na1,4.5,yes,DE\n";
const MAPPED = "sku,price,sold,land,unit\nA1,4.50,true,Germany,EUR\n";
const BAD_ROW = "b2,free,no,DE\n";
const order: readonly ["sku", "price", "sold", "land", "unit"] = columns.default;
assert.deepEqual([order, columns.keys], [["sku", "price", "sold", "land", "unit"], ["sku"]]);

// Every route, and every kind of source.
assert.equal(mapText(CSV), MAPPED);
assert.equal(await new Response(new Blob([CSV]).stream().pipeThrough(createTransform())).text(), MAPPED);
const record = { sku: "a1", price: 4.5, sold: true, land: "DE" };
const sources: Source[] = [CSV, new TextEncoder().encode(CSV), new Blob([CSV]), new Blob([CSV]).stream(), [record]];
for (const source of sources) assert.equal(await new Response(mapStream(source)).text(), MAPPED);
const rows: object[] = [];
for await (const row of mapRows(CSV, { lookups: { lands: { DE: "Allemagne" } } })) rows.push(row);
for await (const row of mapRows(CSV, { group: "keys" })) rows.push(row);
assert.deepEqual(rows, [{ sku: "A1", price: 4.5, sold: true, land: "Allemagne", unit: "EUR" }, { sku: "A1" }]);

// Every option.
const input: InputOptions = {
  encoding: "utf-8",
  delimiter: ",",
  quote: '"',
  escape: "\\",
  relaxQuotes: true,
  comment: "#",
  trim: true,
  header: true,
  columns: ["sku", "price", "sold", "land"],
  skipLines: 0,
  skipRows: 0,
  maxRows: 5,
  emptyRows: "skip",
  shortRows: "error",
  longRows: "truncate",
  maxRecordSize: "1 MiB",
};
const output: OutputOptions = {
  format: "csv",
  delimiter: ";",
  quote: "'",
  escape: "\\",
  quoting: "all",
  newline: "crlf",
  finalNewline: false,
  header: false,
  encoding: "utf-8",
  bom: false,
  escapeFormulas: true,
  excel: false,
};
const options: Options<"keys"> = { input, output, group: "keys", seed: 1, startIndex: 0, disableAsserts: false, threads: 1 };
assert.equal(mapText(CSV, options), "'A1'");

// Files, counts, warnings and rejects.
writeFileSync("in.csv", (CSV + BAD_ROW).replaceAll(",", ";"));
const [warnings, rejections, progress]: [Warning[], Rejection[], Progress[]] = [[], [], []];
const summary: Summary = await mapFile(
  "in.csv",
  { default: "out.csv", keys: "keys.ndjson" },
  {
    maxRejects: 1,
    signal: new AbortController().signal,
    onWarning: (warning) => void warnings.push(warning),
    onReject: (rejection) => void rejections.push(rejection),
    onProgress: (step) => void progress.push(step),
  },
);
assert.deepEqual(summary, { read: 2, written: 1, rejected: 1, filtered: 0, skipped: 0 });
assert.deepEqual([readFileSync("out.csv", "utf8"), readFileSync("keys.ndjson", "utf8")], [MAPPED, '{"sku":"A1"}\n']);
assert.deepEqual(progress.at(-1), { ...summary, bytes: 48, totalBytes: 48 });
assert.deepEqual(
  warnings.map(({ level, code }) => [level, code]),
  [["note", "detected"]],
);
assert.deepEqual(
  rejections.map((rejection) => [rejection instanceof Error, rejection.input, rejection.line, rejection.cells]),
  [[true, "in.csv", 3, ["b2", "free", "no", "DE"]]],
);
const fields: Omit<MapperError, "message"> = {
  name: "CsvmapError",
  code: "bad-number",
  input: undefined,
  line: 3,
  column: "price",
  value: "free",
  mapping: "mapping.yaml:9:100",
};
assert.throws(() => mapText(CSV + BAD_ROW), fields);
assert.throws(() => mapText("other\n"), { code: "unknown-column" });
assert.throws(() => mapText(CSV, { startIndex: -1 }), { code: "bad-option" });

// The command line and its exit statuses.
const status = (...flags: string[]): number | null => spawnSync(process.execPath, ["mapper.mjs", ...flags]).status;
assert.equal(status("in.csv", "-o", "out.csv", "--rejects", "bad.csv", "--max-rejects", "1", "--summary", "s.json", "-q"), 0);
assert.match(readFileSync("bad.csv", "utf8"), /^_line,_code,_error,sku,price,sold,land\n3,bad-number,.*,b2,free,no,DE\n$/);
assert.deepEqual(JSON.parse(readFileSync("s.json", "utf8")), summary);
assert.deepEqual([status("in.csv"), status("--no-such-flag"), status("--help")], [1, 2, 0]);
assert.equal(status("in.csv", "--max-rows", "1", "--dry-run", "--threads", "1", "--seed", "1", "--timeout", "0"), 0);

// Build scripts.
const checked: CheckResult = await check("mapping.yaml", { sample: "out.csv", compat: false, timeout: 1000 });
assert.deepEqual(checked, { ok: true, diagnostics: [] });
writeFileSync("wrong.yaml", "columnMapping: [{ type: copy }]\n");
const [mistake]: readonly Diagnostic[] = (await check("wrong.yaml")).diagnostics;
assert.deepEqual([mistake?.severity, mistake?.code, mistake?.line, mistake?.column], ["error", "unknown-type", 1, 25]);
const forWeb: CompileOptions = { output: "web.cjs", target: "web", fast: true, format: "cjs" };
const compiled: CompileResult = await compile("mapping.yaml", forWeb);
assert.deepEqual(compiled, { ok: true, diagnostics: [], files: ["web.cjs", "web.d.cts"], changed: ["web.cjs", "web.d.cts"] });
assert.equal((await compile("mapping.yaml", { ...forWeb, check: true })).ok, true);

// A CommonJS mapper is a plain object, so a default import of it works and a test can spy on it.
const web = createRequire(import.meta.url)("./web.cjs");
assert.deepEqual([web.mapText(CSV), web.__esModule], [MAPPED, undefined]);
assert.equal(Object.getOwnPropertyDescriptor(web, "mapText")?.writable, true);
