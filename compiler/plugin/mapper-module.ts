import { faultOf } from "../../runtime/faults/error.js";
import { prepareMapper } from "../compile.js";
import { passes } from "../diagnostics/reporter.js";
import type { Platform } from "../emit/api.js";
import { emitDeclarations } from "../emit/module.js";
import type { Diagnostic } from "../public-types.js";
import { updateDeclarations } from "./declarations.js";
import type { PluginOptions } from "./options.js";

export interface MapperModule {
  /** None if the mapping fails. */
  readonly code: string | undefined;
  readonly diagnostics: readonly Diagnostic[];
  readonly watchFiles: readonly string[];
  /** Why the declaration file is not up to date, which is no reason to stop a build. */
  readonly declarationTrouble?: string | undefined;
}

const INSTALLED = /[\\/]node_modules[\\/]/;

async function troubleWith(update: Promise<void>): Promise<string | undefined> {
  try {
    await update;
    return undefined;
  } catch (error) {
    const fault = faultOf(error);
    if (!fault) throw error;
    return `the mapping's types were not written to ${fault.place.input}: ${fault.cause}. Mend that, or set declarations: false.`;
  }
}

/** The ES module that an import of this mapping stands for. Its types are written beside the mapping. */
export async function mapperModule(mapping: string, options: PluginOptions, platform: Platform): Promise<MapperModule> {
  const { target = platform, workbooks, lean, compat, strict, declarations = true } = options;
  const output = `${mapping}.mjs`;
  const { checked, artifacts } = await prepareMapper(mapping, { output, target, workbooks, lean, compat, library: true });
  const { plan, reporter, files } = checked;
  const { diagnostics } = reporter;
  const code = passes(diagnostics, strict) ? artifacts?.get(output) : undefined;
  const result = { code, diagnostics, watchFiles: files.fullPaths };
  if (code === undefined || !plan || !declarations || INSTALLED.test(mapping)) return result;
  // One mapping may be built for the browser and tested on Node in turn. Node's types cover both, so the file stays as it is.
  const types = emitDeclarations(plan, options.target ?? "node");
  return { ...result, declarationTrouble: await troubleWith(updateDeclarations(mapping, types)) };
}
