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

/** Quotes users' text for a message, so that it can neither drive a terminal nor flood it. */
export function show(text: string): string {
  const quoted = JSON.stringify(text.length > LONGEST_SHOWN ? `${text.slice(0, LONGEST_SHOWN)}…` : text);
  return quoted.replace(/\p{Cc}/gu, (control) => `\\u00${control.charCodeAt(0).toString(16)}`);
}

export function showList(texts: readonly string[], most = 12): string {
  return texts.slice(0, most).map(show).join(", ") + (texts.length > most ? ` and ${texts.length - most} more` : "");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function describe(cause: string, { input, line, column, target, mapping }: Place): string {
  const where = line === undefined ? input : input === undefined ? `line ${line}` : `${input}:${line}`;
  const cell = column === undefined ? "" : `column ${show(column)}${target ? ` (for ${show(target)})` : ""}: `;
  return `${where === undefined ? "" : `${where}: `}${cell}${cause}${mapping ? ` (${mapping})` : ""}`;
}

export class CsvmapError extends Error implements MapperError {
  override readonly name = "CsvmapError";
  readonly code: ErrorCode;
  readonly input: string | undefined;
  readonly line: number | undefined;
  readonly column: string | undefined;
  readonly value: string | undefined;
  readonly mapping: string | undefined;

  constructor(code: ErrorCode, cause: string, place: Place = {}) {
    super(describe(cause, place));
    this.code = code;
    this.input = place.input;
    this.line = place.line;
    this.column = place.column;
    this.value = place.value;
    this.mapping = place.mapping;
  }
}

/** What is wrong with one row. Its thrower does not know the line; whoever catches it adds that. */
export class Fault {
  readonly code: ErrorCode;
  readonly cause: string;
  readonly place: Place;

  constructor(code: ErrorCode, cause: string, place: Place = {}, value?: string) {
    this.code = code;
    this.cause = cause;
    this.place = { ...place, value };
  }

  at(input: string | undefined, line: number): CsvmapError {
    return new CsvmapError(this.code, this.cause, { ...this.place, input, line });
  }
}

export type Warn = (code: WarningCode, cause: string, place: Place) => void;

export function warnThrough(listener: ((warning: Warning) => void) | undefined): Warn {
  return (code, cause, place) =>
    listener?.({ level: code === "detected" ? "note" : "warning", code, message: describe(cause, place), line: place.line });
}
