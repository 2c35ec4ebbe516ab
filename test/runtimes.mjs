// npm run test:runtimes: fetches the current Node, Bun and Deno from npm, and runs compiled mappers on each.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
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

const [bun, deno] = ["bun", "deno"].map((name) => join(folder, "node_modules/.bin", name));
run(process.execPath, [resolve("dist/csvmap.cjs"), "compile", resolve("examples/bank/bank.yaml"), "-o", "node.cjs"]);
const sample = header + rows.join("");
const mappedSample = run(process.execPath, ["node.mjs"], sample);

function checkFileRun(command, args) {
  write("out.csv", "old");
  run(command, [...args, "in.csv", "-o", "out.csv", "--threads", "2"]);
  assert.ok(readFileSync(join(folder, "out.csv"), "utf8") === expected, `${command} ${args.join(" ")}`);
}

for (const mapper of ["node.mjs", "node.cjs"]) {
  write("app.mjs", `import { mapText } from "./${mapper}";\nconsole.log(mapText(${JSON.stringify(sample)}).trimEnd());`);
  run(bun, ["build", "app.mjs", "--target", "node", "--outfile", "bundled.mjs"]);

  assert.equal(run(deno, ["run", "app.mjs"], ""), mappedSample);
  assert.equal(run(deno, ["run", "bundled.mjs"], ""), mappedSample);
  assert.equal(run(deno, ["run", mapper], sample), mappedSample);
  checkFileRun(deno, ["run", "--allow-read=.", "--allow-write=.", mapper]);
  const refused = spawnSync(deno, ["run", mapper, "in.csv"], { cwd: folder, encoding: "utf8" });
  assert.match(refused.stderr, /^error\[cannot-read\].*--allow-read/s);

  const executable = join(folder, "executable");
  for (const flags of [[], ["--minify", "--bytecode"]]) {
    const compileWithBun = (entry) => run(bun, ["build", "--compile", ...flags, entry, "--outfile", executable]);
    compileWithBun(mapper);
    assert.equal(run(executable, [], sample), mappedSample);
    checkFileRun(executable, []);
    for (const program of ["app.mjs", "bundled.mjs"]) {
      compileWithBun(program);
      assert.equal(run(executable, [], ""), mappedSample);
    }
  }
  console.log(`ok ${mapper} under Deno's permissions, and in Bun's executables`);
}
rmSync(folder, { recursive: true });
