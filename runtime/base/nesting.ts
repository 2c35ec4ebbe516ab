/** Columns as the members of nested objects. A leaf is the column's position. */
export type Tree = Map<string, Tree | number>;

export interface Nesting {
  readonly tree: Tree;
  /** The first name that is both a column and an object. */
  readonly clash: string | undefined;
}

/** A name with an empty part, such as `No.`, is kept whole. */
function partsOf(name: string): string[] {
  const parts = name.split(".");
  return parts.includes("") ? [name] : parts;
}

/** An object stands where its first column does. */
export function nestNames(names: readonly string[], nests: boolean): Nesting {
  const tree: Tree = new Map();
  let clash: string | undefined;
  for (const [position, name] of names.entries()) {
    const parts = nests ? partsOf(name) : [name];
    let object = tree;
    for (const [depth, part] of parts.entries()) {
      const isLeaf = depth === parts.length - 1;
      const there = object.get(part);
      if (there !== undefined && (isLeaf || typeof there === "number")) {
        clash ??= parts.slice(0, depth + 1).join(".");
        break;
      }
      const member = there ?? (isLeaf ? position : new Map());
      object.set(part, member);
      if (typeof member !== "number") object = member;
    }
  }
  return { tree, clash };
}
