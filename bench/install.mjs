// Installs the peers into this folder, so that users of csvmap never get them.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { here } from "./race.mjs";

const npm = (command) =>
  execSync(`npm ${command} --no-audit --no-fund`, { cwd: here("."), stdio: ["ignore", "ignore", "inherit"] });
const binary = `nodejs-polars-${process.platform}-${process.arch}${{ linux: "-gnu", win32: "-msvc" }[process.platform] ?? ""}`;

const { dependencies } = JSON.parse(readFileSync(here("package.json"), "utf8"));

if (!Object.keys(dependencies).every((name) => existsSync(here(`node_modules/${name}`)))) npm("ci");
// Polars' binary asks for a newer Node than it needs, so npm leaves it out unless it is named.
if (!existsSync(here(`node_modules/${binary}`))) {
  npm(`install --no-save ${binary}@${dependencies["nodejs-polars"]}`);
}
