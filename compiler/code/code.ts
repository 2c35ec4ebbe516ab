// Code and text are different types. A template quotes every string put into it, so a mapping's text cannot become code.

/** A name that code relies on: a runtime export, or a variable or label that may be left out if nothing uses it. */
export interface Use {
  readonly name: string;
  /** A runtime module, without its ending. */
  readonly module?: string;
  readonly isType?: boolean;
}

export class Code {
  readonly text: string;
  readonly uses: ReadonlySet<Use>;

  /** Only this file and `Namer` may call it, with text that is known to be code. */
  constructor(text: string, uses: Iterable<Use> = []) {
    this.text = text;
    this.uses = new Set(uses);
  }

  /** Whether a helper or variable occurs in this code. */
  has(symbol: Code): boolean {
    return [...symbol.uses].every((use) => this.uses.has(use));
  }

  /** For code that declares these variables itself. */
  without(...symbols: Code[]): Code {
    return new Code(
      this.text,
      [...this.uses].filter((use) => !symbols.some(({ uses }) => uses.has(use))),
    );
  }
}

/** Lists are put on lines of their own. */
export type Piece = Code | string | number | readonly (Code | undefined | false)[] | undefined | false;

export const NOTHING = new Code("");

export function join(
  pieces: readonly (Code | undefined | false)[],
  separator: ", " | " && " | " || " | " &&\n" | " | " | " ?? " | "\n" | "\n\n" | ",\n",
): Code {
  const present = pieces.filter((piece): piece is Code => piece instanceof Code && piece.text !== "");
  return new Code(
    present.map(({ text }) => text).join(separator),
    present.flatMap(({ uses }) => [...uses]),
  );
}

function quote(text: string): string {
  // Separators and direction marks could hide code from a reader.
  return JSON.stringify(text).replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069\ufeff]/g,
    (mark) => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function toCode(piece: Piece): Code {
  if (piece instanceof Code) return piece;
  if (typeof piece === "string") return new Code(quote(piece));
  return typeof piece === "number" ? new Code(String(piece)) : join(piece || [], "\n");
}

/** Indentation is left to the formatter, and a line that an empty piece leaves blank goes. */
export function js(texts: TemplateStringsArray, ...pieces: Piece[]): Code {
  const codes = pieces.map(toCode);
  let text = "";
  texts.forEach((literalText, index) => {
    const part = literalText.replace(/\n +/g, "\n");
    const leftBlank = index > 0 && codes[index - 1]!.text === "" && (text === "" || text.endsWith("\n")) && part.startsWith("\n");
    text += (leftBlank ? part.slice(1) : part) + (codes[index]?.text ?? "");
  });
  return new Code(
    text.trim(),
    codes.flatMap(({ uses }) => [...uses]),
  );
}

/** An object's key. A plain `__proto__` would set the prototype. */
export function key(name: string, isInType = false): Code {
  if (name === "__proto__" && !isInType) return js`[${name}]`;
  return /^[A-Za-z_]\w*$/.test(name) ? new Code(name) : toCode(name);
}

/** Plain data as code, on one line. Undefined members are left out. */
export function literal(value: unknown): Code {
  if (value instanceof Code || typeof value === "string" || typeof value === "number") return toCode(value);
  if (Array.isArray(value)) return js`[${join(value.map(literal), ", ")}]`;
  if (typeof value !== "object" || value === null)
    return new Code(value === true ? "true" : value === false ? "false" : value === null ? "null" : "undefined");
  const members = Object.entries(value).flatMap(([name, member]) => {
    if (member === undefined) return [];
    return member instanceof Code && member.text === name ? member : js`${key(name)}: ${literal(member)}`;
  });
  return members.length === 0 ? js`{}` : js`{ ${join(members, ", ")} }`;
}

/** A list with each item on a line of its own. */
export function lines(items: readonly unknown[]): Code {
  if (items.length === 0) return js`[]`;
  return js`[
    ${items.map((item) => js`${literal(item)},`)}
  ]`;
}

/** Text that is safe inside any comment. `@` and `#` could start a pragma. */
export function commentText(text: string): string {
  return text
    .replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]+/gu, " ")
    .replaceAll("*/", "*\u2215")
    .replace(/@|#(?=_| *source)/g, "($&)")
    .trim();
}

export function doc(text: string): Code {
  return new Code(`/** ${commentText(text)} */`);
}

export function regExpLiteral(source: string, flags: string): Code {
  // RegExp escapes slashes and line ends, and throws on anything that is not a pattern.
  // TypeScript refuses these in a literal under a target of ES2017.
  const isNewer = /[dsv]/.test(flags ?? "") || /\(\?<[^=!]/.test(source);
  return isNewer ? js`/* @__PURE__ */ new RegExp(${source}, ${flags ?? ""})` : new Code(String(new RegExp(source, flags)));
}

/** A variable of the emitter's own, whose use can be asked for with `has`. */
export function variable(name: string): Code {
  return new Code(name, [{ name }]);
}

/** Every name that generated code may import, which no variable may then take. */
export const HELPER_NAMES = new Set<string>();
const helperUses = new Map<string, Use>();

function importOf(module: string, name: string, isType: boolean): Code {
  HELPER_NAMES.add(name);
  if (!helperUses.has(name)) helperUses.set(name, { name, module, isType });
  return new Code(name, [helperUses.get(name)!]);
}

/** Runtime exports. Using one in code is what imports it. Call this at a module's top level. */
export function helpers<const Name extends string>(module: string, ...names: Name[]): Record<Name, Code> {
  return Object.fromEntries(names.map((name) => [name, importOf(module, name, false)])) as Record<Name, Code>;
}

export const helperNamed = (name: string): Use | undefined => helperUses.get(name);

export function helperType(module: string, name: string): Code {
  return importOf(module, name, true);
}
