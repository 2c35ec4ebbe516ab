import { dirname, join, relative, resolve } from "node:path";
import { helperNamed } from "../code/code.js";
import type { Platform } from "../emit/api.js";
import { HANDS_OFF } from "../emit/banner.js";
import type { ImportPaths } from "../emit/imports.js";
import { emitModule, LIBRARY } from "../emit/module.js";
import type { Plan } from "../language/plan.js";
import { declarationsOf, type Origin } from "../link/declarations.js";
import { linkRuntime, PUBLIC_TYPES } from "../link/link.js";
import { PACKAGE_ROOT } from "../package-root.js";
import type { CompileOptions } from "../public-types.js";
import { noticesFor } from "./notices.js";
import { importedByOthers, RUNTIME_BANNER } from "./runtime-folder.js";
import { shareTables, tableModule } from "./shared-tables.js";

export interface TypeScriptMapper {
  readonly plan: Plan;
  readonly options: CompileOptions;
}

const UNCHECKED = "// csvmap has checked this code, and its types still serve to check the mappers.\n// @ts-nocheck\n";

/** How a mapper imports a file. TypeScript finds `.mts` and `.cts` files only with an ending. */
function specifierOf(file: string, { output, importExtension = "js" }: CompileOptions): string {
  const between = relative(dirname(resolve(output)), file).replaceAll("\\", "/");
  const path = between.startsWith("../") ? between : `./${between}`;
  if (importExtension === "ts") return path;
  return (importExtension === "none" ? path.replace(/\.tsx?$/, "") : path).replace(/\.([cm]?)tsx?$/, ".$1js");
}

/** Each target has its own, because a mapper for the web cannot load the code for Node. */
const runtimeFileOf = (folder: string, target: Platform = "node"): string => `${folder}/csvmap-${target}.ts`;

/** Nothing for a name that only another release has. */
function originOf(name: string): Origin[] {
  const isPublic = declarationsOf(PUBLIC_TYPES).some(({ names }) => names.includes(name));
  const module = helperNamed(name)?.module ?? (isPublic ? PUBLIC_TYPES : undefined);
  return module === undefined ? [] : [{ module, name }];
}

function runtimeModule(names: readonly string[]): string {
  const code = linkRuntime([...new Set(names)].flatMap(originOf));
  return `${HANDS_OFF}${RUNTIME_BANNER}${noticesFor(code)}\n${UNCHECKED}${LIBRARY}\n\n${code}`;
}

/** The readable modules of mappers that share a runtime folder, and then the files of that folder. */
export function typeScriptFiles(mappers: readonly TypeScriptMapper[], folder: string): Map<string, string> {
  // csvmap's own repository has the runtime itself.
  const isSource = resolve(folder) === join(PACKAGE_ROOT, "runtime");
  const outputs = new Set(mappers.map(({ options }) => resolve(options.output)));
  const ofOthers = importedByOthers(folder, outputs);
  const analysed = mappers.map(({ plan }) => plan);
  const plans = isSource ? analysed : shareTables(analysed, `${folder}/tables`, [...outputs, ...ofOthers.keys()]);
  const modules = new Map<string, string>();
  const tables = new Map<string, string>();
  const importedNames = new Map<string, string[]>();
  for (const [index, { options }] of mappers.entries()) {
    const { output, target = "node" } = options;
    const runtimeFile = runtimeFileOf(folder, target);
    const paths: ImportPaths = {
      runtimeModule: (name) => specifierOf(isSource ? `${folder}/${name}.ts` : runtimeFile, options),
      userModule: (path) => specifierOf(path, options),
    };
    const { text, runtimeNames, sharedTables } = emitModule(plans[index]!, { target, paths });
    modules.set(output, text);
    for (const [path, { table }] of sharedTables) if (!tables.has(path)) tables.set(path, tableModule(table));
    const earlier = importedNames.get(runtimeFile) ?? ofOthers.get(resolve(runtimeFile)) ?? [];
    if (!isSource) importedNames.set(runtimeFile, [...earlier, ...runtimeNames]);
  }
  const runtimes = [...importedNames].map(([path, names]) => [path, runtimeModule(names)] as const);
  return new Map([...modules, ...runtimes, ...tables]);
}
