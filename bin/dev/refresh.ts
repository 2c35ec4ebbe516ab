// Writes every committed file that is made from another. With --check, only says which are stale.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

import { PACKAGE_ROOT } from "../../compiler/package-root.js";
import { PROJECT_SCHEMA } from "../../schema/project.js";
import { PUBLISHED_SCHEMA } from "../../schema/published.js";
import { buildCommand } from "../commands/build.js";
import { withCommandOutput } from "./doc-commands.js";
import { referencePages } from "./references.js";
import { withSizes } from "./sizes.js";

process.chdir(PACKAGE_ROOT);
const files = referencePages();
files.set("schema/mapping.schema.json", `${JSON.stringify(PUBLISHED_SCHEMA, null, 2)}\n`);

files.set("schema/project.schema.json", `${JSON.stringify(PROJECT_SCHEMA, null, 2)}\n`);
for (const path of ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)]) {
  if (!files.has(path)) files.set(path, withCommandOutput(readFileSync(path, "utf8")));
}
files.set("docs/shipping.md", await withSizes(files.get("docs/shipping.md")!));

const onlyChecks = process.argv.includes("--check");
const stale = [...files].filter(([path, text]) => !existsSync(path) || readFileSync(path, "utf8") !== text);
for (const [path, text] of stale) {
  if (!onlyChecks) writeFileSync(path, text);
  console.log(onlyChecks ? `${path} is stale; run npm run refresh` : `wrote ${path}`);
}
console.log(`${files.size - (onlyChecks ? stale.length : 0)} of ${files.size} generated files and pages are fresh`);
const built = await buildCommand({ config: "csvmap.yaml", check: onlyChecks, strict: true });
process.exitCode = onlyChecks && stale.length > 0 ? 1 : built;
