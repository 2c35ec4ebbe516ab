import { isBuiltin } from "node:module";
import { relative } from "node:path";
import type { SourceFile } from "ts-morph";
import { messageOf, show } from "../../runtime/base/show.js";
import { didYouMean } from "../../runtime/base/suggest.js";
import { join, js, key } from "../code/code.js";
import type { Reporter } from "../diagnostics/reporter.js";
import type { UserFunction } from "../language/plan.js";
import type { MappingFiles } from "../load/files.js";
import { flatten, ownFilesWith, type TypeProjects } from "./project.js";

/** "Cannot find name 'process'" and the like, and a package without types: these say nothing about the function. */
const MISSING_TYPES = new Set([2580, 2591, 7016]);
const MOST_ERRORS = 5;

function moduleErrors(module: SourceFile): string[] {
  return module
    .getPreEmitDiagnostics()
    .filter((diagnostic) => diagnostic.getSourceFile() === module && !MISSING_TYPES.has(diagnostic.getCode()))
    .filter((diagnostic) => !isBuiltin(/Cannot find module '([^']+)'/.exec(flatten(diagnostic)[0]!)?.[1] ?? ""))
    .slice(0, MOST_ERRORS)
    .map((diagnostic) => `${relative(".", module.getFilePath())}:${diagnostic.getLineNumber()}: ${flatten(diagnostic).join(" ")}`);
}

function checkSignature(module: SourceFile, { path, export: name, columns, span }: UserFunction, reporter: Reporter): void {
  const row = js`{ ${join(
    columns.map((column) => js`${key(column, true)}: string`),
    ", ",
  )} }`;
  const wanted = js`(value: string, row: ${row}) => string | undefined`;
  const text = js`import { ${key(name, true)} as given } from ${`./${module.getBaseName()}`};
    export const checked: ${wanted} = given;`.text;
  const probe = module.getProject().createSourceFile(`${path}.probe.ts`, text, { overwrite: true });
  const [mistake] = probe.getPreEmitDiagnostics().filter((diagnostic) => diagnostic.getSourceFile() === probe);
  if (!mistake) return;
  if (mistake.getLineNumber() === 1) {
    const exported = module.getExportSymbols().map((symbol) => symbol.getName());
    reporter.report(
      "bad-function",
      span,
      { cause: `${module.getBaseName()} does not export ${show(name)}` },
      { hint: didYouMean(name, exported) ?? `it exports ${exported.join(", ") || "nothing"}` },
    );
    return;
  }
  const given = probe.getVariableDeclarationOrThrow("checked").getInitializerOrThrow().getType().getText(probe);
  const reason = flatten(mistake).at(-1)!;
  const hint = /^Property .* is missing|missing the following/.test(reason)
    ? `${reason} List the columns that it reads under cols.`
    : reason;
  reporter.report("bad-function", span, { cause: `${name} is ${given}, but is called as ${wanted.text}` }, { hint });
}

/** Type-checks each function against the columns that it gets, and shows what is wrong in the mapping. */
export function checkFunctions(
  functions: readonly UserFunction[],
  projects: TypeProjects,
  reporter: Reporter,
  files: MappingFiles,
): void {
  for (const path of new Set(functions.map((entry) => entry.path))) {
    const own = functions.filter((entry) => entry.path === path);
    try {
      const module = projects.open(path);
      files.tsconfigs.set(path, projects.configOf(path)?.path);
      for (const imported of ownFilesWith(module)) if (!imported.endsWith(".probe.ts")) files.exists(imported);
      for (const cause of moduleErrors(module)) reporter.report("bad-function", own[0]!.span, { cause });
      for (const entry of own) checkSignature(module, entry, reporter);
    } catch (error) {
      reporter.report("bad-function", own[0]!.span, { cause: messageOf(error) });
    }
  }
}
