// What can be said of a value without seeing a row.

import type { Selection } from "../../runtime/contracts/columns.js";
import type { WrittenFormat } from "../../runtime/values/decimal.js";
import type { TableShape } from "../../runtime/values/lookup-file.js";

/** What a column is in JSON and in row objects. */
export type ColumnType =
  | { readonly name: "string"; readonly literals?: readonly string[] | undefined; readonly isNullable?: true }
  | { readonly name: "number"; readonly point: string; readonly thousands?: string | undefined }
  | { readonly name: "boolean" }
  /** In row objects it is a `Date`, unless it stays text. */
  | { readonly name: "date"; readonly isText?: true }
  | { readonly name: "list"; readonly item: ColumnType };

export const blankIsNull = (type: ColumnType): boolean =>
  type.name === "string" ? type.isNullable === true : type.name !== "list";

export type Builtin = "index" | "groupFirstIndex" | "groupRows" | "inputName" | "inputLine";

/** Where a value comes from. With `input` and another source, the input column is taken if the file has it. */
export type Read = {
  readonly input?: string;
  /** The copy whose transformers that input column has been through. */
  readonly copy?: number;
  /** The input column may be missing, or not be one that the copy takes. */
  readonly otherwise?: Read;
  /** A word of the row's record. */
  readonly word?: number;
  readonly builtin?: Builtin;
  readonly param?: string;
};

export const ABSENT_READ: Read = {};

/** One input column, or those of a copy. */
export type Cells = string | Selection;

/** Where a value comes from, as far as that tells how a number in it is written. */
export interface Origin {
  /** It is computed, and a number in it has this decimal point. */
  readonly point?: string | undefined;
  readonly thousands?: string | undefined;
  /** It is a cell of the input, or is cut from one, and the mapping says how those write numbers. */
  readonly written?: WrittenFormat | undefined;
  /** For what is computed as a number: how many digits follow the point. */
  readonly decimals?: number | "fewest" | "as read" | undefined;
  /** It is a cell of the input, at most trimmed. */
  readonly cells?: Cells | undefined;
  /** What it is instead, if the input lacks a column. */
  readonly unless?: { readonly input: string; readonly origin: Origin } | undefined;
}

/** What is known of a value without seeing a row. */
export interface Known {
  /** What it is in JSON and in row objects, if it is not text. */
  readonly type?: ColumnType | undefined;
  /** The type was given by `as`. */
  readonly isDeclared?: boolean | undefined;
  /** Not blank, at least while asserts are on. */
  readonly isFilled?: boolean | undefined;
  /** Its one value. Null is absent. */
  readonly constant?: string | null;
  /** The values that it takes, for its type. */
  readonly literals?: readonly string[] | undefined;
  /** Its length, if that is fixed. */
  readonly length?: number;
  readonly origin?: Origin | undefined;
  /** It is a cell of the input or of a table, which takes the type of the other branches of a choice. */
  readonly isCell?: boolean | undefined;
  /** It is a quotient that may never end, and so may be held as a packed fraction. */
  readonly mayBeFraction?: boolean | undefined;
  /** It is a date, as text that is not in the order of time. */
  readonly isDateText?: boolean | undefined;
  /** Nothing comes before it: no column, and no transformer. */
  readonly isUnstarted?: boolean;
  /** The column that it started from, for error messages. */
  readonly column?: string | undefined;
}

/** What a name means to one reader. */
export interface Resolved {
  readonly read: Read;
  readonly known: Known;
}

export interface Table {
  readonly hint: string;
  /** How a key is found in a value, if it need not be the whole value. */
  readonly search?: "keyword" | "caselessKeyword" | "pattern" | "caselessPattern" | undefined;
  /** Packed entries. */
  readonly entries: readonly string[];
  /** The file that they were read from. */
  readonly file?: string | undefined;
  /** The module to import them from, if other mappers have them too. */
  readonly sharedAs?: string | undefined;
  /** For an entry of `tables`. */
  readonly swap?: Swap;
}

/** How a table is given at run time. */
export interface Swap {
  readonly name: string;
  readonly shape: TableShape;
  readonly mustBeGiven?: boolean;
}
