// npm run bench:scale: start-up, growth, memory and compile times.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dataFile, SCRATCH } from "./data.mjs";
import { CSVMAP, compiled, here, MACHINE, node, OUTPUTS, race, removeOutputs, usageOf } from "./race.mjs";

const mapper = compiled("catalog");
const scratch = (name, text) => {
  writeFileSync(join(SCRATCH, name), text);
  return join(SCRATCH, name);
};
const peakOf = (args) => `${usageOf(args).megabytes} MB`;
const mapping = (input, ...more) => [mapper, input, "-o", OUTPUTS[0], ...more];
const tell = (what, figure) => console.log(`| ${what} | ${figure} |`);

console.log(`${MACHINE}\n\n| measure | figure |\n| --- | --- |`);

const small = dataFile("catalogue", 100);
const start = race(
  { bare: ["-e", "0"], mapper: mapping(small), run: [CSVMAP, "run", here("workloads/catalog.yaml"), small, "-o", OUTPUTS[0]] },
  31,
);
tell("`node -e 0`", `${Math.round(1000 * start.bare)} ms`);
tell("a compiled mapper on 100 rows", `${(start.mapper / start.bare).toFixed(2)}× that`);
tell("`csvmap run` on 100 rows", `${(start.run / start.bare).toFixed(2)}× that`);

const [million, ten] = [1_000_000, 10_000_000].map((rows) => dataFile("catalogue", rows));
const growth = race({ million: mapping(million), ten: mapping(ten), alone: mapping(ten, "--threads", "1") }, 3);
tell(
  "10 million rows",
  `${growth.ten.toFixed(1)} s, or ${(growth.ten / growth.million).toFixed(1)}× a million; peak ${peakOf(mapping(ten))}`,
);
tell("the same on one thread", `${growth.alone.toFixed(1)} s; peak ${peakOf(mapping(ten, "--threads", "1"))}`);
rmSync(ten);
removeOutputs();

const [whole, repeats, summary] = [readFileSync(million), 31, join(SCRATCH, "summary.json")];
const body = whole.subarray(whole.indexOf("\n") + 1);
const child = spawn(process.execPath, ["-r", here("usage.cjs"), mapper, "-o", "/dev/null", "--summary", summary], {
  stdio: ["pipe", "pipe", "inherit"],
});
const [began, printed] = [performance.now(), once(child.stdout, "data")];
for (let round = 0; round < repeats; round++) if (!child.stdin.write(round === 0 ? whole : body)) await once(child.stdin, "drain");
child.stdin.end();
const peak = `${JSON.parse(await printed).megabytes} MB`;
if (JSON.parse(readFileSync(summary, "utf8")).written !== repeats * 1_000_000) throw new Error("the stream lost rows");
tell(
  `a ${((repeats * body.length) / 1e9).toFixed(1)} GB stream through a pipe`,
  `${((performance.now() - began) / 1000).toFixed(0)} s; peak ${peak}`,
);

const compiling = (path, output = "scaled.mjs") => [CSVMAP, "compile", path, "-o", join(SCRATCH, output)];
const table = dataFile("products", 1_000_000);
const lookup = scratch("million.yaml", readFileSync(here("workloads/lookup.yaml"), "utf8").replace("500000", "1000000"));
const { seconds } = race({ seconds: compiling(lookup) }, 3);
const lookupPeak = peakOf([join(SCRATCH, "scaled.mjs"), small, "-o", OUTPUTS[0]]);
tell(
  `a lookup of a million rows (${Math.round(statSync(table).size / 1e6)} MB)`,
  `compiles in ${seconds.toFixed(1)} s; its mapper peaks at ${lookupPeak}`,
);

const step = (index) =>
  `  - { type: transformColumn, fromCol: c${index}, toCol: o${index}, valueTransformers: [{ type: required }, { type: upper }] }\n`;
const wide = (count) =>
  scratch(`columns-${count}.yaml`, `columnMapping:\n${Array.from({ length: count }, (_, index) => step(index)).join("")}`);
const times = race(Object.fromEntries([10, 500, 1000, 2000].map((count) => [count, compiling(wide(count))])), 3);
tell(
  `compiling ${Object.keys(times).join(", ")} columns`,
  `${Object.values(times)
    .map((time) => time.toFixed(1))
    .join(", ")} s`,
);

const streamer = scratch(
  "stream.mjs",
  `import { createReadStream } from "node:fs";
  import { mapStream } from "./scaled.mjs";
  for await (const _chunk of mapStream(createReadStream(process.argv[2], { highWaterMark: 1 << 18 })));`,
);
for (const flags of ["--target node", "--target web"]) {
  node(...compiling(here("workloads/catalog.yaml")), ...flags.split(" "));
  const { streamed } = race({ streamed: [streamer, dataFile("catalogue", 1_000_000)] }, 3);
  tell(`\`${flags}\``, `\`mapStream\` takes ${streamed.toFixed(1)} s for a million rows`);
}
removeOutputs();
