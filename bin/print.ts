import type { Diagnostic } from "../compiler/public-types.js";
import { emit, type Paint, painter, printable } from "../runtime/node/command/terminal.js";
import { STDERR } from "../runtime/node/system/standard-streams.js";

function format({ severity, code, message, hint, file, line, column, excerpt }: Diagnostic, paint: Paint): string {
  const label = paint(severity, severity === "note" ? severity : `${severity}[${code}]`);
  const heading = `${paint("strong", printable(`${file}:${line}:${column}`))}: ${label}: ${printable(message)}\n`;
  if (severity === "note") return heading;
  const lines = printable(excerpt).replace(/\^+$/, (marks) => paint(severity, marks));
  return `${heading}${lines && `${lines}\n`}${hint === undefined ? "" : `  ${paint("note", "hint")}: ${printable(hint)}\n`}\n`;
}

export function printDiagnostics(diagnostics: readonly Diagnostic[], errorsOnly = false): void {
  const shown = diagnostics.filter(({ severity }) => !errorsOnly || severity === "error");
  if (shown.length === 0) return;
  const paint = painter(STDERR);
  emit(STDERR, shown.map((diagnostic) => format(diagnostic, paint)).join(""));
}

export function say(text: string): void {
  emit(STDERR, `${printable(text)}\n`);
}
