import { existsSync } from "node:fs";
import { dirname } from "node:path";
import { Project, ts } from "ts-morph";

const DEFAULTS: ts.CompilerOptions = { target: ts.ScriptTarget.ESNext, strict: true, types: ["*"], esModuleInterop: true };

/** A project for one of the user's files, under their own tsconfig.json if they have one. Nothing in it is ever saved. */
export function projectFor(path: string): Project {
  const configPath = ts.findConfigFile(dirname(path), existsSync);
  // A proof needs these, and esbuild is what will resolve the imports.
  const needed: ts.CompilerOptions = {
    strictNullChecks: true,
    strictFunctionTypes: true,
    allowJs: true,
    noEmit: true,
    skipLibCheck: true,
    allowImportingTsExtensions: true,
    resolveJsonModule: true,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    noUnusedLocals: false,
    noUnusedParameters: false,
    configFilePath: configPath ?? `${dirname(path)}/tsconfig.json`,
  };
  return new Project({
    ...(configPath ? { tsConfigFilePath: configPath, skipAddingFilesFromTsConfig: true } : {}),
    compilerOptions: configPath ? needed : { ...DEFAULTS, ...needed },
  });
}

export function flatten(diagnostic: { compilerObject: ts.Diagnostic }): string[] {
  return ts
    .flattenDiagnosticMessageText(diagnostic.compilerObject.messageText, "\n")
    .split("\n")
    .map((line) => line.trim());
}
