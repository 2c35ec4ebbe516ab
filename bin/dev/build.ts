import { chmodSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import ts from "typescript";
import { PACKAGE_ROOT } from "../../compiler/package-root.js";
import { pluginEntries } from "./plugin-entries.js";
import { builtSources } from "./sources.js";

const DIST = join(PACKAGE_ROOT, "dist");
const read = (path: string): string => readFileSync(join(PACKAGE_ROOT, path), "utf8");
/** Without the comment at its top, which is for those who work on it. */
const readTypes = (path: string): string => read(path).replace(/^\/\/.*\s*/, "");

/** One CommonJS file for each entry, which Node starts soonest. A package is required only when its `import()` is reached. */
async function bundleEntry(entry: string, name: string, isCommand: boolean): Promise<void> {
  const outfile = join(DIST, `${name}.cjs`);
  await build({
    absWorkingDir: PACKAGE_ROOT,
    entryPoints: [entry],
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "cjs",
    target: "node20.19",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "ownUrl" },
    banner: {
      js: `${isCommand ? "#!/usr/bin/env node\n" : ""}"use strict";\nconst ownUrl = require("node:url").pathToFileURL(__filename).href;`,
    },
  });
  if (isCommand) chmodSync(outfile, 0o755);
}

function declarations(): string {
  const { outputText } = ts.transpileDeclaration(read("compiler/index.ts"), {});
  return readTypes("compiler/public-types.ts") + outputText.replace(/^(import|export) type [^;]*;/gm, "");
}

for (const [path, text] of await builtSources()) writeFileSync(path, text);
rmSync(DIST, { recursive: true, force: true });
await bundleEntry("bin/csvmap.ts", "csvmap", true);
await bundleEntry("bin/csv-mapper.ts", "csv-mapper", true);
await bundleEntry("compiler/index.ts", "index", false);
writeFileSync(join(DIST, "index.js"), 'export { build, check, compile } from "./index.cjs";\n');
for (const name of ["index.d.ts", "index.d.cts"]) writeFileSync(join(DIST, name), declarations());
await bundleEntry("compiler/plugin/index.ts", "plugin", false);
for (const [name, text] of pluginEntries(readTypes("compiler/plugin/options.ts"))) writeFileSync(join(DIST, name), text);
