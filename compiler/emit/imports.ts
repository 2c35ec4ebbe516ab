import { type Code, join, js, key, type Use, variable } from "../code/code.js";
import type { Plan } from "../language/plan.js";
import { type EmittedProgram, emitProgram } from "./program.js";

/** How a module names what it imports. */
export interface ImportPaths {
  /** `name` is its path in the runtime's folder, without an ending. */
  runtimeModule(name: string): string;
  userModule(path: string): string;
}

const byName = (left: Use, right: Use): number => (left.name < right.name ? -1 : 1);

function runtimeImport(uses: readonly Use[], from: string): Code {
  const onlyTypes = uses.every(({ isType }) => isType);
  const names = uses.toSorted(byName).map(({ name, isType }) => js`${isType && !onlyTypes && js`type`} ${variable(name)}`);
  return js`${onlyTypes ? js`import type` : js`import`} { ${join(names, ", ")} } from ${from};`;
}

/** Imports what the code uses, and nothing else. */
export function emitImports(code: Code, plan: Plan, { functionNames }: EmittedProgram, paths: ImportPaths): Code {
  const uses = [...code.uses];
  const modules = [...new Set(uses.flatMap(({ module }) => module ?? []))].sort();
  const runtime = modules.map((module) =>
    runtimeImport(
      uses.filter((use) => use.module === module),
      paths.runtimeModule(module),
    ),
  );
  const user = [...functionNames].map(([index, name]) => {
    const { path, export: exported } = plan.functions[index]!;
    return js`import { ${key(exported, true)} as ${name} } from ${paths.userModule(path)};`;
  });
  return join([...runtime, ...user], "\n");
}

/** A module with the same program that `compile` writes, but without the API, whose types and formatting need ts-morph. */
export function emitBare(plan: Plan, paths: ImportPaths, ending: Code): string {
  const program = emitProgram(plan);
  const code = join([program.code, program.largeTables, ending], "\n");
  return join([emitImports(code, plan, program, paths), code], "\n").text;
}
