import { badOption } from "../runtime/faults/catalogue/options.js";
import { failure } from "../runtime/faults/error.js";
import { type Artifacts, buildArtifacts, checkCompileOptions, runtimeFolderOf } from "./bundle/artifacts.js";
import { updateFiles } from "./bundle/update-files.js";
import { refusalOf } from "./bundle/user-modules.js";
import { passes } from "./diagnostics/reporter.js";
import { type Checked, checkMapping, type FrontEndOptions } from "./front-end.js";
import type { CompileOptions, CompileResult, InMemoryResult } from "./public-types.js";

export interface Compiled extends CompileResult {
  /** The local files that the result depends on. */
  readonly sources: ReadonlySet<string>;
}

/** What esbuild refuses can only be in a user's function, such as a Node import under `--target web`. */
async function buildOrReport({ plan, files, reporter }: Checked, options: CompileOptions): Promise<Artifacts | undefined> {
  try {
    return plan && (await buildArtifacts(plan, files, options));
  } catch (error) {
    const refused = refusalOf(error);
    if (refused === undefined || !plan?.functions[0]) throw error;
    return void reporter.report("bad-function", plan.functions[0].span, { cause: `the function cannot be bundled: ${refused}` });
  }
}

/** Checks a mapping, and makes its mapper's files in memory if it has no error. */
export async function prepareMapper(
  mapping: string,
  options: CompileOptions & FrontEndOptions,
): Promise<{ checked: Checked; artifacts: Artifacts | undefined }> {
  checkCompileOptions(options);
  const checked = await checkMapping(mapping, options);
  return { checked, artifacts: await buildOrReport(checked, options) };
}

export async function compileMapping(mapping: string, options: CompileOptions): Promise<Compiled> {
  const { checked, artifacts } = await prepareMapper(mapping, options);
  const { output, check, force = false, strict } = options;
  const { diagnostics } = checked.reporter;
  const sources = checked.files.paths;
  if (!artifacts || !passes(diagnostics, strict)) return { diagnostics, sources, ok: false, files: [], changed: [] };
  const runtimeFolders = output.endsWith(".ts") ? [runtimeFolderOf(output)] : [];
  const changed = await updateFiles({ artifacts, sources, runtimeFolders, check, mayOverwrite: () => force });
  return { diagnostics, sources, ok: !check || changed.length === 0, files: [...artifacts.keys()], changed };
}

export async function compileInMemory(mapping: string, options: CompileOptions): Promise<InMemoryResult> {
  if (options.check) throw failure(badOption("check compares the files on disk, so it does not go with write: false"));
  const { checked, artifacts } = await prepareMapper(mapping, options);
  const { diagnostics } = checked.reporter;
  const ok = artifacts !== undefined && passes(diagnostics, options.strict);
  return { ok, diagnostics, files: ok ? artifacts : new Map(), watchFiles: checked.files.fullPaths };
}
