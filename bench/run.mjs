// npm run bench -- [--rounds N] [WORKLOAD...]
import { createHash } from "node:crypto";
import { createReadStream, existsSync } from "node:fs";
import { pipeline } from "node:stream/promises";
import { parseArgs } from "node:util";
import { dataFile } from "./data.mjs";
import { compiled, here, MACHINE, node, OUTPUTS, race, removeOutputs } from "./race.mjs";

const PEERS = ["polars", "duckdb", "udsv", "csv-parse"];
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
  expand: { data: CATALOGUE },
  distinct: { data: CATALOGUE },
  aggregate: { data: CATALOGUE },
  ndjson: { data: CATALOGUE, mapping: "reshape", flags: ["--out-format", "ndjson"] },
  "reshape-objects": { data: CATALOGUE, mapping: "reshape", objects: true },
  "catalog-objects": { data: CATALOGUE, mapping: "catalog", objects: true },
};

function entrantsOf(name, { data, table, mapping = name, peers = PEERS.slice(0, 2), flags = [], objects }) {
  if (table) dataFile(...table);
  const [input, mapper] = [dataFile(...data), compiled(mapping)];
  const peer = (script, last = OUTPUTS[1]) => [here(`peers/${script}.mjs`), name, input, OUTPUTS[0], last];
  if (objects) return { csvmap: peer("objects", mapper), udsv: peer("objects", "") };
  const own = [mapper, input, "-o", OUTPUTS[0], ...flags];
  return {
    csvmap: own,
    "one thread": [...own, "--threads", "1"],
    ...Object.fromEntries([...peers, "copy"].map((script) => [script, peer(script)])),
  };
}

async function digestOf(args) {
  const hash = createHash("sha1");
  removeOutputs();
  node(...args);
  for (const path of OUTPUTS.filter(existsSync)) await pipeline(createReadStream(path), hash, { end: false });
  return hash.digest("hex");
}

const { values, positionals } = parseArgs({ options: { rounds: { type: "string", default: "5" } }, allowPositionals: true });
console.log(`${MACHINE}; median of ${values.rounds}. A peer's figure is its time divided by csvmap's.\n`);
console.log(
  "| workload | csvmap | one thread | Polars | DuckDB | uDSV | csv-parse | plain copy |\n| --- | --- | --- | --- | --- | --- | --- | --- |",
);
for (const name of positionals.length > 0 ? positionals : Object.keys(WORKLOADS)) {
  if (!WORKLOADS[name]) throw new Error(`the workloads are ${Object.keys(WORKLOADS).join(", ")}`);
  const entrants = entrantsOf(name, WORKLOADS[name]);
  const expected = await digestOf(entrants.csvmap);
  for (const [entrant, args] of Object.entries(entrants).slice(1)) {
    if (entrant !== "copy" && (await digestOf(args)) !== expected)
      throw new Error(`${name}: ${entrant} and csvmap wrote different bytes`);
  }
  const seconds = race(entrants, Number(values.rounds));
  const own = ["csvmap", "one thread"].map((entrant) => (seconds[entrant] ? `${seconds[entrant].toFixed(2)} s` : ""));
  const ratios = [...PEERS, "copy"].map((peer) => (seconds[peer] ? `${(seconds[peer] / seconds.csvmap).toFixed(2)}×` : ""));
  console.log(`| ${[name, ...own, ...ratios].join(" | ")} |`);
}
removeOutputs();
