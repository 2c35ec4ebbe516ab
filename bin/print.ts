import { formatDiagnostic } from "../compiler/diagnostics/format.js";
import type { CompileResult, Diagnostic } from "../compiler/public-types.js";
import { counted } from "../runtime/base/show.js";
import { emit, painter, printable, report } from "../runtime/node/command/terminal.js";
import { STDERR } from "../runtime/node/system/standard-streams.js";
import { annotate } from "./annotate.js";

export function printDiagnostics(diagnostics: readonly Diagnostic[], errorsOnly = false): void {
  const shown = diagnostics.filter(({ severity }) => !errorsOnly || severity === "error");
  if (shown.length === 0) return;
  const paint = painter(STDERR);
  emit(STDERR, shown.map((diagnostic) => formatDiagnostic(diagnostic, paint)).join(""));
  shown.forEach(annotate);
}

/** Such as "1 error, 2 warnings", or nothing. */
export function countDiagnostics(diagnostics: readonly Diagnostic[]): string {
  const counts = ["error", "warning"].map((noun) => ({
    noun,
    count: diagnostics.filter(({ severity }) => severity === noun).length,
  }));
  return counts.flatMap(({ noun, count }) => (count > 0 ? counted(count, noun) : [])).join(", ");
}

const MOST_NAMED = 3;

function nameFiles(paths: readonly string[]): string {
  return paths.length > MOST_NAMED ? `${paths[0]} and ${counted(paths.length - 1, "more file")}` : paths.join(", ");
}

/** Nothing if no file has changed. */
export function describeChanges({ files, changed }: CompileResult): string {
  const written = changed.filter((path) => files.includes(path));
  const removed = changed.length - written.length;
  return [written.length > 0 && `wrote ${nameFiles(written)}`, removed > 0 && `removed ${counted(removed, "unused runtime file")}`]
    .filter(Boolean)
    .join(", and ");
}

export function reportStale(changed: readonly string[], command: string): void {
  const message = `stale or missing: ${nameFiles(changed)}; ${command} again without --check`;
  report("error", "stale", message);
  annotate({ severity: "error", code: "stale", message, file: changed[0]! });
}

export function say(text: string): void {
  emit(STDERR, `${printable(text)}\n`);
}
