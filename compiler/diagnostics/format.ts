import { type Paint, printable } from "../../runtime/node/command/terminal.js";
import type { Diagnostic } from "../public-types.js";

/** The place and the message, then the mapping's lines and the hint. */
export function formatDiagnostic({ severity, code, message, hint, file, line, column, excerpt }: Diagnostic, paint: Paint): string {
  const label = paint(severity, severity === "note" ? severity : `${severity}[${code}]`);
  const heading = `${paint("strong", printable(`${file}:${line}:${column}`))}: ${label}: ${printable(message)}\n`;
  if (severity === "note") return heading;
  const lines = printable(excerpt).replace(/\^+$/, (marks) => paint(severity, marks));
  return `${heading}${lines && `${lines}\n`}${hint === undefined ? "" : `  ${paint("note", "hint")}: ${printable(hint)}\n`}\n`;
}
