import { passes } from "./diagnostics/reporter.js";
import { checkMapping } from "./front-end.js";
import type { CheckOptions, CheckResult, CompileOptions, CompileResult } from "./public-types.js";

export type { CheckOptions, CheckResult, CompileOptions, CompileResult, Diagnostic, MappingOptions } from "./public-types.js";

/** Checks the mapping at a path or http(s) URL. Its mistakes are returned, never thrown or printed. */
export async function check(mapping: string, options: CheckOptions = {}): Promise<CheckResult> {
  const { reporter } = await checkMapping(mapping, options);
  return { ok: passes(reporter.diagnostics, options.strict), diagnostics: reporter.diagnostics };
}

/** Compiles the mapping at a path or http(s) URL, and writes the files that changed. With an error in the mapping it writes nothing. */
export async function compile(mapping: string, options: CompileOptions): Promise<CompileResult> {
  const { ok, diagnostics, files, changed } = await (await import("./compile.js")).compileMapping(mapping, options);
  return { ok, diagnostics, files, changed };
}
