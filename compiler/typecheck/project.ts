import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { Project, type ResolutionHostFactory, type SourceFile, ts } from "ts-morph";
import { type Tsconfig, Tsconfigs } from "./tsconfig.js";

/** Nothing is emitted, and style is the business of the user's own tools. */
const FOR_CHECKING: ts.CompilerOptions = {
  allowJs: true,
  noEmit: true,
  composite: false,
  incremental: false,
  declaration: false,
  isolatedDeclarations: false,
  skipLibCheck: true,
  allowImportingTsExtensions: true,
  resolveJsonModule: true,
  noUnusedLocals: false,
  noUnusedParameters: false,
};

/** Imports are found as esbuild will find them, which is the most lenient way. */
function resolutionOptions({ module, moduleResolution, customConditions = [] }: ts.CompilerOptions): ts.CompilerOptions {
  const ignoresExports =
    moduleResolution === ts.ModuleResolutionKind.Node10 || (moduleResolution === undefined && module === ts.ModuleKind.CommonJS);
  return {
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    resolvePackageJsonExports: !ignoresExports,
    customConditions: [...customConditions, "node"],
  };
}

/** But for `strict`, what a tsconfig leaves unsaid is lenient, whatever our TypeScript's defaults are. */
function optionsOf(config: Tsconfig | undefined, file: string): ts.CompilerOptions {
  const own = config?.options ?? {};
  return {
    target: ts.ScriptTarget.ESNext,
    types: ["*"],
    noUncheckedSideEffectImports: false,
    ...own,
    strict: config?.isStrict ?? true,
    ...FOR_CHECKING,
    ...resolutionOptions(own),
    esModuleInterop: true,
    configFilePath: config?.path ?? join(dirname(file), "tsconfig.json"),
  };
}

/** A path without links, though its last parts may not exist. */
function realAsFarAsThere(path: string): string {
  return existsSync(path) || dirname(path) === path ? realpathSync(path) : join(realAsFarAsThere(dirname(path)), basename(path));
}

/** The source of each file that these projects would write. So they need not have been built. */
function sourcesByOutput(configs: readonly Tsconfig[]): Map<string, string> {
  const pairs = configs.flatMap((config) =>
    config.fileNames
      .filter((source) => !/\.d\.[cm]?ts$/.test(source))
      .flatMap((source) =>
        ts.getOutputFileNames(config, source, false).map((output) => [realAsFarAsThere(output), source] as const),
      ),
  );
  return new Map(pairs);
}

/** Nothing imports such a file, but the types in it are there for all. */
function declaresGlobals(path: string): boolean {
  if (/\.d\.[cm]?ts$/.test(path)) return true;
  const text = /\.tsx?$/.test(path) ? readFileSync(path, "utf8") : "export";
  return /\bdeclare (global|module)\b/.test(text) || !/\b(import|export)\b/.test(text);
}

/** The user's TypeScript projects, which several mappings may share. Nothing in them is ever saved. */
export class TypeProjects {
  private readonly configs = new Tsconfigs();
  private readonly projects = new Map<string, Project>();

  configOf(file: string): Tsconfig | undefined {
    return this.configs.covering(resolve(file));
  }

  /** The file, under the tsconfig that covers it. */
  open(given: string): SourceFile {
    const file = resolve(given);
    const config = this.configs.covering(file);
    const key = config?.path ?? dirname(file);
    if (!this.projects.has(key)) this.projects.set(key, this.create(config, file));
    return this.projects.get(key)!.addSourceFileAtPath(file);
  }

  private create(config: Tsconfig | undefined, file: string): Project {
    const referenced = config ? this.configs.withReferences(config.path).slice(1) : [];
    const project = new Project({
      compilerOptions: optionsOf(config, file),
      ...(referenced.length > 0 && { resolutionHost: this.acrossProjects(referenced) }),
    });
    for (const path of config?.fileNames.filter(declaresGlobals) ?? []) project.addSourceFileAtPath(path);
    return project;
  }

  /** A referenced project is read from its sources, and their imports are found by its own options. */
  private acrossProjects(referenced: readonly Tsconfig[]): ResolutionHostFactory {
    const sources = sourcesByOutput(referenced);
    const owners = new Map(referenced.flatMap((config) => config.fileNames.map((file) => [file, config] as const)));
    const sourceOf = (path: string): string | undefined =>
      /\.d\.[cm]?ts$/.test(path) ? sources.get(realAsFarAsThere(path)) : undefined;
    const host: ts.ModuleResolutionHost = {
      fileExists: (path) => ts.sys.fileExists(path) || sourceOf(path) !== undefined,
      readFile: ts.sys.readFile,
      realpath: realAsFarAsThere,
    };
    return (_host, ownOptions) => ({
      resolveModuleNames(names, importer) {
        const owner = owners.get(importer);
        const options = owner ? optionsOf(owner, importer) : ownOptions();
        return names.map((name) => {
          const found = ts.resolveModuleName(name, importer, options, host).resolvedModule;
          const source = found && sourceOf(found.resolvedFileName);
          return source ? { resolvedFileName: source, extension: source.slice(source.lastIndexOf(".")) } : found;
        });
      },
    });
  }
}

export function flatten(diagnostic: { compilerObject: ts.Diagnostic }): string[] {
  return ts
    .flattenDiagnosticMessageText(diagnostic.compilerObject.messageText, "\n")
    .split("\n")
    .map((line) => line.trim());
}

/** The user's own files that are in a file's project so far. */
export function ownFilesWith(source: SourceFile): string[] {
  const all = source.getProject().getProgram().compilerObject.getSourceFiles();
  return all.map(({ fileName }) => fileName).filter((path) => !path.includes("/node_modules/"));
}
