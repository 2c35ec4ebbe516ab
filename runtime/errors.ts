import type { MapperError, Warning } from "./public-types.js";

export type ErrorCode =
  | "assert-failed"
  | "bad-boolean"
  | "bad-date"
  | "bad-encoding"
  | "bad-gzip"
  | "bad-number"
  | "bad-option"
  | "bad-quote"
  | "bad-record"
  | "broken-surrogate"
  | "cannot-read"
  | "cannot-write"
  | "columns-differ"
  | "download-failed"
  | "empty-input"
  | "function-failed"
  | "group-too-large"
  | "long-row"
  | "lookup-miss"
  | "no-match"
  | "not-csv"
  | "part-size"
  | "record-too-large"
  | "repeated-column"
  | "required"
  | "short-row"
  | "too-many-columns"
  | "too-many-rejects"
  | "unclosed-quote"
  | "unknown-column"
  | "unwritable-value";

export type WarningCode = "column-left-out" | "detected" | "repeated-column" | "short-row" | "unknown-column";

export interface Place {
  readonly input?: string | undefined;
  readonly line?: number | undefined;
  readonly column?: string | undefined;
  /** The column being made, if it is not the one being read. */
  readonly target?: string | undefined;
  readonly value?: string | undefined;
  readonly mapping?: string | undefined;
}

const LONGEST_SHOWN = 100;
const MOST_SHOWN = 12;

/** Quotes users' text for a message, so that it can neither drive a terminal nor flood it. */
export const show = (text: string): string =>
  JSON.stringify(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text).replace(
    /\p{Cc}/gu,
    (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
  );

export const showList = (texts: readonly string[]): string =>
  texts.slice(0, MOST_SHOWN).map(show).join(", ") + (texts.length > MOST_SHOWN ? ` and ${texts.length - MOST_SHOWN} more` : "");

/** Positions as users count them, from 1. */
export const showPositions = (positions: readonly number[]): string =>
  `positions ${positions.map((position) => position + 1).join(" and ")}`;

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const describe = (cause: string, { input, line, column, target, mapping }: Place): string =>
  (line ? `${input ? `${input}:` : "line "}${line}: ` : input ? `${input}: ` : "") +
  (column === undefined ? "" : `column ${show(column)}${target ? ` (for ${show(target)})` : ""}: `) +
  cause +
  (mapping ? ` (${mapping})` : "");

export class CsvmapError extends Error implements MapperError {
  declare readonly code: ErrorCode;
  declare readonly input: string | undefined;
  declare readonly line: number | undefined;
  declare readonly column: string | undefined;
  declare readonly value: string | undefined;
  declare readonly mapping: string | undefined;

  constructor(code: ErrorCode, cause: string, place: Place = {}) {
    super(describe(cause, place));
    const { input, line, column, value, mapping } = place;
    Object.assign(this, { name: "CsvmapError", code, input, line, column, value, mapping });
  }
}

export const badOption = (cause: string): CsvmapError => new CsvmapError("bad-option", cause);

/** What is wrong with one row. Its thrower does not know the line; whoever catches it adds that. */
export class Fault {
  declare readonly code: ErrorCode;
  declare readonly cause: string;
  declare readonly place: Place;

  constructor(code: ErrorCode, cause: string, place: Place, value?: string) {
    Object.assign(this, { code, cause, place: { ...place, value } });
  }
}

export const errorAt = ({ code, cause, place }: Fault, input: string | undefined, line: number): CsvmapError =>
  new CsvmapError(code, cause, { ...place, input, line });

/** Throws on whatever is not a row's own fault. */
export const asFault = (error: unknown): Fault => {
  if (error instanceof Fault) return error;
  throw error;
};

export type Warn = (code: WarningCode, cause: string, place: Place) => void;

export const warnThrough =
  (listener: ((warning: Warning) => void) | undefined): Warn =>
  (code, cause, place) =>
    listener?.({ level: code === "detected" ? "note" : "warning", code, message: describe(cause, place), line: place.line });
