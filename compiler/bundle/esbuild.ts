import { relative } from "node:path";
import { type BuildOptions, build, type Plugin } from "esbuild";
import type { ImportPaths } from "../emit/imports.js";
import type { MappingFiles } from "../load/files.js";
import { PACKAGE_ROOT } from "../package-root.js";

export interface BundleRequest {
  readonly source: string;
  readonly format: "esm" | "cjs" | "iife";
  readonly platform: "node" | "browser";
  readonly files?: MappingFiles;
}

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

/** A bundle has the runtime first, then any modules of the user's, then the generated one. */
export function splitAfterRuntime(code: string): [runtime: string, rest: string] {
  // In CommonJS, the generated module's exports come before all that.
  const start = code.indexOf("// runtime/");
  const end = start + code.slice(start).search(/\n\/\/ (mapping:|mapper\.ts\n)/);
  return [code.slice(0, end), code.slice(end)];
}

/**
 * esbuild turns each top-level `const` into `var`, which V8 must then load and check on every use.
 * The user's modules are left alone. In ours, a top-level `let` never has an initial value.
 */
function withConstants(code: string): string {
  const restore = (own: string): string => own.replace(/^var (?=(\w+|\{.*\}) = )/gm, "const ");
  const [userStart, userEnd] = [code.indexOf(`\n// ${USER_PREFIX}`), code.lastIndexOf("\n// mapper.ts\n")];
  if (userStart < 0) return restore(code);
  return restore(code.slice(0, userStart)) + code.slice(userStart, userEnd) + restore(code.slice(userEnd));
}

/** One file with no dependency, from a generated module and the runtime that it uses. */
export async function bundle(request: BundleRequest): Promise<string> {
  const { source, format, platform, files } = request;
  const { outputFiles } = await build({
    ...COMMON,
    stdin: { contents: source, loader: "ts", resolveDir: PACKAGE_ROOT, sourcefile: "mapper.ts" },
    absWorkingDir: PACKAGE_ROOT,
    preserveSymlinks: true,
    // Node loads ASCII source sooner, but escapes would bloat a large table in another script.
    charset: Buffer.byteLength(source) - source.length > MOST_ESCAPED_BYTES ? "utf8" : "ascii",
    format,
    platform,
    // Fields that are only ever assigned keep one type, which V8 rewards.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, strict: true } },
    plugins: files && source.includes(`"${USER_PREFIX}`) ? [userModules(request, files)] : [],
  });
  return withConstants(outputFiles[0]!.text);
}
