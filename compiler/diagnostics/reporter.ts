import { levelOf, type Warn } from "../../runtime/faults/fault.js";
import { describeFault, type Voice } from "../../runtime/faults/wording.js";
import { maskSecrets } from "../../runtime/node/system/urls.js";
import type { Diagnostic } from "../public-types.js";
import { CATALOGUE, type CatalogueEntry, type Details, type DiagnosticCode } from "./catalogue.js";

/** Offsets in the mapping's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export const TOP: Span = { start: 0, end: 0 };

export interface Remarks {
  readonly hint?: string | undefined;
  readonly severity?: Diagnostic["severity"] | undefined;
}

const EXCERPT_WIDTH = 120;

/** Collects what is said about one mapping. */
export class Reporter {
  private readonly file: string;
  private readonly text: string;
  private readonly lineStarts = [0];
  /** By place and message, because an alias or a second pass would say things twice. */
  private readonly said = new Map<string, Diagnostic>();

  constructor(file: string, text: string) {
    this.file = file;
    this.text = maskSecrets(text);
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.lineStarts.push(at + 1);
  }

  get diagnostics(): Diagnostic[] {
    return [...this.said.values()].sort((left, right) => left.line - right.line || left.column - right.column);
  }

  get hasErrors(): boolean {
    return [...this.said.values()].some(({ severity }) => severity === "error");
  }

  report<Code extends DiagnosticCode>(code: Code, span: Span, details: Details<Code>, remarks: Remarks = {}): void {
    const entry: CatalogueEntry = CATALOGUE[code];
    const message = maskSecrets(entry.message.replace(/\{(\w+)\}/g, (_, name: keyof Details<Code>) => String(details[name])));
    const hint = remarks.hint ?? entry.hint;
    const { line, column } = this.position(span.start);
    const end = this.position(span.end);
    const place = { file: this.file, line, column, endLine: end.line, endColumn: end.column, excerpt: this.excerpt(span) };
    this.said.set(`${span.start} ${message}`, {
      severity: remarks.severity ?? entry.severity,
      code,
      message,
      ...(hint !== undefined && { hint }),
      ...place,
    });
  }

  /** Takes what the runtime's reader says of a file that the mapping names here. */
  listenTo(span: Span, voice: Voice): Warn {
    return (fault) =>
      this.report(levelOf(fault) === "note" ? "detected" : "irregular-file", span, { cause: describeFault(fault, voice) });
  }

  /** The mapping's text from here to the end of the line. */
  lineFrom(offset: number): string {
    return this.text.slice(offset, this.lineStarts[this.position(offset).line]);
  }

  /** Where a part of a scalar's text stands. Quotes, escapes and line breaks make the file's text longer than the scalar's. */
  within(scalar: Span, text: string, { start, end }: Span): Span {
    const offsets: number[] = [];
    for (let at = scalar.start; at < scalar.end && offsets.length < text.length; at++) {
      const wanted = text[offsets.length]!;
      if (this.text[at] === wanted || (/\s/.test(wanted) && /\s/.test(this.text[at]!))) offsets.push(at);
    }
    if (offsets.length < text.length || text === "") return scalar;
    const first = offsets[start] ?? offsets.at(-1)! + 1;
    return { start: first, end: Math.max(first, (offsets[end - 1] ?? first) + 1) };
  }

  position(offset: number): { line: number; column: number } {
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - this.lineStarts[low]! + 1 };
  }

  private excerpt({ start, end }: Span): string {
    if (this.text === "") return "";
    const { line, column } = this.position(start);
    const skipped = column > EXCERPT_WIDTH - 20 ? column - EXCERPT_WIDTH / 2 : 0;
    const textOf = (number: number): string => {
      const from = this.lineStarts[number - 1]! + skipped;
      return this.text
        .slice(from, Math.min(from + EXCERPT_WIDTH, this.lineStarts[number] ?? this.text.length))
        .replaceAll("\t", " ")
        .trimEnd();
    };
    const row = (label: string | number, text: string): string =>
      `  ${String(label).padStart(String(line).length)} | ${text}`.trimEnd();
    const indent = column - 1 - skipped;
    const marks = " ".repeat(indent) + "^".repeat(Math.max(1, Math.min(end - start, textOf(line).length - indent)));
    return [...(line > 1 && skipped === 0 ? [row(line - 1, textOf(line - 1))] : []), row(line, textOf(line)), row("", marks)].join(
      "\n",
    );
  }
}

/** There is no error, and under `strict` no warning either. */
export function passes(diagnostics: readonly Diagnostic[], strict = false): boolean {
  return !diagnostics.some(({ severity }) => severity === "error" || (strict && severity === "warning"));
}
