import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, extname, join, relative, resolve } from "node:path";
import { badOption, show } from "../../runtime/errors.js";
import { TRAILER } from "../../runtime/node/own-file.js";
import type { Plan } from "../analyse/plan.js";
import { aboutMapping } from "../emit/about.js";
import { banner } from "../emit/banner.js";
import { type Build, buildFor } from "../emit/build.js";
import { helpers, js, literal } from "../emit/code.js";
import { emitDeclarations, emitModule } from "../emit/module.js";
import type { MappingFiles } from "../load/files.js";
import type { CompileOptions } from "../public-types.js";
import { toCommonJs } from "./common-js.js";
import { bundle, bundlePaths, splitAfterRuntime } from "./esbuild.js";
import { buildPage } from "./page.js";
import { runtimeCopy } from "./runtime-copy.js";
import { specialise } from "./specialise.js";

const { startIfEntryPoint } = helpers("node/command/start", "startIfEntryPoint");
const { readWhole } = helpers("node/input", "readWhole");

type Format = "esm" | "cjs";

/** What to write: each file's text by its path. */
export type Artifacts = Map<string, string>;

const DECLARATION_ENDINGS: Readonly<Record<string, string>> = { ".js": ".d.ts", ".mjs": ".d.mts", ".cjs": ".d.cts" };
const FIXED_FORMATS: Readonly<Record<string, Format>> = { ".mjs": "esm", ".cjs": "cjs", ".ts": "esm" };

export function checkCompileOptions({ output, target, format }: CompileOptions): void {
  const ending = typeof output === "string" ? extname(output) : "";
  if (!/^\.([cm]?js|ts|html)$/.test(ending) || output.endsWith(".d.ts"))
    throw badOption(`the output must end in .js, .mjs, .cjs, .ts or .html, not ${show(String(output))}`);
  if (target !== undefined && target !== "node" && target !== "web")
    throw badOption(`--target must be node or web, not ${show(String(target))}`);
  if (format !== undefined && format !== "esm" && format !== "cjs")
    throw badOption(`--format must be esm or cjs, not ${show(String(format))}`);
  if (format !== undefined && format !== (FIXED_FORMATS[ending] ?? format))
    throw badOption(`a ${ending} file cannot have --format ${format}`);
  if (ending === ".html" && (target === "node" || format !== undefined))
    throw badOption("a page takes neither --target node nor --format");
}

/** What Node would take a `.js` file in this folder for. */
function assumedFormat(folder: string): Format {
  const manifest = join(folder, "package.json");
  if (!existsSync(manifest))
    return dirname(folder) === folder || basename(folder) === "node_modules" ? "cjs" : assumedFormat(dirname(folder));
  try {
    return JSON.parse(readFileSync(manifest, "utf8").replace(/^\ufeff/, "")).type === "module" ? "esm" : "cjs";
  } catch {
    throw badOption(`${manifest} is not valid JSON, so the module format is not known; give --format`);
  }
}

export function runtimeFolderOf(output: string): string {
  return `${output.slice(0, -".ts".length)}.runtime`;
}

function importPath(fromFile: string, to: string): string {
  const path = relative(dirname(resolve(fromFile)), to).replaceAll("\\", "/");
  return (path.startsWith("../") ? path : `./${path}`).replace(/\.([cm]?)tsx?$/, ".$1js");
}

/** The readable module, importing the runtime from `runtimeFolder`. */
export function typeScriptModule(plan: Plan, output: string, build: Build, runtimeFolder: string): string {
  return emitModule(plan, {
    build,
    paths: { runtime: importPath(output, runtimeFolder), userModule: (path) => importPath(output, path) },
  });
}

async function script(plan: Plan, files: MappingFiles, build: Build, format: Format): Promise<string> {
  const isNode = build.target === "node";
  const ownLocation = format === "esm" ? js`import.meta.url` : js`typeof __filename === "string" ? __filename : undefined`;
  const source = emitModule(plan, {
    build,
    paths: bundlePaths(files),
    ownLocation,
    ending: isNode
      ? js`${startIfEntryPoint}(program, ${ownLocation}, ${literal(aboutMapping(plan))}${plan.lookupNames.length > 0 && js`, ${readWhole}`});`
      : undefined,
  });
  // Only a user's function can import something, which then takes esbuild's own CommonJS.
  const bundled = plan.functions.length > 0 ? format : "esm";
  const [runtime, rest] = splitAfterRuntime(
    await bundle({ source, format: bundled, platform: isNode ? "node" : "browser", files }),
  );
  const code = specialise(runtime, rest) + rest;
  return `${banner(plan)}\n${bundled === format ? code : toCommonJs(code)}${isNode ? `${TRAILER}\n` : ""}`;
}

export async function buildArtifacts(
  plan: Plan,
  files: MappingFiles,
  { output, target = "node", format, fast }: CompileOptions,
): Promise<Artifacts> {
  const ending = extname(output);
  const build = buildFor(target, fast);
  if (ending === ".html") return new Map([[output, await buildPage(plan, files)]]);
  if (ending === ".ts") {
    const folder = runtimeFolderOf(output);
    const module = typeScriptModule(plan, output, build, folder);
    return new Map([
      [output, module],
      ...[...runtimeCopy(module, importPath(output, folder))].map(([path, text]) => [join(folder, path), text] as const),
    ]);
  }
  const text = await script(plan, files, build, format ?? FIXED_FORMATS[ending] ?? assumedFormat(dirname(resolve(output))));
  return new Map([
    [output, text],
    [output.slice(0, -ending.length) + DECLARATION_ENDINGS[ending], emitDeclarations(plan, target)],
  ]);
}
