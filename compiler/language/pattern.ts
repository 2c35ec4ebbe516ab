// A regular expression, as the plan holds it.

/** What one character may be: a pattern for it, and the bytes that match. */
export interface ByteClass {
  readonly source: string;
  readonly bytes: readonly number[];
}

export type Element =
  | { readonly kind: "bytes"; readonly of: ByteClass; readonly min: number; readonly max: number | null; readonly isLazy: boolean }
  | { readonly kind: "choice"; readonly options: readonly (readonly Element[])[] }
  /** A greedy repeat of a group that has no captures, and that can match in only one way. */
  | { readonly kind: "rounds"; readonly body: readonly Element[]; readonly min: number; readonly max: number | null }
  | { readonly kind: "open" | "close"; readonly group: number }
  | { readonly kind: "start" | "end" | "boundary" | "inside" };

/** A pattern in a form that can become plain loops over bytes. */
export interface Lowered {
  readonly elements: readonly Element[];
  /** The flags that a class's pattern needs. */
  readonly classFlags: string;
  /** It may match a character beyond ASCII, or between the bytes of one, so it is only good for ASCII cells. */
  readonly needsAscii: boolean;
}

export interface Pattern {
  readonly source: string;
  readonly flags: string;
  /** Each capturing group's name, or null. */
  readonly groups: readonly (string | null)[];
  readonly lowered: Lowered | undefined;
}
