import { dirname, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type BuildFailure, type BuildOptions, build, transform } from "esbuild";
import type { Reporter } from "../diagnostics/reporter.js";
import type { UserFunction } from "../language/plan.js";
import type { MappingFiles } from "../load/files.js";

export const COMMON_OPTIONS = {
  bundle: true,
  write: false,
  target: "es2022",
  charset: "utf8",
  logLevel: "silent",
} as const satisfies BuildOptions;

/** The kind of mapper that a user's module goes into. */
export interface Housing {
  readonly format: "esm" | "cjs" | "iife";
  readonly platform: "node" | "browser";
  /** It is run at once, from no file of its own. */
  readonly isInMemory?: boolean;
}

/** Both kinds of module have their own ways to ask where they are. These stand for them in either kind of mapper. */
const OWN_PLACE = {
  "import.meta.url": "__mapperUrl",
  "import.meta.filename": "__mapperFile",
  "import.meta.dirname": "__mapperFolder",
  __filename: "__mapperFile",
  __dirname: "__mapperFolder",
};
const ASKS_PLACE = /\b__mapper(Url|File|Folder)\b/;

/** Stands for `import.meta.url` until the last bundling, as esbuild would take a CommonJS module that has it for an ES module. */
export const MAPPER_URL = "__ownUrl";

const URL_OF_FILENAME = 'process.getBuiltinModule("node:url").pathToFileURL(__filename).href';
/** A bundler that turns the mapper into CommonJS may leave `import.meta` empty. */
const OWN_URL = `${MAPPER_URL} ?? ${URL_OF_FILENAME}`;

/** Packages that a user's function imports may call `require`, which an ES module lacks. */
const REQUIRE_SHIM = `const require = process.getBuiltinModule("node:module").createRequire(${OWN_URL});\n`;

function placeShim({ format, isInMemory }: Housing, path: string): string {
  const url = 'process.getBuiltinModule("node:url")';
  const own = format === "esm" ? OWN_URL : URL_OF_FILENAME;
  return `const __mapperUrl = ${isInMemory ? JSON.stringify(pathToFileURL(path).href) : own};
const __mapperFile = ${url}.fileURLToPath(__mapperUrl);
const __mapperFolder = process.getBuiltinModule("node:path").dirname(__mapperFile);\n`;
}

/** One of the user's modules with all that it imports, bundled from the mapping's folder and under the tsconfig that covers it. */
export async function bundleUserModule(path: string, files: MappingFiles, housing: Housing): Promise<string> {
  const { platform, format } = housing;
  const entry = relative(files.folder, path).replaceAll("\\", "/");
  const tsconfig = files.tsconfigs.get(path);
  // esbuild finds a plain tsconfig.json by itself, and then each other package's too.
  const isFoundAnyway = !tsconfig || (tsconfig.endsWith("tsconfig.json") && path.startsWith(dirname(tsconfig)));
  const options = {
    ...COMMON_OPTIONS,
    absWorkingDir: files.folder,
    entryPoints: [`./${entry}`],
    platform,
    metafile: true,
    ...(platform === "node" && { define: OWN_PLACE }),
    ...(!isFoundAnyway && { tsconfig }),
  } as const satisfies BuildOptions;
  const asEsm = await build({ ...options, format: "esm" });
  const { inputs, outputs } = asEsm.metafile;
  for (const input of Object.keys(inputs)) if (!input.includes("node_modules/")) files.exists(resolve(files.folder, input));
  // As an ES module, a CommonJS one would have only a default export.
  const isCommonJs = inputs[Object.values(outputs)[0]!.entryPoint!]!.format === "cjs";
  const { text } = (isCommonJs ? await build({ ...options, format: "cjs" }) : asEsm).outputFiles[0]!;
  const needsRequire = platform === "node" && format === "esm" && /\b(__)?require\b/.test(text);
  return (needsRequire ? REQUIRE_SHIM : "") + (ASKS_PLACE.test(text) ? placeShim(housing, path) : "") + text;
}

/** What esbuild refused, if that is what the error is. */
export function refusalOf(error: unknown): string | undefined {
  return (error as Partial<BuildFailure>).errors?.[0]?.text;
}

async function refusal(work: Promise<unknown>): Promise<string | undefined> {
  try {
    await work;
    return undefined;
  } catch (error) {
    if (refusalOf(error) === undefined) throw error;
    return refusalOf(error);
  }
}

/** Says of each function's module which kinds of mapper cannot have it as it is. */
export async function checkPortability(functions: readonly UserFunction[], files: MappingFiles, reporter: Reporter): Promise<void> {
  for (const { path, span } of new Map(functions.map((entry) => [entry.path, entry])).values()) {
    const warn = (cause: string, hint: string): void => reporter.report("unportable-function", span, { cause }, { hint });
    const forNode = bundleUserModule(path, files, { platform: "node", format: "cjs" });
    const refused = await refusal(forNode);
    if (refused === undefined) {
      const text = await forNode;
      if (await refusal(transform(text, { format: "cjs" })))
        warn(
          "the module awaits at its top level, which csvmap run, csvmap test, a page and a CommonJS mapper cannot do",
          "work the value out without await",
        );
      if (ASKS_PLACE.test(text))
        warn(
          "the module asks where its file is, and in a compiled mapper that is the mapper's file",
          "import the data that it reads, as JSON",
        );
    } else if (await refusal(bundleUserModule(path, files, { platform: "browser", format: "esm" })))
      reporter.report("bad-function", span, { cause: `the function cannot be bundled: ${refused}` });
    else warn(`the module can be bundled only for the web: ${refused}`, "compile with --target web");
  }
}
