import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, extname, join, resolve } from "node:path";
import { show } from "../../runtime/base/show.js";
import { badOption } from "../../runtime/faults/catalogue/options.js";
import { failure } from "../../runtime/faults/error.js";
import { ANY_VALUE } from "../../runtime/faults/fault.js";
import { NO_SUCH_PATH, unless } from "../../runtime/node/system/builtins.js";
import { locate } from "../../runtime/node/system/file-identity.js";
import { TRAILER } from "../../runtime/node/threads/script.js";
import { checkOption } from "../../runtime/options/kinds.js";
import { IMPORT_EXTENSIONS, MODULE_FORMATS, TARGETS } from "../../schema/project.js";
import { helpers, js, literal, NOTHING, variable } from "../code/code.js";
import { aboutMapping } from "../emit/about.js";
import { exportedNames, type Platform } from "../emit/api.js";
import { banner, SHEBANG } from "../emit/banner.js";
import { emitBare } from "../emit/imports.js";
import { emitDeclarations, emitModuleToBundle, type ModuleRequest } from "../emit/module.js";
import type { Plan } from "../language/plan.js";
import type { MappingFiles } from "../load/files.js";
import type { CompileOptions } from "../public-types.js";
import { RUNTIME_DIGEST } from "./digest.built.js";
import { bundle, bundlePaths, MAPPER_MODULE } from "./esbuild.js";
import { leanPlan } from "./lean.js";
import { noticesFor } from "./notices.js";
import { buildPage } from "./page.js";
import { typeScriptFiles } from "./typescript-files.js";

const { startIfEntryPoint } = helpers("node/command/start", "startIfEntryPoint");

type Format = "esm" | "cjs";

/** What to write: each file's text by its path. */
export type Artifacts = Map<string, string>;

const DECLARATION_ENDINGS: Readonly<Record<string, string>> = { ".js": ".d.ts", ".mjs": ".d.mts", ".cjs": ".d.cts" };
const FIXED_FORMATS: Readonly<Record<string, Format>> = { ".mjs": "esm", ".cjs": "cjs", ".ts": "esm" };

export function checkCompileOptions({ output, target, format, importExtension, library, lean }: CompileOptions): void {
  const ending = typeof output === "string" ? extname(output) : "";
  if (!/^\.([cm]?js|ts|html)$/.test(ending) || output.endsWith(".d.ts"))
    throw failure(badOption(`the output must end in .js, .mjs, .cjs, .ts or .html, not ${show(String(output))}`));
  if (target !== undefined) checkOption("target", TARGETS, target);
  if (format !== undefined) checkOption("format", MODULE_FORMATS, format);
  if (importExtension !== undefined) checkOption("importExtension", IMPORT_EXTENSIONS, importExtension);
  if (importExtension !== undefined && ending !== ".ts")
    throw failure(badOption(`a ${ending} file imports nothing, so it cannot have an import extension`));
  if (format !== undefined && format !== (FIXED_FORMATS[ending] ?? format))
    throw failure(badOption(`a ${ending} file cannot have the format ${format}`));
  if (ending === ".html" && (target === "node" || format !== undefined))
    throw failure(badOption("a page cannot have the target node, or a format"));
  if (ending === ".html" && (library || lean)) throw failure(badOption("a page cannot be a library, or lean"));
}

/** What Node would take a `.js` file in this folder for. */
function assumedFormat(folder: string): Format {
  const manifest = join(folder, "package.json");
  if (!existsSync(manifest))
    return dirname(folder) === folder || basename(folder) === "node_modules" ? "cjs" : assumedFormat(dirname(folder));
  try {
    return JSON.parse(readFileSync(manifest, "utf8").replace(/^\ufeff/, "")).type === "module" ? "esm" : "cjs";
  } catch {
    throw failure(
      badOption(`${manifest} is not valid JSON`, { set: { format: ANY_VALUE }, purpose: "to say which kind of module to write" }),
    );
  }
}

/** The folder that a file is really in, as far as it exists yet. */
function realFolderOf(path: string): string {
  return unless(NO_SUCH_PATH, () => dirname(locate(path).path)) ?? dirname(resolve(path));
}

export function runtimeFolderOf(output: string): string {
  return `${output.slice(0, -".ts".length)}.runtime`;
}

/** esbuild would make getters of the exports and mark them `__esModule`, which breaks a default import and a test's spy. */
function commonJsEntry(target: Platform): string {
  const names = exportedNames(target).join(", ");
  return `import { ${names} } from "${MAPPER_MODULE}";\nmodule.exports = { ${names} };`;
}

/** Stands for the mapping, its tables and the runtime, so that a thread can tell that it is the same mapper. */
function buildOf(plan: Plan, files: MappingFiles): string {
  return createHash("sha256")
    .update(emitBare(plan, bundlePaths(files), NOTHING))
    .update(RUNTIME_DIGEST)
    .digest("hex")
    .slice(0, 20);
}

/** What makes a module a command as well. */
function asCommand(plan: Plan, files: MappingFiles, format: Format): Pick<ModuleRequest, "ownFile" | "ending"> {
  const location = format === "esm" ? js`import.meta.url` : js`typeof __filename === "string" ? __filename : undefined`;
  const isMain = format === "esm" ? js`import.meta.main` : js`typeof require === "function" && require.main === module`;
  const exports = Object.fromEntries(exportedNames("node").map((name) => [name, variable(name)]));
  return {
    ownFile: literal({ location, isMain, build: buildOf(plan, files) }),
    ending: js`${startIfEntryPoint}(${literal({ program: js`program`, ownFile: js`mapping.ownFile`, about: aboutMapping(plan), exports })});`,
  };
}

/** A mapper in one file, without its declarations. */
export async function buildScript(
  plan: Plan,
  files: MappingFiles,
  target: Platform,
  format: Format,
  isLibrary = false,
): Promise<string> {
  const isNode = target === "node";
  const isCommand = isNode && !isLibrary;
  const source = emitModuleToBundle(plan, { target, paths: bundlePaths(files), ...(isCommand && asCommand(plan, files, format)) });
  const entry = format === "cjs" ? commonJsEntry(target) : undefined;
  const code = await bundle({ source, entry, format, platform: isNode ? "node" : "browser", files });
  const text = `${banner(plan)}\n${noticesFor(code)}\n${code}`;
  return isCommand ? `${SHEBANG}${text}${TRAILER}\n` : text;
}

/** The plan with what the options add to it. */
export function planFor(analysed: Plan, { output, workbooks, lean }: CompileOptions): Plan {
  const plan = workbooks || extname(output) === ".html" ? { ...analysed, hasWorkbooks: true } : analysed;
  return lean ? leanPlan(plan) : plan;
}

export async function buildArtifacts(analysed: Plan, files: MappingFiles, options: CompileOptions): Promise<Artifacts> {
  const { output, target = "node", format, library } = options;
  const ending = extname(output);
  const plan = planFor(analysed, options);
  if (ending === ".html") return new Map([[output, await buildPage(plan, files)]]);
  if (ending === ".ts") return typeScriptFiles([{ plan, options }], runtimeFolderOf(output));
  const text = await buildScript(
    plan,
    files,
    target,
    format ?? FIXED_FORMATS[ending] ?? assumedFormat(realFolderOf(output)),
    library,
  );
  return new Map([
    [output, text],
    [output.slice(0, -ending.length) + DECLARATION_ENDINGS[ending], emitDeclarations(plan, target)],
  ]);
}
