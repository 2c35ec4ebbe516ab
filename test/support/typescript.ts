import { createRequire } from "node:module";
import { compile } from "../../compiler/index.js";
import { folderWith, mappingText } from "./project.js";

// To import it, Node would first search its 9 MB for the names of its exports.
const ts = createRequire(import.meta.url)("typescript");

export const STRICTEST = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noImplicitOverride: true,
  noImplicitReturns: true,
  noFallthroughCasesInSwitch: true,
  noPropertyAccessFromIndexSignature: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  allowUnreachableCode: false,
  allowUnusedLabels: false,
  isolatedModules: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
};

const installedFiles = new Map();

/** Parses TypeScript's libraries and `@types` once for each set of options that changes how they are read. */
function sharingHost(options) {
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  const settings = ts.createDocumentRegistry().getKeyForCompilationSettings(options);
  host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  host.getSourceFile = (path, ...rest) => {
    if (!/\/node_modules\/(typescript|@types|undici-types)\//.test(path)) return getSourceFile(path, ...rest);
    const key = `${settings} ${path}`;
    if (!installedFiles.has(key)) installedFiles.set(key, getSourceFile(path, ...rest));
    return installedFiles.get(key);
  };
  return host;
}

/** With no ambient types: neither csvmap nor @types/node is there. */
export function typeErrors(paths, options = {}) {
  const json = {
    ...STRICTEST,
    target: "es2022",
    module: "nodenext",
    types: [],
    noEmit: true,
    skipDefaultLibCheck: true,
    ...options,
  };
  const settings = ts.convertCompilerOptionsFromJson(json, "/").options;
  const program = ts.createProgram(paths, settings, sharingHost(settings));
  const errors = [
    ...program.getSyntacticDiagnostics(),
    ...program.getSemanticDiagnostics(),
    ...program.getOptionsDiagnostics(),
    ...program.getGlobalDiagnostics(),
  ];
  return errors.map(({ file, start, messageText }) => {
    const line = file?.text.split("\n")[file.getLineAndCharacterOfPosition(start).line];
    return `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")} ${line}`;
  });
}

/** Compiles to mapper.ts, and type-checks that and an optional use.ts. */
export async function strictErrors(mapping, files = {}, options = {}) {
  const folder = folderWith({
    "m.yaml": mappingText(mapping),
    "package.json": '{"type":"module"}',
    "use.ts": 'import "./mapper.js";',
    ...files,
  });
  const { diagnostics } = await compile(folder.at("m.yaml"), { output: folder.at("mapper.ts") });
  return [
    ...diagnostics.filter(({ severity }) => severity === "error").map(({ message }) => message),
    ...typeErrors([folder.at("use.ts")], options),
  ];
}
