// npm run test:release: builds each release from git, and holds today's mappers against its own on random inputs and options.
// A difference fails the run unless corrections.mjs explains it. RELEASES names a folder that keeps the builds for the next run.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { CORRECTIONS } from "./corrections.mjs";
import { file, firstOptions, secondOptions } from "./inputs.mjs";
import { LONG_FORM, SHORT_FORM } from "./mappings.mjs";

const RELEASES = [
  { commit: "5597daf", mappings: LONG_FORM, options: firstOptions },
  { commit: "f902cc5", mappings: [...LONG_FORM, ...SHORT_FORM], options: secondOptions },
];

const folder = mkdtempSync(join(tmpdir(), "csvmap-release-"));
const require = createRequire(import.meta.url);
fc.configureGlobal({ seed: Number(process.env.SEED ?? 20261224), numRuns: Number(process.env.RUNS ?? 1000) });

function buildRelease(commit) {
  const root = join(process.env.RELEASES ?? folder, commit);
  if (existsSync(join(root, "dist/index.cjs"))) return root;
  mkdirSync(root, { recursive: true });
  execFileSync("tar", ["-xC", root], { input: execFileSync("git", ["archive", commit], { maxBuffer: 1 << 28 }) });
  execFileSync("npm", ["ci", "--no-audit", "--no-fund"], { cwd: root, stdio: ["ignore", "ignore", "inherit"] });
  return root;
}

let compiled = 0;
async function compileWith(root, mapping, target) {
  const output = join(folder, `mapper-${compiled++}.cjs`);
  writeFileSync(join(folder, "m.yaml"), JSON.stringify(mapping));
  const { ok, diagnostics } = await require(resolve(root, "dist/index.cjs")).compile(join(folder, "m.yaml"), { output, target });
  assert(ok, `${root} refuses ${JSON.stringify(mapping)}: ${diagnostics[0]?.message}`);
  return require(output);
}

/** All that a program may rely on, which leaves out the wording of messages. */
async function outcome(mapper, { text, encoding, options, chunkSize, collects, countsBytes = true }) {
  const facts = ({ code, line, column, value, mapping, cells }) => ({ code, line, column, value, mapping, cells });
  const bytes = Buffer.from(text, encoding);
  const seen = { rejected: [], written: [] };
  const pieces = async function* () {
    for (let at = 0; at < bytes.length; at += chunkSize) yield bytes.subarray(at, at + chunkSize);
  };
  try {
    const onReject = collects ? (rejection) => seen.rejected.push(facts(rejection)) : undefined;
    const onProgress = (progress) => Object.assign(seen, { progress: countsBytes ? progress : { ...progress, bytes: undefined } });
    for await (const chunk of mapper.mapStream(pieces(), { ...options, onReject, onProgress })) seen.written.push(chunk);
  } catch (error) {
    Object.assign(seen, { error: facts(error), progress: undefined });
  }
  return { ...seen, written: Buffer.concat(seen.written).toString("latin1") };
}

async function compare({ commit, mappings, options }) {
  const root = buildRelease(commit);
  const corrections = CORRECTIONS.filter(({ releases }) => releases.includes(commit));
  const uses = new Map(corrections.map((correction) => [correction, 0]));
  const trials = fc.record({ file, options, chunkSize: fc.integer({ min: 1, max: 300 }), collects: fc.boolean() });
  for (const [index, mapping] of mappings.entries()) {
    const target = index % 2 ? "web" : "node";
    const [released, current] = [await compileWith(root, mapping, target), await compileWith(".", mapping, target)];
    const property = fc.asyncProperty(trials, async ({ file, ...rest }) => {
      let trial = { mapping, ...file, ...rest };
      const outcomes = async (some) => ({ before: await outcome(released, some), after: await outcome(current, some) });
      let seen = await outcomes(trial);
      for (const correction of corrections) {
        if (isDeepStrictEqual(seen.before, seen.after)) return;
        const rest = correction.without(trial);
        if (isDeepStrictEqual(rest, trial)) continue;
        uses.set(correction, uses.get(correction) + 1);
        trial = rest;
        seen = await outcomes(trial);
      }
      assert(isDeepStrictEqual(seen.before, seen.after), `${commit} differs:\n${JSON.stringify({ trial, ...seen })}`);
    });
    const { failed, errorInstance } = await fc.check(property);
    if (failed) console.error(errorInstance.message);
    if (failed) process.exitCode = 1;
  }
  console.log(`${process.exitCode ? "failed" : "ok"} ${commit}: ${mappings.length} mappings`);
  for (const [{ reason }, count] of uses) console.log(`   ${String(count).padStart(4)} corrected: ${reason}`);
}

try {
  for (const release of RELEASES) await compare(release);
} finally {
  rmSync(folder, { recursive: true });
}
