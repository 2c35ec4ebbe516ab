import { relative, resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import type { ImportPaths } from "../emit/imports.js";
import type { MappingFiles } from "../load/files.js";
import { PACKAGE_ROOT } from "../package-root.js";
import { bundleUserModule, COMMON_OPTIONS, type Housing, MAPPER_URL } from "./user-modules.js";

export interface BundleRequest extends Housing {
  /** The generated module. */
  readonly source: string;
  /** Code that imports it as `MAPPER_MODULE`, if it is not to be the entry point itself. */
  readonly entry?: string | undefined;

  readonly files?: MappingFiles;
}

export const MAPPER_MODULE = "generated:mapper.ts";
const MOST_ESCAPED_BYTES = 1 << 18;
const USER_PREFIX = "mapping:";
/** Paths that are the same on every machine, because esbuild writes them into comments. */
export function bundlePaths(files: MappingFiles): ImportPaths {
  return {
    runtimeModule: (name) => `./runtime/${name}.js`,
    userModule: (path) => USER_PREFIX + relative(files.folder, path).replaceAll("\\", "/"),
  };
}

function userModules(housing: Housing, files: MappingFiles): Plugin {
  return {
    name: "user-modules",
    setup(hooks) {
      hooks.onResolve({ filter: /^mapping:/ }, ({ path }) => ({ path: path.slice(USER_PREFIX.length), namespace: "mapping" }));
      hooks.onLoad({ filter: /./, namespace: "mapping" }, async ({ path }) => ({
        contents: await bundleUserModule(resolve(files.folder, path), files, housing),
        loader: "js",
      }));
    },
  };
}

function generatedModule(source: string): Plugin {
  return {
    name: "generated-module",
    setup(hooks) {
      hooks.onResolve({ filter: /^generated:/ }, () => ({ path: "mapper.ts", namespace: "generated" }));
      hooks.onLoad({ filter: /./, namespace: "generated" }, () => ({ contents: source, loader: "ts", resolveDir: PACKAGE_ROOT }));
    },
  };
}

/** One file with no dependency, from a generated module and the runtime that it uses. */
export async function bundle(request: BundleRequest): Promise<string> {
  const { source, entry, format, platform, files } = request;
  const { outputFiles } = await build({
    ...COMMON_OPTIONS,
    stdin: { contents: entry ?? source, loader: "ts", resolveDir: PACKAGE_ROOT, sourcefile: entry ? "exports.ts" : "mapper.ts" },
    absWorkingDir: PACKAGE_ROOT,
    preserveSymlinks: true,
    // Node loads ASCII source sooner, but escapes would bloat a large table in another script.
    charset: Buffer.byteLength(source) - source.length > MOST_ESCAPED_BYTES ? "utf8" : "ascii",
    format,
    platform,
    define: format === "esm" ? { [MAPPER_URL]: "import.meta.url" } : {},
    // Fields that are only ever assigned keep one type, which V8 rewards.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, strict: true } },
    plugins: [generatedModule(source), ...(files ? [userModules(request, files)] : [])],
  });
  return outputFiles[0]!.text;
}
