import { relative, resolve } from "node:path";
import type { Diagnostic } from "../compiler/public-types.js";
import { emit, printable } from "../runtime/node/command/terminal.js";
import { STDERR } from "../runtime/node/system/standard-streams.js";
import { isUrl } from "../runtime/node/system/urls.js";

type Annotation = Pick<Diagnostic, "severity" | "code" | "message"> &
  Partial<Pick<Diagnostic, "hint" | "file" | "line" | "column">>;

const percentEncode = (text: string, marks: RegExp): string => text.replace(marks, encodeURIComponent);

/** In a GitHub workflow, shows a diagnostic beside its line. GitHub takes paths from the top of the repository. */
export function annotate({ severity, code, message, hint, file, line, column }: Annotation): void {
  const { GITHUB_ACTIONS, GITHUB_WORKSPACE } = process.env;
  if (GITHUB_ACTIONS !== "true" || severity === "note") return;
  const path =
    file === undefined || isUrl(file) ? undefined : relative(GITHUB_WORKSPACE ?? ".", resolve(file)).replaceAll("\\", "/");
  const place = path === undefined ? {} : { file: path, line: line ?? 1, col: column ?? 1 };
  const properties = Object.entries({ ...place, title: `csvmap ${code}` }).map(
    ([name, value]) => `${name}=${percentEncode(String(value), /[%\r\n:,]/g)}`,
  );
  const text = printable(hint === undefined ? message : `${message}\nhint: ${hint}`);
  emit(STDERR, `::${severity} ${properties.join(",")}::${percentEncode(text, /[%\r\n]/g)}\n`);
}
