import type { Span } from "../diagnostics/reporter.js";

/** What is wrong with a formula, to follow "the formula" in a sentence. */
export class FormulaFault {
  readonly cause: string;
  /** In the formula's text. */
  readonly span: Span;
  readonly hint: string | undefined;

  constructor(cause: string, span: Span, hint?: string) {
    this.cause = cause;
    this.span = span;
    this.hint = hint;
  }
}
