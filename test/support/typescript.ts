import ts from "typescript";
import { compile } from "../../compiler/index.js";
import { folderWith, mappingText } from "./project.js";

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
  const program = ts.createProgram(paths, ts.convertCompilerOptionsFromJson(json, "/").options);
  return ts.getPreEmitDiagnostics(program).map(({ file, start, messageText }) => {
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
