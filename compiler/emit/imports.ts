import type { Plan } from "../analyse/plan.js";
import { buildFor, type Target } from "./build.js";
import { type Code, join, js, key, variable } from "./code.js";
import { type EmittedProgram, emitProgram } from "./program.js";

/** How a module names what it imports. */
export interface ImportPaths {
  /** The runtime's folder. */
  readonly runtime: string;
  userModule(path: string): string;
}

/** Imports what the code uses, and nothing else. */
export function emitImports(codes: readonly Code[], plan: Plan, { functionNames }: EmittedProgram, paths: ImportPaths): Code {
  const byModule = new Map<string, Map<string, Code>>();
  for (const { name, module, isType } of codes.flatMap(({ uses }) => [...uses])) {
    if (module === undefined) continue;
    if (!byModule.has(module)) byModule.set(module, new Map());
    byModule.get(module)!.set(name, isType ? js`type ${variable(name)}` : variable(name));
  }
  const sorted = <Item>(map: Map<string, Item>): [string, Item][] => [...map].sort(([left], [right]) => (left < right ? -1 : 1));
  const runtime = sorted(byModule).map(([module, names]) => {
    const from = `${paths.runtime}/${module}.js`;
    if ([...names.values()].every(({ text }) => text.startsWith("type ")))
      return js`import type { ${join(
        sorted(names).map(([name]) => variable(name)),
        ", ",
      )} } from ${from};`;
    return js`import { ${join(
      sorted(names).map(([, code]) => code),
      ", ",
    )} } from ${from};`;
  });
  const user = [...functionNames].map(([index, name]) => {
    const { path, export: exported } = plan.functions[index]!;
    return js`import { ${key(exported, true)} as ${name} } from ${paths.userModule(path)};`;
  });
  return join([...runtime, ...user], "\n");
}

/** A module with the same program that `compile` writes, but without the API, whose types and formatting need ts-morph. */
export function emitBare(plan: Plan, target: Target, paths: ImportPaths, ending: Code): string {
  const program = emitProgram(plan, buildFor(target, true));
  const codes = [program.code, program.largeTables, ending];
  return join([emitImports(codes, plan, program, paths), ...codes], "\n").text;
}
