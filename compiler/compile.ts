import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import type { BuildFailure } from "esbuild";
import { encode } from "../runtime/base/bytes.js";
import { show } from "../runtime/base/show.js";
import { badOption } from "../runtime/faults/catalogue/options.js";
import { unwritable } from "../runtime/faults/catalogue/system.js";
import { failure } from "../runtime/faults/error.js";
import { NO_SUCH_PATH, unless } from "../runtime/node/system/builtins.js";
import { cannotWrite } from "../runtime/node/system/destination.js";
import { identityOf } from "../runtime/node/system/file-identity.js";
import { FileSet } from "../runtime/node/system/file-set.js";
import { type Artifacts, buildArtifacts, checkCompileOptions, runtimeFolderOf } from "./bundle/artifacts.js";
import { RUNTIME_BANNER } from "./bundle/runtime-copy.js";
import { isGenerated } from "./emit/banner.js";
import { type Checked, checkMapping } from "./front-end.js";
import type { CompileOptions, CompileResult } from "./public-types.js";

/** Git may have changed the line ends, which does not make a file stale. */
function textOnDisk(path: string): string | undefined {
  return unless([...NO_SUCH_PATH, "EISDIR"], () => readFileSync(path, "utf8").replaceAll("\r\n", "\n"));
}

/** Runtime files of an earlier compile that this one no longer needs. */
function leftovers(output: string, artifacts: Artifacts): string[] {
  const folder = runtimeFolderOf(output);
  if (!output.endsWith(".ts") || !existsSync(folder)) return [];
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => `${folder}/${name.replaceAll("\\", "/")}`);
  return paths.filter((path) => !artifacts.has(path) && textOnDisk(path)?.startsWith(RUNTIME_BANNER));
}

function refuseOthersFiles(paths: readonly string[]): void {
  for (const path of paths) {
    const text = textOnDisk(path) ?? "";
    if (text.trim() === "" || isGenerated(text)) continue;
    const advice = ["Choose another name.", { set: { force: true }, purpose: "to overwrite it" }];
    throw failure(unwritable("it is a file that csvmap did not write", ...advice), { input: path });
  }
}

async function writeAll(paths: readonly string[], artifacts: Artifacts): Promise<void> {
  const files = new FileSet();
  try {
    for (const path of paths) {
      try {
        mkdirSync(dirname(path), { recursive: true });
      } catch (error) {
        throw cannotWrite(error, path);
      }
      (await files.open(path)).write(encode(artifacts.get(path)!));
    }
    await files.close();
    files.commit();
  } finally {
    files.discard();
  }
}

/** What esbuild refuses can only be in a user's function, such as a Node import under `--target web`. */
async function buildOrReport({ plan, files, reporter }: Checked, options: CompileOptions): Promise<Artifacts | undefined> {
  try {
    return plan && (await buildArtifacts(plan, files, options));
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    if (!first || !plan?.functions[0]) throw error;
    return void reporter.report("bad-function", plan.functions[0].span, { cause: `the function cannot be bundled: ${first.text}` });
  }
}

/** Also gives the local files that the result depends on. */
export async function compileMapping(
  mapping: string,
  options: CompileOptions,
): Promise<CompileResult & { readonly sources: ReadonlySet<string> }> {
  checkCompileOptions(options);
  const checked = await checkMapping(mapping, options);
  const artifacts = await buildOrReport(checked, options);
  const { reporter, files } = checked;
  const result = { diagnostics: reporter.diagnostics, sources: files.paths };
  if (!artifacts) return { ...result, ok: false, files: [], changed: [] };

  const paths = [...artifacts.keys()];
  const sources = new Set([...files.paths].flatMap((path) => identityOf(path) ?? []));
  const source = paths.find((path) => sources.has(identityOf(path) ?? ""));
  if (source !== undefined) throw failure(badOption(`the output ${show(source)} is one of the mapping's own files`));
  const stale = paths.filter((path) => textOnDisk(path) !== artifacts.get(path));
  const unneeded = leftovers(options.output, artifacts);
  if (!options.check) {
    if (!options.force) refuseOthersFiles(stale);
    await writeAll(stale, artifacts);
    for (const path of unneeded) rmSync(path);
  }
  const changed = [...stale, ...unneeded];
  return { ...result, ok: !options.check || changed.length === 0, files: paths, changed };
}
