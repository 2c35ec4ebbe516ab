// A formula as it is written, before any name or type is known.

import type { Span } from "../diagnostics/reporter.js";

export interface Word {
  readonly text: string;
  readonly span: Span;
}

export type Sign = "or" | "and" | "=" | "<>" | "<" | "<=" | ">" | ">=" | "&" | "+" | "-" | "*" | "/";

export type Syntax = { readonly span: Span } & (
  | { readonly kind: "number" | "text" | "boolean"; readonly text: string }
  | { readonly kind: "current" }
  | { readonly kind: "name"; readonly text: string; readonly side: "input" | "output" | undefined }
  | { readonly kind: "call"; readonly name: Word; readonly args: readonly Syntax[] }
  | { readonly kind: "table"; readonly name: Word; readonly keys: readonly Syntax[]; readonly column: Word | undefined }
  | { readonly kind: "inTable"; readonly key: Syntax; readonly name: Word }
  | { readonly kind: "inList"; readonly value: Syntax; readonly items: readonly Syntax[]; readonly isNegated: boolean }
  | { readonly kind: "not" | "negate"; readonly operand: Syntax }
  | { readonly kind: "binary"; readonly sign: Sign; readonly left: Syntax; readonly right: Syntax }
);
