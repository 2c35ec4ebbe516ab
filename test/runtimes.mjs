// npm run test:runtimes: fetches the current Node, Bun and Deno from npm, and runs compiled mappers on each.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";

const folder = mkdtempSync(join(tmpdir(), "csvmap-runtimes-"));
const run = (command, args, input) =>
  execFileSync(command, args, { cwd: folder, input, encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" });
const write = (name, content) => writeFileSync(join(folder, name), content);

const [header, ...rows] = readFileSync("examples/bank/export.csv", "utf8")
  .split(/(?<=\n)/)
  .slice(2);
const input = header + rows.join("").repeat(50_000);
write("in.csv", input);
// Hosts differ in how they decode this encoding.
write("western.csv", Buffer.from(input.replaceAll("€", "\x80"), "latin1"));
write("in.csv.gz", gzipSync(input));
write("package.json", '{"private":true}');
const BUILDS = { node: [], web: ["--target", "web"] };
for (const [name, flags] of Object.entries(BUILDS)) {
  run(process.execPath, [resolve("dist/csvmap.cjs"), "compile", resolve("examples/bank/bank.yaml"), "-o", `${name}.mjs`, ...flags]);
  write(
    `use-${name}.mjs`,
    `import { readFileSync, writeFileSync } from "node:fs";
    import { createTransform } from "./${name}.mjs";
    writeFileSync("out.csv", await new Response(new Blob([readFileSync("in.csv")]).stream().pipeThrough(createTransform())).text());`,
  );
}
const expected = run(process.execPath, ["node.mjs", "in.csv"]);
assert.equal(expected.split("\n").length, 150_002);

run("npm", ["install", "--no-audit", "--no-fund", "node@latest", "bun@latest", "deno@latest"]);
for (const [name, ...flags] of [["node"], ["bun"], ["deno", "run", "--allow-all"]]) {
  const binary = join(folder, "node_modules/.bin", name);
  assert.ok(run(binary, [...flags, "node.mjs"], input) === expected, `${name}: pipes`);
  for (const args of [
    ["node.mjs", "in.csv", "-o", "out.csv", "--threads", "2"],
    ["node.mjs", "in.csv.gz", "-o", "out.csv"],
    ["node.mjs", "western.csv", "-o", "out.csv"],
    ["use-node.mjs"],
    ["use-web.mjs"],
  ]) {
    write("out.csv", "");
    run(binary, [...flags, ...args]);
    assert.ok(readFileSync(join(folder, "out.csv"), "utf8") === expected, `${name} ${args.join(" ")}`);
  }
  console.log(`ok ${name} ${/[\d.]+/.exec(run(binary, ["--version"]))}`);
}
rmSync(folder, { recursive: true });
