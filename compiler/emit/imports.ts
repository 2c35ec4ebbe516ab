import { type Code, join, js, key, type Use, variable } from "../code/code.js";
import type { Plan } from "../language/plan.js";
import { type EmittedProgram, emitProgram } from "./program.js";

/** How a module names what it imports. */
export interface ImportPaths {
  /** `name` is its path in the runtime's folder, without an ending. */
  runtimeModule(name: string): string;
  userModule(path: string): string;
}

/** A longer list has a line for each name, so that one more changes one line. */
const MOST_NAMES_ON_A_LINE = 12;

const byName = (left: Use, right: Use): number => (left.name < right.name ? -1 : 1);

function runtimeImport(uses: readonly Use[], from: string): Code {
  const onlyTypes = uses.every(({ isType }) => isType);
  const names = uses.toSorted(byName).map(({ name, isType }) => js`${isType && !onlyTypes && js`type`} ${variable(name)}`);
  const list = names.length > MOST_NAMES_ON_A_LINE ? js`{\n${names.map((name) => js`${name},`)}\n}` : js`{ ${join(names, ", ")} }`;
  return js`${onlyTypes ? js`import type` : js`import`} ${list} from ${from};`;
}

/** Imports what the code uses, and nothing else. */
export function emitImports(code: Code, plan: Plan, { functionNames, sharedTables }: EmittedProgram, paths: ImportPaths): Code {
  const usesByPath = new Map<string, Use[]>();
  for (const use of code.uses) {
    if (use.module === undefined) continue;
    const path = paths.runtimeModule(use.module);
    usesByPath.set(path, [...(usesByPath.get(path) ?? []), use]);
  }
  const runtime = [...usesByPath.keys()].sort().map((path) => runtimeImport(usesByPath.get(path)!, path));
  const tables = [...sharedTables]
    .sort(([left], [right]) => (left < right ? -1 : 1))
    .map(([path, { name }]) => js`import { ENTRIES as ${name} } from ${paths.userModule(path)};`);
  const named = [...functionNames].sort(([, left], [, right]) => (left.text < right.text ? -1 : 1));
  const user = named.map(([index, name]) => {
    const { path, export: exported } = plan.functions[index]!;
    return js`import { ${key(exported, true)} as ${name} } from ${paths.userModule(path)};`;
  });
  return join([...runtime, ...tables, ...user], "\n");
}

/** A module with the same program that `compile` writes, but without the API, whose types and formatting need ts-morph. */
export function emitBare(plan: Plan, paths: ImportPaths, ending: Code): string {
  const program = emitProgram(plan);
  const code = join([program.code, program.largeTables, ending], "\n");
  return join([emitImports(code, plan, program, paths), code], "\n").text;
}
