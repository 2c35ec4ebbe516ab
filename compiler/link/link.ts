import { type Declaration, declarationsOf, type Origin } from "./declarations.js";

export const PUBLIC_TYPES = "public-types";

/** What is needed of each module. A module comes after those that it uses. */
type Kept = ReadonlyMap<string, readonly Declaration[]>;

/** It is unique, and no name in the source has a `$`. */
const longName = ({ module, name }: Origin): string => `${name}$${module.replace(/\W/g, "_")}`;

function shake(wanted: readonly Origin[]): Kept {
  const needed = new Set<Declaration>();
  const waiting = new Map(wanted.map((origin) => [longName(origin), origin]));
  for (const { module, name } of waiting.values()) {
    for (const declaration of declarationsOf(module)) {
      if (needed.has(declaration) || (declaration.names.length > 0 && !declaration.names.includes(name))) continue;
      needed.add(declaration);
      for (const mention of declaration.mentions) waiting.set(longName(mention), mention);
    }
  }
  const kept = new Map<string, Declaration[]>();
  const seen = new Set<string>();
  const place = (origins: readonly Origin[]): void => {
    for (const module of [...new Set(origins.map((origin) => origin.module))].sort()) {
      if (seen.has(module)) continue;
      seen.add(module);
      const declarations = declarationsOf(module).filter((declaration) => needed.has(declaration));
      place(declarations.flatMap(({ mentions }) => mentions));
      kept.set(module, declarations);
    }
  };
  place(wanted);
  return kept;
}

/** Of equal names, one stays as it is: the exported one, or else the first. */
function chooseNames(kept: Kept, exported: readonly Origin[]): (origin: Origin) => string {
  const reserved = new Set([...kept.values()].flat().flatMap((declaration) => [...declaration.reserved]));
  const all = [...kept].flatMap(([module, some]) => some.flatMap(({ names }) => names.map((name) => ({ module, name }))));
  const owners = new Map<string, string>();
  for (const { module, name } of [...exported, ...all]) if (!owners.has(name) && !reserved.has(name)) owners.set(name, module);
  return (origin) => (owners.get(origin.name) === origin.module ? origin.name : longName(origin));
}

function renamed({ text, mentions }: Declaration, nameOf: (origin: Origin) => string): string {
  let result = "";
  let done = 0;
  for (const mention of mentions) {
    const { start, written, isShorthand } = mention;
    const name = nameOf(mention);
    if (name === written) continue;
    result += text.slice(done, start) + (isShorthand ? `${written}: ${name}` : name);
    done = start + written.length;
  }
  return result + text.slice(done);
}

/** The source of these exports and of all that they need, as one module with its types and comments, which esbuild would drop. */
export function linkRuntime(wanted: readonly Origin[]): string {
  const kept = shake(wanted);
  // A user's own declaration files must be able to name each type that a mapper's types lead to.
  const publicTypes = (kept.get(PUBLIC_TYPES) ?? []).flatMap(({ names }) => names.map((name) => ({ module: PUBLIC_TYPES, name })));
  const nameOf = chooseNames(kept, [...wanted, ...publicTypes]);
  const exported = new Set([...wanted, ...publicTypes].map(longName));
  const sections = [...kept].map(([module, declarations]) => {
    const statements = declarations.map((declaration) => {
      const isExported = declaration.names.some((name) => exported.has(longName({ module, name })));
      return `${declaration.comments}${isExported ? "export " : ""}${renamed(declaration, nameOf)}`;
    });
    return [`// ---- ${module}.ts ----`, ...statements].join("\n\n");
  });
  const aliases = new Set(
    wanted.filter((some) => nameOf(some) !== some.name).map((some) => `export { ${nameOf(some)} as ${some.name} };`),
  );
  return `${[...sections, ...[...aliases].sort()].join("\n\n")}\n`;
}
