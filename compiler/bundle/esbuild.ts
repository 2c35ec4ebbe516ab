import { relative } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import type { ImportPaths } from "../emit/imports.js";
import type { MappingFiles } from "../load/files.js";
import { PACKAGE_ROOT } from "../package-root.js";

export interface BundleRequest {
  /** The generated module. */
  readonly source: string;
  /** Code that imports it as `MAPPER_MODULE`, if it is not to be the entry point itself. */
  readonly entry?: string | undefined;
  readonly format: "esm" | "cjs" | "iife";
  readonly platform: "node" | "browser";
  readonly files?: MappingFiles;
}

export const MAPPER_MODULE = "generated:mapper.ts";
const MOST_ESCAPED_BYTES = 1 << 18;
const USER_PREFIX = "mapping:";
/** Packages that a user's function imports may call `require`, which an ES module lacks. */
const REQUIRE_SHIM = 'const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);\n';

/** Paths that are the same on every machine, because esbuild writes them into comments. */
export function bundlePaths(files: MappingFiles): ImportPaths {
  return { runtime: "./runtime", userModule: (path) => USER_PREFIX + relative(files.folder, path).replaceAll("\\", "/") };
}

const COMMON = {
  bundle: true,
  write: false,
  target: "es2022",
  charset: "utf8",
  logLevel: "silent",
} as const satisfies BuildOptions;

/** Bundles each of the user's modules on its own, from the mapping's folder and under the user's tsconfig.json. */
function userModules({ platform, format }: BundleRequest, files: MappingFiles): Plugin {
  return {
    name: "user-modules",
    setup(hooks) {
      hooks.onResolve({ filter: /^mapping:/ }, ({ path }) => ({ path: path.slice(USER_PREFIX.length), namespace: "mapping" }));
      hooks.onLoad({ filter: /./, namespace: "mapping" }, async ({ path }) => {
        const { outputFiles, metafile } = await build({
          ...COMMON,
          absWorkingDir: files.folder,
          entryPoints: [`./${path}`],
          platform,
          format: /\.cjs$/.test(path) ? "cjs" : "esm",
          metafile: true,
        });
        for (const input of Object.keys(metafile.inputs))
          if (!input.includes("node_modules/")) files.exists(`${files.folder}/${input}`);
        const { text } = outputFiles[0]!;
        const isCommonJs = Object.values(metafile.inputs).some((input) => input.format === "cjs");
        return { contents: isCommonJs && platform === "node" && format === "esm" ? REQUIRE_SHIM + text : text, loader: "js" };
      });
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
    ...COMMON,
    stdin: { contents: entry ?? source, loader: "ts", resolveDir: PACKAGE_ROOT, sourcefile: entry ? "exports.ts" : "mapper.ts" },
    absWorkingDir: PACKAGE_ROOT,
    preserveSymlinks: true,
    // Node loads ASCII source sooner, but escapes would bloat a large table in another script.
    charset: Buffer.byteLength(source) - source.length > MOST_ESCAPED_BYTES ? "utf8" : "ascii",
    format,
    platform,
    // Fields that are only ever assigned keep one type, which V8 rewards.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, strict: true } },
    plugins: [generatedModule(source), ...(files ? [userModules(request, files)] : [])],
  });
  return outputFiles[0]!.text;
}
