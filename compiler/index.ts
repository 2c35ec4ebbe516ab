import { passes } from "./diagnostics/reporter.js";
import { checkMapping } from "./front-end.js";
import type { BuildOptions, CheckOptions, CheckResult, CompileOptions, CompileResult, InMemoryResult } from "./public-types.js";

export type {
  BuildOptions,
  CheckOptions,
  CheckResult,
  CompileOptions,
  CompileResult,
  Diagnostic,
  InMemoryResult,
  MappingOptions,
} from "./public-types.js";

/** Checks the mapping at a path or http(s) URL. Its mistakes are returned, never thrown or printed. */
export async function check(mapping: string, options: CheckOptions = {}): Promise<CheckResult> {
  const { reporter } = await checkMapping(mapping, options);
  return { ok: passes(reporter.diagnostics, options.strict), diagnostics: reporter.diagnostics };
}

/** Compiles the mapping at a path or http(s) URL, and returns the files that it would write. */
export function compile(mapping: string, options: CompileOptions & { readonly write: false }): Promise<InMemoryResult>;
/** Compiles the mapping at a path or http(s) URL, and writes the files that changed. With an error in the mapping it writes nothing. */
export function compile(mapping: string, options: CompileOptions & { readonly write?: true | undefined }): Promise<CompileResult>;
export async function compile(
  mapping: string,
  options: CompileOptions & { readonly write?: boolean | undefined },
): Promise<CompileResult | InMemoryResult> {
  const { compileInMemory, compileMapping } = await import("./compile.js");
  if (options.write === false) return compileInMemory(mapping, options);
  const { ok, diagnostics, files, changed } = await compileMapping(mapping, options);
  return { ok, diagnostics, files, changed };
}

/** Checks, tests and compiles every mapping of a project file. With a mistake in any of them it writes nothing. */
export async function build(config: string = "csvmap.yaml", options: BuildOptions = {}): Promise<CompileResult> {
  const { ok, diagnostics, files, changed } = await (await import("./project/build.js")).buildProject(config, options);
  return { ok, diagnostics, files, changed };
}
