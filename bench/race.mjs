import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, rmSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { SCRATCH } from "./data.mjs";

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const CSVMAP = here("../dist/csvmap.cjs");
export const OUTPUTS = ["out.csv", "second.csv"].map((name) => join(SCRATCH, name));
export const MACHINE = `${cpus().length} cores of ${cpus()[0].model.trim()}, Node ${process.versions.node}`;
/** Extra certificates would add the same tenth of a second to every entrant. */
const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
export const node = (...args) => execFileSync(process.execPath, args, { stdio: ["ignore", "pipe", "pipe"], encoding: "utf8", env });

/** Runs a program once, and gives its `cpuSeconds` and its peak `megabytes`. */
export const usageOf = (args) => JSON.parse(node("-r", here("usage.cjs"), ...args));

/** Compiles a workload beside the data, where its lookup file is. */
export function compiled(name, ...flags) {
  const [mapping, mapper] = ["yaml", "mjs"].map((ending) => join(SCRATCH, `${name}.${ending}`));
  mkdirSync(SCRATCH, { recursive: true });
  copyFileSync(here(`workloads/${name}.yaml`), mapping);
  node(CSVMAP, "compile", mapping, "-o", mapper, ...flags);
  return mapper;
}

export function removeOutputs() {
  for (const path of OUTPUTS) rmSync(path, { force: true });
}

/** Takes node's arguments by name, and gives median seconds by name. The entrants take turns, so noise hits all alike. */
export function race(entrants, rounds) {
  const times = Object.fromEntries(Object.keys(entrants).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, args] of Object.entries(entrants)) {
      removeOutputs();
      const start = performance.now();
      node(...args);
      times[name].push((performance.now() - start) / 1000);
    }
  }
  return Object.fromEntries(Object.entries(times).map(([name, list]) => [name, list.sort((a, b) => a - b)[list.length >> 1]]));
}
