import { levelOf, type Warn } from "../../runtime/faults/fault.js";
import { describeFault, type Voice } from "../../runtime/faults/wording.js";
import { maskSecrets } from "../../runtime/node/system/urls.js";
import type { Diagnostic } from "../public-types.js";
import { CATALOGUE, type CatalogueEntry, type Details, type DiagnosticCode } from "./catalogue.js";

/** Offsets in the mapping's text. Those of the mappings that it extends follow its own. */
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
  /** Each with the number of lines before it. */
  private readonly files: { readonly name: string; readonly start: number; readonly linesBefore: number }[];
  private text = "";
  private readonly lineStarts = [0];
  /** By place and message, because an alias or a second pass would say things twice. */
  private readonly said = new Map<string, { readonly start: number; readonly diagnostic: Diagnostic }>();

  constructor(name: string, text?: string) {
    this.files = [{ name, start: 0, linesBefore: 0 }];
    if (text !== undefined) this.addFile(name, text);
  }

  get diagnostics(): Diagnostic[] {
    return [...this.said.values()].sort((left, right) => left.start - right.start).map(({ diagnostic }) => diagnostic);
  }

  get hasErrors(): boolean {
    return [...this.said.values()].some(({ diagnostic }) => diagnostic.severity === "error");
  }

  /** Returns the offset where the text begins. */
  addFile(name: string, text: string): number {
    if (this.text !== "") {
      this.text += "\n";
      this.files.push({ name, start: this.text.length, linesBefore: this.lineStarts.length });
      this.lineStarts.push(this.text.length);
    }
    const start = this.text.length;
    this.text += maskSecrets(text);
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.lineStarts.push(start + at + 1);
    return start;
  }

  report<Code extends DiagnosticCode>(code: Code, span: Span, details: Details<Code>, remarks: Remarks = {}): void {
    const entry: CatalogueEntry = CATALOGUE[code];
    const message = maskSecrets(entry.message.replace(/\{(\w+)\}/g, (_, name: keyof Details<Code>) => String(details[name])));
    const hint = remarks.hint ?? entry.hint;
    const end = this.position(span.end);
    const place = { ...this.position(span.start), endLine: end.line, endColumn: end.column, excerpt: this.excerpt(span) };
    const diagnostic = {
      severity: remarks.severity ?? entry.severity,
      code,
      message,
      ...(hint !== undefined && { hint }),
      ...place,
    };
    this.said.set(`${span.start} ${message}`, { start: span.start, diagnostic });
  }

  /** Takes what the runtime's reader says of a file that the mapping names here. */
  listenTo(span: Span, voice: Voice): Warn {
    return (fault) =>
      this.report(levelOf(fault) === "note" ? "detected" : "irregular-file", span, { cause: describeFault(fault, voice) });
  }

  /** The mapping's text from here to the end of the line. */
  lineFrom(offset: number): string {
    return this.text.slice(offset, this.lineStarts[this.lineIndex(offset) + 1]);
  }

  /** Tells where each part of a scalar's text stands. Quotes, escapes and line breaks make the file's text longer than the scalar's. */
  locator(scalar: Span, text: string): (part: Span) => Span {
    const offsets: number[] = [];
    for (let at = scalar.start; at < scalar.end && offsets.length < text.length; at++) {
      const wanted = text[offsets.length]!;
      if (this.text[at] === wanted || (/\s/.test(wanted) && /\s/.test(this.text[at]!))) offsets.push(at);
    }
    return ({ start, end }) => {
      if (offsets.length < text.length || text === "") return scalar;
      const first = offsets[start] ?? offsets.at(-1)! + 1;
      return { start: first, end: Math.max(first, (offsets[end - 1] ?? first) + 1) };
    };
  }

  position(offset: number): { file: string; line: number; column: number } {
    const { name, linesBefore } = this.files.findLast(({ start }) => start <= offset)!;
    const index = this.lineIndex(offset);
    return { file: name, line: index + 1 - linesBefore, column: offset - this.lineStarts[index]! + 1 };
  }

  /** A line's number, for a message that stands at `from`, with its file if that is another. */
  lineName(span: Span, from: Span): string {
    const { file, line } = this.position(span.start);
    return file === this.position(from.start).file ? String(line) : `${line} of ${file}`;
  }

  private lineIndex(offset: number): number {
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStarts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  private excerpt({ start, end }: Span): string {
    if (this.text === "") return "";
    const { line, column } = this.position(start);
    const skipped = column > EXCERPT_WIDTH - 20 ? column - EXCERPT_WIDTH / 2 : 0;
    const linesBefore = this.lineIndex(start) + 1 - line;
    const textOf = (number: number): string => {
      const from = this.lineStarts[linesBefore + number - 1]! + skipped;
      return this.text
        .slice(from, Math.min(from + EXCERPT_WIDTH, this.lineStarts[linesBefore + number] ?? this.text.length))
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
