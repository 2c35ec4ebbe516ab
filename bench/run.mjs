// npm run bench -- [--rounds N] [--without PEER]... [WORKLOAD...]
import { createHash } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { parseArgs } from "node:util";
import { dataFile, SCRATCH } from "./data.mjs";
import { compiled, here, MACHINE, OUTPUTS, race, removeOutputs, usageOf } from "./race.mjs";
import { workbookFile } from "./workbook-data.mjs";

const PEERS = ["polars", "duckdb", "udsv", "csv-parse"];
const WORKBOOK_PEERS = ["hucre", "read-excel-file", "exceljs"];
const CATALOGUE = ["catalogue", 1_000_000];
const WORKLOADS = {
  reshape: { data: CATALOGUE, peers: PEERS },
  catalog: { data: CATALOGUE, peers: PEERS },
  variants: { data: CATALOGUE, peers: PEERS, flags: ["-o", `prices=${OUTPUTS[1]}`] },
  ledger: { data: ["ledger", 2_000_000] },
  wide: { data: ["wide", 150_000] },
  quoted: { data: ["quoted", 1_000_000], mapping: "reshape" },
  scripts: { data: ["scripts", 1_000_000] },
  regexps: { data: CATALOGUE },
  lookup: { data: CATALOGUE, table: ["products", 500_000] },
  articles: { data: ["articles", 80_000] },
  formula: { data: CATALOGUE },
  choices: { data: CATALOGUE },
  expand: { data: CATALOGUE },
  distinct: { data: CATALOGUE },
  aggregate: { data: CATALOGUE },
  amounts: { data: ["bookings", 4_000_000] },
  totals: { data: ["bookings", 4_000_000] },
  odd: { data: ["odd-bookings", 4_000_000], mapping: "amounts" },
  rejects: { data: ["bad-bookings", 4_000_000], mapping: "amounts", flags: ["--rejects", join(SCRATCH, "rejects.csv")] },
  sort: { data: CATALOGUE },
  "few-groups": { data: ["scattered-bookings", 4_000_000] },
  "many-groups": { data: ["scattered-bookings", 4_000_000] },
  "formula-10m": { data: ["catalogue", 10_000_000], mapping: "formula", job: "formula" },
  "aggregate-10m": { data: ["catalogue", 10_000_000], mapping: "aggregate", job: "aggregate" },
  ndjson: { data: CATALOGUE, mapping: "reshape", flags: ["--out-format", "ndjson"] },
  "reshape-objects": { data: CATALOGUE, mapping: "reshape", objects: true },
  "catalog-objects": { data: CATALOGUE, mapping: "catalog", objects: true },
};

function entrantsOf(name, { data, table, mapping = name, job = name, peers = PEERS.slice(0, 2), flags = [], objects }) {
  if (table) dataFile(...table);
  const [input, mapper] = [dataFile(...data), compiled(mapping)];
  const peer = (script, last = OUTPUTS[1]) => [here(`peers/${script}.mjs`), job, input, OUTPUTS[0], last];
  if (objects) return { csvmap: peer("objects", mapper), udsv: peer("objects", "") };
  const own = [mapper, input, "-o", OUTPUTS[0], ...flags];
  return {
    csvmap: own,
    "one thread": [...own, "--threads", "1"],
    ...Object.fromEntries([...peers, "copy"].map((script) => [script, peer(script)])),
  };
}

/** Runs an entrant once, for what it writes and what it uses. */
async function tryOut(args) {
  const hash = createHash("sha1");
  removeOutputs();
  const usage = usageOf(args);
  for (const path of OUTPUTS.filter(existsSync)) await pipeline(createReadStream(path), hash, { end: false });
  return { ...usage, digest: hash.digest("hex") };
}

/** Runs each entrant once, and makes sure that they do the same job. */
async function tryAll(name, entrants) {
  for (const peer of values.without) delete entrants[peer];
  const tried = {};
  for (const [entrant, args] of Object.entries(entrants)) {
    tried[entrant] = await tryOut(args);
    if (entrant !== "copy" && tried[entrant].digest !== tried.csvmap.digest)
      throw new Error(`${name}: ${entrant} and csvmap wrote different bytes`);
  }
  return tried;
}

/** Other libraries read workbooks, so it has a table of its own. */
async function raceWorkbook() {
  const input = await workbookFile(200_000);
  const entrants = {
    csvmap: [compiled("reshape", "--workbooks"), input, "-o", OUTPUTS[0]],
    ...Object.fromEntries(WORKBOOK_PEERS.map((library) => [library, [here("peers/workbook.mjs"), library, input, OUTPUTS[0]]])),
  };
  const tried = await tryAll("workbook", entrants);
  const seconds = race(entrants, Number(values.rounds));
  console.log("\n| workbook | time | against csvmap | peak memory |\n| --- | --- | --- | --- |");
  for (const [name, time] of Object.entries(seconds))
    console.log(`| ${name} | ${time.toFixed(2)} s | ${(time / seconds.csvmap).toFixed(2)}× | ${tried[name].megabytes} MB |`);
}

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "5" }, without: { type: "string", multiple: true, default: [] } },
  allowPositionals: true,
});
console.log(`${MACHINE}; median of ${values.rounds}. A peer's figure is its time divided by csvmap's.\n`);
console.log(
  "| workload | csvmap | one thread | Polars | DuckDB | uDSV | csv-parse | plain copy |\n| --- | --- | --- | --- | --- | --- | --- | --- |",
);
const usages = [];
const all = [...Object.keys(WORKLOADS), "workbook"];
const asked = positionals.length > 0 ? positionals : all;
for (const name of asked.filter((some) => some !== "workbook")) {
  if (!WORKLOADS[name]) throw new Error(`the workloads are ${all.join(", ")}`);
  const entrants = entrantsOf(name, WORKLOADS[name]);
  const tried = await tryAll(name, entrants);
  const used = [tried.csvmap, tried.polars, tried.duckdb].map(
    (one) => one && `${one.cpuSeconds.toFixed(2)} s, ${one.megabytes} MB`,
  );
  if (tried.polars) usages.push(`| ${[name, ...used].join(" | ")} |`);
  const seconds = race(entrants, Number(values.rounds));
  const own = ["csvmap", "one thread"].map((entrant) => (seconds[entrant] ? `${seconds[entrant].toFixed(2)} s` : ""));
  const ratios = [...PEERS, "copy"].map((peer) => (seconds[peer] ? `${(seconds[peer] / seconds.csvmap).toFixed(2)}×` : ""));
  console.log(`| ${[name, ...own, ...ratios].join(" | ")} |`);
}
console.log(
  `\nCPU time and peak memory, of one run.\n\n| workload | csvmap | Polars | DuckDB |\n| --- | --- | --- | --- |\n${usages.join("\n")}`,
);
if (asked.includes("workbook")) await raceWorkbook();
removeOutputs();
