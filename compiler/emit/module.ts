import { IndentationText, NewLineKind, Node, Project, type SourceFile, type StatementStructures, StructureKind } from "ts-morph";
import { type Code, join, js, NOTHING } from "../code/code.js";
import type { Plan } from "../language/plan.js";
import { readRuntimeFile } from "../package-root.js";
import { describeApi, type Platform } from "./api.js";
import { reexportedTypes } from "./api-types.js";
import { banner } from "./banner.js";
import { emitImports, type ImportPaths } from "./imports.js";
import { type EmittedProgram, emitProgram } from "./program.js";

export interface ModuleRequest {
  readonly target: Platform;
  readonly paths: ImportPaths;
  /** An expression for what the module knows of its file, if that is one that Node can start. */
  readonly ownFile?: Code | undefined;
  /** The module's last statement. */
  readonly ending?: Code | undefined;
}

export interface EmittedModule extends Pick<EmittedProgram, "sharedTables"> {
  readonly text: string;
  /** What it imports of the runtime. */
  readonly runtimeNames: readonly string[];
}

/** The runtime calls these built-ins, whatever the target of the project that it is in. */
export const LIBRARY = '/// <reference lib="es2022" />';
const COLUMNS_COMMENT = "/** The known output columns of each group. */";
const INPUTS_COMMENT = "/** The input columns that the mapping reads. */";

function createFile(statements: string | (string | StatementStructures)[]): SourceFile {
  const manipulationSettings = { indentationText: IndentationText.TwoSpaces, newLineKind: NewLineKind.LineFeed };
  const project = new Project({ useInMemoryFileSystem: true, skipLoadingLibFiles: true, manipulationSettings });
  return project.createSourceFile("mapper.ts", typeof statements === "string" ? statements : { statements });
}

function print(statements: (string | StatementStructures)[]): string {
  const file = createFile(statements);
  file.formatText({ insertSpaceAfterOpeningAndBeforeClosingEmptyBraces: false });
  return file.getFullText();
}

/** The readable, specialised TypeScript module. */
export function emitModule(plan: Plan, { target, paths, ownFile, ending = NOTHING }: ModuleRequest): EmittedModule {
  const program = emitProgram(plan);
  const api = describeApi(plan, target, ownFile);
  const code = join([program.code, program.largeTables, api.uses, ending], "\n");
  const imports = emitImports(code, plan, program, paths);
  const formatted = print([
    `${banner(plan)}\n${LIBRARY}\n${imports.text}\n\n`,
    {
      kind: StructureKind.ExportDeclaration,
      isTypeOnly: true,
      namedExports: reexportedTypes(plan),
      moduleSpecifier: paths.runtimeModule("public-types"),
    },
    ...api.types,
    `\n${COLUMNS_COMMENT}\n${js`export const columns = ${api.columns.value} as const;`.text}`,
    `\n${INPUTS_COMMENT}\n${js`export const inputs: ${api.inputs.type} = ${api.inputs.value};`.text}`,
    `\n${program.code.text}\n\n${api.setup.text}`,
    ...api.functions,
  ]);
  const helpers = [...code.uses].flatMap(({ name, module }) => (module === undefined ? [] : name));
  return {
    text: [formatted, ...[program.largeTables, ending].flatMap(({ text }) => (text ? `${text}\n` : []))].join("\n"),
    runtimeNames: [...helpers, ...reexportedTypes(plan)],
    sharedTables: program.sharedTables,
  };
}

/** The same module for esbuild, which would drop its types and its layout. In a wide mapping, those take most of the time. */
export function emitModuleToBundle(plan: Plan, { target, paths, ownFile, ending = NOTHING }: ModuleRequest): string {
  const program = emitProgram(plan);
  const api = describeApi(plan, target, ownFile);
  const columns = js`export const columns = ${api.columns.value};`;
  const inputs = js`export const inputs = ${api.inputs.value};`;
  const code = join([columns, inputs, program.code, api.setup, ...api.untypedFunctions, program.largeTables, ending], "\n");
  return join([emitImports(code, plan, program, paths), code], "\n").text;
}

/** The runtime's public types, of which only some stay exported. */
function inlinedTypes(plan: Plan): string {
  const file = createFile(readRuntimeFile("public-types.ts").replace(/^\/\/.*\s*/, ""));
  // The mapper has types of its own under these names.
  for (const name of plan.addsRows ? ["Summary", "Progress"] : []) file.getInterfaceOrThrow(name).rename(`Plain${name}`);
  for (const statement of file.getStatements()) {
    if (Node.isInterfaceDeclaration(statement) || Node.isTypeAliasDeclaration(statement))
      statement.setIsExported(reexportedTypes(plan).includes(statement.getName()));
  }
  return file.getFullText();
}

/** A declaration file that stands alone. */
export function emitDeclarations(plan: Plan, target: Platform): string {
  const api = describeApi(plan, target);
  const functions = api.functions.map(({ statements: _body, ...signature }) => ({ ...signature, hasDeclareKeyword: true }));
  const own = print([
    `${banner(plan)}\n\n`,
    ...api.types,
    `\n${COLUMNS_COMMENT}\n${js`export declare const columns: ${api.columns.type};`.text}\n\n`,
    `${INPUTS_COMMENT}\n${js`export declare const inputs: ${api.inputs.type};`.text}\n\n`,
    ...functions,
  ]);
  return `${own}\n${inlinedTypes(plan)}\nexport {};\n`;
}
